// What is in Neo4j: a published load against its Parquet file, and what belongs to no load.
import { monthAt } from '../../model/calendar/month.ts';
import type { Load } from '../../model/ledger/load.ts';
import { type Checksums, compareChecksums, totalOf } from '../../model/verification/checksums.ts';
import { type Finding, type Mend, reload } from '../../model/verification/finding.ts';
import { sumEdges, sumRoutes } from '../../stores/graph/checksums.ts';
import { misconnected } from '../../stores/graph/connections.ts';
import type { Graph } from '../../stores/graph/graph.ts';
import { findLeftovers, listsItsLoads } from '../../stores/graph/leftovers.ts';
import { readNodes } from '../../stores/graph/nodes.ts';
import { type MonthFile, sumParquetEdges, sumParquetRoutes } from '../../stores/parquet/checksums.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';
import type { Context } from './context.ts';

export async function verifyLoad(context: Context, graph: Graph, load: Load, file: MonthFile): Promise<Finding[]> {
  const { kind, month } = file;
  const edgeCount = load.routesOnly ? 0 : load.edges;
  const report = (done: number): void =>
    context.onProgress({ subject: month, stage: 'verify graph', done, total: edgeCount + load.routes });
  report(0);
  const wantedEdges: Checksums = load.routesOnly
    ? new Map<never, never>()
    : await sumParquetEdges(file, load, await readNodes(graph, load.dataset, kind));
  const edges = await sumEdges(graph, load, report);
  const wantedRoutes = await sumParquetRoutes(file, load);
  const routes = await sumRoutes(graph, load, (count) => report(edgeCount + count));
  context.checked.edges += totalOf(edges);
  context.checked.routes += totalOf(routes);
  const routeCount = totalOf(wantedRoutes);
  const problems = [
    compareChecksums(kind.edge, edges, wantedEdges),
    compareChecksums('route', routes, wantedRoutes),
    load.routes === routeCount
      ? null
      : `The Load in Neo4j declares ${counted(load.routes, 'route')}, and the Parquet file has ${formatCount(routeCount)}.`,
  ];
  const found = (problem: string, mend: Mend): Finding => ({ month, check: 'graph', problem, mend });
  const onZones = `A time zone has changed since its ${kind.edge}s got their zoned times.`;
  return [
    ...problems.flatMap((problem) => (problem ? found(problem, reload(month)) : [])),
    ...(load.hasOldZones ? [found(onZones, [['upgrade', '--yes']])] : []),
  ];
}

/** Loading any month again has all CONNECTS added up anew. While they lag, the month that is to change that is reported or at work. */
export async function verifyConnections(
  { dataset, onProgress }: Context,
  graph: Graph,
  loads: readonly Load[],
): Promise<Finding[]> {
  const codes = await misconnected(graph, dataset, (done, total) =>
    onProgress({ subject: dataset, stage: 'verify graph', done, total }),
  );
  const problem = `The CONNECTS that leave ${listSome(codes)} are not the sums of their ROUTEs.`;
  return codes.length > 0 ? [{ month: null, check: 'graph', problem, mend: reloadLatest(loads) }] : [];
}

const reloadLatest = (loads: readonly Load[]): Mend =>
  reload(loads.findLast(({ state }) => state === 'published')?.month ?? monthAt(new Date()));

/** A backfill of any month with `--only all` clears away what this finds. */
export async function verifyLeftovers(context: Context, graph: Graph, loads: readonly Load[]): Promise<Finding[]> {
  const { dataset, onProgress } = context;
  const leftovers = await findLeftovers(graph, dataset, (done, total) =>
    onProgress({ subject: dataset, stage: 'verify graph', done, total }),
  );
  const count = sumOf(leftovers, (found) => found.count);
  const problems = [
    ...(count > 0 ? [`Neo4j has ${counted(count, 'relationship')} of this dataset that no load accounts for.`] : []),
    ...((await listsItsLoads(graph, dataset)) ? [] : ['The Dataset node in Neo4j does not list the published loads.']),
  ];
  return problems.map((problem) => ({ month: null, check: 'graph', problem, mend: reloadLatest(loads) }));
}
