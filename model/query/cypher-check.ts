// Whether a user's Cypher statement would give a wrong answer in silence.
import { describeMonths } from '../calendar/month.ts';
import { KINDS } from '../kinds.ts';
import { carriedBy, columnsIn, type EdgeProperty } from '../ledger/edge-properties.ts';
import { type Load, MOST_ROUTES_AT_ONCE } from '../ledger/load.ts';
import { ON_BOARD } from '../network/network.ts';
import { foldedName } from '../records/spare-columns.ts';

const TEXTS_AND_COMMENTS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\/\/[^\n]*|\/\*.*?\*\//gs;
const RELATIONSHIP = /\)\s*<?\s*-\s*(?:\[\s*[\w`]*\s*(:[\s\w`|:!%&$()]+)?|-)/g;
const ONE_LOAD = /:\s*Load\b(?:\s*\{[^}]*\bmonth\s*:\s*(?:['"]([\d-]+)['"]|\$(\w+)))?/g;

/** The texts in a statement, such as the name of a dataset. */
export function textsIn(statement: string): string[] {
  return (statement.match(TEXTS_AND_COMMENTS) ?? []).flatMap((text) => (/^['"]/.test(text) ? text.slice(1, -1) : []));
}

/** A pattern with no type, or with one that is negated or computed, can match any relationship. */
function reads(code: string, type: string): boolean {
  const named = new RegExp(`\\b${type}\\b`);
  return [...code.matchAll(RELATIONSHIP)].some(([, types]) => !types || /[!%$]/.test(types) || named.test(types));
}

const monthsOf = (some: Load[]): string => describeMonths([...new Set(some.map(({ month }) => month))].sort());

/** A statement that takes the flights of one month's load misses nothing of the others. */
function loadsReadBy(statement: string, parameters: Readonly<Record<string, unknown>>, all: readonly Load[]): Load[] {
  const [only, another] = /\bload\b/.test(statement.replace(TEXTS_AND_COMMENTS, "''"))
    ? statement.matchAll(ONE_LOAD)
    : [];
  const month = another ? undefined : (only?.[1] ?? parameters[only?.[2] ?? '']);
  return all.filter((load) => month === undefined || load.month === month);
}

/** Why the statement's answer would be wrong, as a clause, or null. `before` is how the loads stood when it began. */
export function faultOfStatement(
  statement: string,
  parameters: Readonly<Record<string, unknown>>,
  all: readonly Load[],
  before = all,
): string | null {
  const code = statement.replace(TEXTS_AND_COMMENTS, "''");
  const loads = loadsReadBy(statement, parameters, all);
  const readsEdges = ({ kind }: Load): boolean => reads(code, KINDS[kind].edgeType);

  const lacking = loads.filter((load) => load.state === 'published' && load.routesOnly && readsEdges(load));
  if (lacking[0]) {
    return `it would miss ${monthsOf(lacking)}, of which Neo4j has routes and no single ${KINDS[lacking[0].kind].edge}s`;
  }
  const keepsToPublished =
    /\bload\b/.test(code) && (/\.\s*loads\b/.test(code) || textsIn(statement).includes('published'));
  const isSettled = ({ id, state }: Load): boolean =>
    state === 'published' && before.some((load) => load.id === id && load.state === state);
  const hasLooseRoutes = (load: Load): boolean =>
    (load.routes > MOST_ROUTES_AT_ONCE || (load.routeBatches ?? []).length > 0) && reads(code, 'ROUTE');
  const changing = loads.filter(
    (load) => !isSettled(load) && ((!load.routesOnly && readsEdges(load)) || hasLooseRoutes(load)),
  );
  if (keepsToPublished || changing.length === 0) return null;
  return `${monthsOf(changing)} is being loaded, so it would count some of that twice or in part. Keep it to the published loads, with \`MATCH (d:Dataset {name: $dataset})\` and \`WHERE f.load IN d.loads\``;
}

/** Whether a statement names the type CONNECTS. One with no type is refused during a load as it is. */
export const readsConnections = (statement: string): boolean =>
  /\bCONNECTS\b/.test(statement.replace(TEXTS_AND_COMMENTS, "''"));

/** Whether a statement names this property of a relationship of this type. */
function namesProperty(statement: string, type: string, name: string): boolean {
  const code = statement.replace(TEXTS_AND_COMMENTS, "''").replaceAll('`', '');
  const word = `${name.replace(/[^\p{L}\p{N}_ ]/gu, '[^]')}(?![\\p{L}\\p{N}_])`;
  const patterns = code.matchAll(new RegExp(String.raw`\[\s*(\w*)\s*:\s*${type}\s*(\{[^}]*)?(?=[\]}]|WHERE\b)`, 'gi'));
  return [...patterns].some(
    ([, variable = '', map = '']) =>
      new RegExp(String.raw`[{,]\s*${word}\s*:`, 'u').test(map) ||
      (variable !== '' && new RegExp(String.raw`\b${variable}\s*\.\s*${word}`, 'u').test(code)),
  );
}

/**
 * Neo4j gives null for a property that an edge lacks, and a sum of nulls is 0. Gives a sentence on a column that the statement names
 * and that the single edges of these published loads do not have as `sql` has it, or null.
 */
export function columnNotInGraph(
  statement: string,
  parameters: Readonly<Record<string, unknown>> = {},
  loads: readonly Load[] = [],
): string | null {
  for (const { name: table, edgeType, columns, edgeProperties, readFields } of Object.values(KINDS)) {
    const full = loadsReadBy(statement, parameters, loads).filter(
      ({ kind, routesOnly }) => kind === table && !routesOnly,
    );
    const months = full.map((load) => {
      const others = loads.filter(({ dataset }) => dataset === load.dataset);
      return { ...load, has: columnsIn(load, others), carries: carriedBy(load) };
    });
    const names = new Set([
      ...Object.keys(columns),
      ...ON_BOARD.filter((name) => readFields.includes(name)),
      ...months.flatMap(({ has, carries }) => [...has, ...carries].map(({ name }) => name)),
    ]);
    for (const name of names) {
      if (name in edgeProperties || !namesProperty(statement, edgeType, name)) continue;
      const own = (some: EdgeProperty[]): EdgeProperty | undefined =>
        some.find((each) => foldedName(each.name) === foldedName(name));
      const isTime = months.some(({ has }) => own(has)?.type === 'TIMESTAMPTZ');
      if (!isTime && !months.some(({ carries }) => carries.some((each) => each.name === name))) {
        const carried = new Set([
          ...Object.keys(edgeProperties),
          ...months.flatMap(({ carries }) => carries.map((each) => each.name)),
        ]);
        return `A ${edgeType} in Neo4j has no ${name}. It has ${[...carried].join(', ')}. \`flightgraph property add\` and then \`upgrade\` put a column there, and \`flightgraph sql\` has every column, in the table ${table}.`;
      }
      const lacking = months.filter(
        ({ has, carries, hasOldZones }) => own(has)?.type !== own(carries)?.type || (isTime && hasOldZones),
      );
      if (lacking.length > 0)
        return `The ${edgeType}s of ${monthsOf(lacking)} do not have ${name} as it is now. Run \`flightgraph upgrade\`, which loads them again.`;
    }
  }
  return null;
}
