import { FlightgraphError, UsageError } from '../model/errors.ts';
import type { Load } from '../model/ledger/load.ts';
import { columnNotInGraph, faultOfStatement, readsConnections, textsIn } from '../model/query/cypher-check.ts';
import { chunksOf, type Row, type Table } from '../model/query/table.ts';
import { isConnected } from '../stores/graph/connections.ts';
import { datasetsInGraph } from '../stores/graph/datasets.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { runUserCypher } from '../stores/graph/user-cypher.ts';
import { mapLimited } from '../util/async.ts';
import { currentLoads } from './published.ts';
import type { Session } from './session.ts';

/**
 * Runs a user's read-only statement, in which `$dataset` is the session's. Without `partial`, it is refused if it would
 * count single flights twice or miss a month of them.
 */
export async function runCypher(
  session: Session,
  statement: string,
  given: Record<string, unknown>,
  { partial }: { partial?: boolean },
): Promise<Table> {
  await currentLoads(session);
  const [graph, parameters] = [await session.graph(), { dataset: session.dataset, ...given }];
  const texts = [...textsIn(statement), ...Object.values(given).flat()];
  const named = (await datasetsInGraph(graph)).filter((name) => texts.includes(name));
  const datasets = [
    ...new Set([...named, ...(named.length === 0 || statement.includes('$dataset') ? [parameters.dataset] : [])]),
  ];
  const loadsNow = async (): Promise<Load[]> =>
    (await mapLimited(datasets, 1, (dataset) => listLoads(graph, dataset))).flat();
  const absent = columnNotInGraph(
    statement,
    parameters,
    (await loadsNow()).filter(({ state }) => state === 'published'),
  );
  if (absent !== null) throw new UsageError(absent);
  if (partial) return runUserCypher(graph, statement, parameters);

  const lagOfConnections = async (): Promise<string | null> =>
    readsConnections(statement) &&
    (await mapLimited(datasets, 1, (dataset) => isConnected(graph, dataset))).includes(false)
      ? 'CONNECTS has yet to follow a month that has just changed. Ask again in a moment, or see `flightgraph status`'
      : null;
  const check = async (before?: Load[]): Promise<Load[]> => {
    const loads = await loadsNow();
    const fault = faultOfStatement(statement, parameters, loads, before) ?? (await lagOfConnections());
    if (fault === null) return loads;
    throw new FlightgraphError(
      `The statement is refused, because ${fault}. To run it anyway, add --partial.`,
      'would-miscount',
    );
  };
  const before = await check();
  const table = await runUserCypher(graph, statement, parameters);
  // A load can begin while the statement runs. A count comes as one chunk, and so is checked before it is given.
  async function* rows(): AsyncGenerator<Row[]> {
    let held: Row[] | undefined;
    for await (const chunk of chunksOf(table)) {
      if (held) yield held;
      held = chunk;
    }
    await check(before);
    if (held) yield held;
  }
  return { ...table, rows: rows() };
}
