import { codeOf } from '../../model/errors.ts';
import { type Kind, KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { EdgeBatch } from '../parquet/edge-batches.ts';
import type { CypherParameters, Graph } from './graph.ts';
import { liveLoad } from './loads.ts';

const DELETE_BATCH = 25_000;

/** From a value's text to its type. Each gives null for an empty text. */
const FROM_ROW: Record<Kind['edgeProperties'][string], (value: string) => string> = {
  DATE: (value) => `days[toInteger(${value})]`,
  TIMESTAMP: (value) =>
    `CASE WHEN ${value} <> '' THEN localdatetime({datetime: datetime.fromepoch(toInteger(${value}), 0)}) END`,
  INTEGER: (value) => `toInteger(${value})`,
  VARCHAR: (value) => `nullIf(${value}, '')`,
  BOOLEAN: (value) => `toBoolean(${value})`,
};

function batchStatement(load: Load, columns: string[]): string {
  const { nodeLabel, edgeType, edgeProperties } = KINDS[load.kind];
  const properties = columns.map(
    (name, index) => `, ${name}: ${FROM_ROW[edgeProperties[name] ?? 'VARCHAR'](`values[first + ${index}]`)}`,
  );
  // The marker comes last, so that two writers hold the load's lock only while they commit.
  return `
    CALL () {
      WITH [day IN range(0, 31) | date($month) + duration({days: day - 1})] AS days
      UNWIND $routes AS route
      MATCH (a:${nodeLabel} {dataset: $dataset, code: route[0]})
      MATCH (b:${nodeLabel} {dataset: $dataset, code: route[1]})
      WITH a, b, days, split(route[2], $separator) AS values
      UNWIND range(0, size(values) - 1, ${Math.max(columns.length, 1)}) AS first
      CREATE (a)-[:${edgeType} {load: $load${properties.join('')}}]->(b)
      RETURN count(*) AS created
    }
    OPTIONAL MATCH (l:Load {id: $load})
    SET l.batches = l.batches + toInteger($batch)`;
}

/** Commits a batch's edges together with its marker, or nothing. `load` carries the attempt's fencing token. */
export async function writeBatch(graph: Graph, load: Load, { number, columns, ...batch }: EdgeBatch): Promise<void> {
  const { id, dataset, month, fence } = load;
  const isOwn =
    "l.state = 'loading' AND l.fence = $fence AND created = $rows AND single(b IN l.batches WHERE b = $batch)";
  const parameters = { load: id, dataset, month, fence, batch: number, ...batch };
  if (await commitIf(graph, batchStatement(load, columns), isOwn, parameters)) return;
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
