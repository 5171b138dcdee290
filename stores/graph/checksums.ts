// What Neo4j holds of a load. Its relationships are streamed, so neither Neo4j nor this process keeps them in memory.
import { KINDS } from '../../model/kinds.ts';
import { carriedBy } from '../../model/ledger/edge-properties.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Checksums } from '../../model/verification/checksums.ts';
import { addLine, edgeFigures, routeFigures, SEPARATOR } from '../checksums.ts';
import { cypherName } from './edges.ts';
import type { Graph } from './graph.ts';

const REPORT_EVERY = 10_000;

export function sumEdges(graph: Graph, load: Load, onRead: (count: number) => void): Promise<Checksums> {
  const [texts = [], numbers = []] = edgeFigures(load, carriedBy(load)).map((some) =>
    some.map(({ name }) => `e.${cypherName(name)}`),
  );
  // The driver decodes one text several times faster than a list of values.
  const line = ['a.code', 'b.code', ...texts]
    .map((value) => `coalesce(toStringOrNull(${value}), '')`)
    .join(' + $separator + ');
  return sumRelationships(graph, load, KINDS[load.kind].edgeType, `[${[line, ...numbers].join(', ')}]`, onRead);
}

export function sumRoutes(graph: Graph, load: Load, onRead: (count: number) => void): Promise<Checksums> {
  const figures = routeFigures(load).map((name) =>
    name === 'distance' ? 'CASE e.distanceDerived WHEN true THEN null ELSE e.distance END' : `e.${name}`,
  );
  return sumRelationships(graph, load, 'ROUTE', `[a.code, b.code, e.month, ${figures.join(', ')}]`, onRead);
}

async function sumRelationships(
  graph: Graph,
  { id, dataset, kind }: Load,
  type: string,
  values: string,
  onRead: (count: number) => void,
): Promise<Checksums> {
  const { nodeLabel } = KINDS[kind];
  const statement = `MATCH (a)-[e:${type}]->(b) USING INDEX e:${type}(load) WHERE e.load = $id
    WITH a, e, b SKIP 0 WHERE a:${nodeLabel} AND b:${nodeLabel} AND a.dataset = $dataset AND b.dataset = $dataset
    RETURN ${values}`;
  const result: Checksums = new Map();
  const session = await graph.readOnlySession();
  try {
    let count = 0;
    await new Promise((onCompleted, onError) =>
      session.run(statement, { id, dataset, separator: SEPARATOR }).subscribe({
        onNext(record) {
          addLine(result, (record.get(0) as unknown[]).join(SEPARATOR));
          if (++count % REPORT_EVERY === 0) onRead(count);
        },
        onCompleted,
        onError,
      }),
    );
    return result;
  } catch (error) {
    throw await graph.explain(error);
  } finally {
    await session.close();
  }
}
