// A dataset's nodes and relationships as JSON, and back, with the type of every property.
import neo4j from 'neo4j-driver';

const DATE = ['year', 'month', 'day'];
const TIME = ['hour', 'minute', 'second', 'nanosecond'];

/** The driver's types, each with the arguments of its constructor. */
const FIELDS = {
  Date: DATE,
  LocalTime: TIME,
  Time: [...TIME, 'timeZoneOffsetSeconds'],
  LocalDateTime: [...DATE, ...TIME],
  DateTime: [...DATE, ...TIME, 'timeZoneOffsetSeconds', 'timeZoneId'],
  Duration: ['months', 'days', 'seconds', 'nanoseconds'],
  Point: ['srid', 'x', 'y', 'z'],
};

/** A JSON number is a float, as it is to the driver. An integer is `{ Integer: '7' }`, and a date `{ Date: […] }`. */
function encode(value) {
  if (Array.isArray(value)) return value.map(encode);
  if (neo4j.isInt(value)) return { Integer: value.toString() };
  if (['string', 'boolean', 'undefined'].includes(typeof value) || Number.isFinite(value)) return value ?? null;
  const type = Object.keys(FIELDS).find((name) => value instanceof neo4j.types[name]);
  if (!type) throw new Error(`The property value ${value} has no form in JSON.`);
  return { [type]: FIELDS[type].map((field) => encode(value[field])) };
}

function decode(value) {
  if (Array.isArray(value)) return value.map(decode);
  if (value === null || typeof value !== 'object') return value ?? undefined;
  const [[type, content]] = Object.entries(value);
  return type === 'Integer' ? neo4j.int(content) : new neo4j.types[type](...decode(content));
}

const mapProperties = (properties, change) =>
  Object.fromEntries(
    Object.keys(properties)
      .sort()
      .map((name) => [name, change(properties[name])]),
  );

const byContent = (a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1);

const OWN_NODES = 'MATCH (n) WHERE n.dataset = $dataset OR (n:Dataset AND n.name = $dataset)';

export function openGraph(env) {
  const driver = neo4j.driver(env.NEO4J_URI, neo4j.auth.basic(env.NEO4J_USERNAME, env.NEO4J_PASSWORD));
  const run = async (statement, parameters) => {
    const { records } = await driver.executeQuery(statement, parameters, { database: env.NEO4J_DATABASE });
    return records.map((record) => record.toObject());
  };

  /** The statements that create the database's constraints and indexes, and that do nothing where they exist. */
  async function schema() {
    const rows = [
      ...(await run('SHOW CONSTRAINTS YIELD createStatement')),
      ...(await run(`SHOW INDEXES YIELD createStatement, type, owningConstraint
        WHERE type <> 'LOOKUP' AND owningConstraint IS NULL RETURN createStatement`)),
    ];
    return rows.map(({ createStatement }) => createStatement.replace(' FOR ', ' IF NOT EXISTS FOR ')).sort();
  }

  /** Sorted by content, so that equal graphs give equal JSON. A relationship names its ends by their positions. */
  async function dump(dataset) {
    const nodes = (await run(`${OWN_NODES} RETURN n`, { dataset }))
      .map(({ n }) => [{ labels: n.labels.toSorted(), properties: mapProperties(n.properties, encode) }, n.elementId])
      .sort(byContent);
    const ids = nodes.map(([, id]) => id);
    const relationships = (await run(`${OWN_NODES} MATCH (n)-[r]->() RETURN r`, { dataset })).map(({ r }) => ({
      type: r.type,
      from: ids.indexOf(r.startNodeElementId),
      to: ids.indexOf(r.endNodeElementId),
      properties: mapProperties(r.properties, encode),
    }));
    return { nodes: nodes.map(([node]) => node), relationships: relationships.sort(byContent) };
  }

  const forget = (dataset) => run(`${OWN_NODES} DETACH DELETE n`, { dataset });

  /** Leaves the dataset with this graph and no other. Other datasets are not touched. */
  async function restore(dataset, { schema: statements, nodes, relationships }) {
    // IF NOT EXISTS fails if a worker creates the same index at that moment, and then has nothing left to do.
    for (const statement of statements) await run(statement).catch(() => run(statement));
    await run('CALL db.awaitIndexes(120)');
    await forget(dataset);
    const ids = [];
    for (const { labels, properties } of nodes) {
      const [{ id }] = await run(`CREATE (n:${labels.join(':')} $properties) RETURN elementId(n) AS id`, {
        properties: mapProperties(properties, decode),
      });
      ids.push(id);
    }
    for (const type of new Set(relationships.map((each) => each.type))) {
      const rows = relationships
        .filter((each) => each.type === type)
        .map(({ from, to, properties }) => [ids[from], ids[to], mapProperties(properties, decode)]);
      await run(
        `UNWIND $rows AS row MATCH (a) WHERE elementId(a) = row[0] MATCH (b) WHERE elementId(b) = row[1]
         CREATE (a)-[r:${type}]->(b) SET r = row[2]`,
        { rows },
      );
    }
  }

  return { run, schema, dump, forget, restore, close: () => driver.close() };
}
