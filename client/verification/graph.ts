// What is in Neo4j: a published load against its Parquet file, and what belongs to no load.
import { monthAt } from '../../model/calendar/month.ts';
import type { Load } from '../../model/ledger/load.ts';
import { type Checksums, compareChecksums, totalOf } from '../../model/verification/checksums.ts';
import { type Finding, reload } from '../../model/verification/finding.ts';
import { sumEdges, sumRoutes } from '../../stores/graph/checksums.ts';
import type { Graph } from '../../stores/graph/graph.ts';
import { findLeftovers, listsItsLoads } from '../../stores/graph/leftovers.ts';
import { type MonthFile, sumParquetEdges, sumParquetRoutes } from '../../stores/parquet/checksums.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { Context } from './context.ts';

export async function verifyLoad(context: Context, graph: Graph, load: Load, file: MonthFile): Promise<Finding[]> {
  const { kind, month } = file;
  const edgeCount = load.routesOnly ? 0 : load.edges;
  const report = (done: number): void =>
    context.onProgress({ subject: month, stage: 'verify graph', done, total: edgeCount + load.routes });
  report(0);
  const wantedEdges: Checksums = load.routesOnly ? new Map<never, never>() : await sumParquetEdges(file);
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
  return problems.flatMap((problem) => (problem ? [{ month, check: 'graph', problem, mend: reload(month) }] : []));
}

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
  const mend = reload(loads.findLast(({ state }) => state === 'published')?.month ?? monthAt(new Date()));
  return problems.map((problem) => ({ month: null, check: 'graph', problem, mend }));
}
