import { formatTime } from '../../model/calendar/day.ts';
import { codeOf } from '../../model/errors.ts';
import type { PropertyType } from '../../model/kind-description.ts';
import { KINDS } from '../../model/kinds.ts';
import type { EdgeProperty } from '../../model/ledger/edge-properties.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { EdgeBatch } from '../parquet/edge-batches.ts';
import type { CypherParameters, Graph } from './graph.ts';
import { liveLoad } from './loads.ts';

const DELETE_BATCH = 25_000;

/**
 * From the text of one or two values to their type. Each gives null for an empty text. Adding to a date or a time that is made once
 * takes a tenth of the time of making a new one.
 */
const FROM_ROW: Record<PropertyType, (value: string, next: string) => string> = {
  DATE: (days) => `firstDay + aDay * toInteger(${days})`,
  TIMESTAMP: (seconds) => `epoch + aSecond * toInteger(${seconds})`,
  TIMESTAMPTZ: (minutes, quarters) => `epochs[toInteger(${quarters}) + ${-WESTMOST}] + aMinute * toInteger(${minutes})`,
  INTEGER: (value) => `toInteger(${value})`,
  BIGINT: (value) => `toInteger(${value})`,
  DOUBLE: (value) => `toFloat(${value})`,
  VARCHAR: (value) => `nullIf(${value}, '')`,
  BOOLEAN: (value) => `toBoolean(${value})`,
};

/** No clock is further behind UTC than this many quarters of an hour, or further ahead than 60. */
const WESTMOST = -48;

/** The first moment of 1970 on each of those clocks. */
const EPOCHS = Array.from({ length: 109 }, (_, at) => {
  const minutes = 15 * (at + WESTMOST);
  return `${formatTime(minutes).replace(' ', 'T')}${minutes < 0 ? '-' : '+'}${formatTime(Math.abs(minutes)).slice(-5)}`;
});

export const cypherName = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

function batchStatement(load: Load, carried: EdgeProperty[]): string {
  const { nodeLabel, edgeType } = KINDS[load.kind];
  let width = 0;
  const properties = carried.map(({ name, type }) => {
    const value = FROM_ROW[type](`values[first + ${width}]`, `values[first + ${width + 1}]`);
    width += type === 'TIMESTAMPTZ' ? 2 : 1;
    return `, ${cypherName(name)}: ${value}`;
  });
  // The marker comes last, so that two writers hold the load's lock only while they commit.
  return `
    CALL () {
      WITH date($month) AS firstDay, localdatetime('1970-01-01T00:00') AS epoch, [text IN $epochs | datetime(text)] AS epochs,
        duration({days: 1}) AS aDay, duration({minutes: 1}) AS aMinute, duration({seconds: 1}) AS aSecond
      UNWIND $routes AS route
      MATCH (a:${nodeLabel} {dataset: $dataset, code: route[0]})
      MATCH (b:${nodeLabel} {dataset: $dataset, code: route[1]})
      WITH *, split(route[2], $separator) AS values
      UNWIND range(0, size(values) - 1, ${Math.max(width, 1)}) AS first
      CREATE (a)-[:${edgeType} {load: $load${properties.join('')}}]->(b)
      RETURN count(*) AS created
    }
    OPTIONAL MATCH (l:Load {id: $load})
    SET l.batches = l.batches + toInteger($batch)`;
}

/** Commits a batch's edges together with its marker, or nothing. `load` carries the attempt's fencing token. */
export async function writeBatch(graph: Graph, load: Load, { number, properties, ...batch }: EdgeBatch): Promise<void> {
  const { id, dataset, month, fence } = load;
  const isOwn =
    "l.state = 'loading' AND l.fence = $fence AND created = $rows AND single(b IN l.batches WHERE b = $batch)";
  const parameters = { load: id, dataset, month, fence, batch: number, epochs: EPOCHS, ...batch };
  if (await commitIf(graph, batchStatement(load, properties), isOwn, parameters)) return;
  const now = await liveLoad(graph, id);
  if (now.fence !== fence) throw new Error(`A later attempt has taken over load ${id}.`);
  if (!now.batches.includes(number)) throw missingNodes(load);
}

/** Matches as `e` the relationships of the load `$id`. The planner would scan all of the type, so this names the index. */
export function matchOfLoad(type: string): string {
  return `MATCH ()-[e:${type}]->() USING INDEX e:${type}(load) WHERE e.load = $id`;
}

export async function countEdges(graph: Graph, load: Load): Promise<number> {
  const [row] = await graph.read<{ edges: number }>(
    `${matchOfLoad(KINDS[load.kind].edgeType)} RETURN count(e) AS edges`,
    { id: load.id },
  );
  return row?.edges ?? 0;
}

/** Deletes a replaced or abandoned load. Its node goes last, so whatever is interrupted is found again. */
export async function deleteLoad(
  graph: Graph,
  load: Load,
  onDeleted: (relationships: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  for (const type of ['ROUTE', KINDS[load.kind].edgeType]) {
    for (let deleted = DELETE_BATCH; deleted > 0;) {
      signal?.throwIfAborted();
      const { summary } = await graph.commit(`${matchOfLoad(type)} WITH e LIMIT ${DELETE_BATCH} DELETE e`, {
        id: load.id,
      });
      deleted = summary.counters.updates().relationshipsDeleted;
      onDeleted(deleted);
    }
  }
  await graph.commit('MATCH (l:Load {id: $id}) DELETE l', { id: load.id });
}

// What the batches of edges and those of ROUTEs have in common.

/** One writer leaves Neo4j idle while the next batch is encoded. A third gains nothing. */
export const WRITERS = 2;

/**
 * Commits a statement's writes only if the condition holds after them, and says if it did. Cypher has no statement that
 * fails on purpose: dividing by zero is what rolls the writes back.
 */
export async function commitIf(
  graph: Graph,
  cypher: string,
  condition: string,
  parameters: CypherParameters,
): Promise<boolean> {
  try {
    await graph.commit(`${cypher} RETURN 1 / CASE WHEN ${condition} THEN 1 ELSE 0 END`, parameters);
    return true;
  } catch (error) {
    if (codeOf(error) === 'Neo.ClientError.Statement.ArithmeticError') return false;
    throw error;
  }
}

/** A batch names a node that the graph does not have. Loading the nodes again mends it. */
export class MissingNodesError extends Error {}

export function missingNodes({ kind, month }: Load): MissingNodesError {
  return new MissingNodesError(`Some ${KINDS[kind].node}s of ${month} are missing from Neo4j.`);
}
