import type { Kind } from '../../model/kinds.ts';
import { assertKnownFormat, FORMAT_VERSION } from '../../model/schema.ts';
import type { Graph, RunStatement } from './graph.ts';

/** Creates the constraints and indexes that are missing. Each load asks, so an emptied database needs no other step. */
export async function ensureSchema(graph: Graph, { nodeLabel, edgeType, node, edge }: Kind): Promise<void> {
  const wanted = Object.entries({
    flightgraph_dataset: 'CONSTRAINT $ FOR (d:Dataset) REQUIRE d.name IS UNIQUE',
    flightgraph_load: 'CONSTRAINT $ FOR (l:Load) REQUIRE l.id IS UNIQUE',
    flightgraph_load_dataset: 'INDEX $ FOR (l:Load) ON (l.dataset)',
    flightgraph_route_load: 'INDEX $ FOR ()-[r:ROUTE]-() ON (r.load)',
    [`flightgraph_${node}`]: `CONSTRAINT $ FOR (n:${nodeLabel}) REQUIRE (n.dataset, n.code) IS UNIQUE`,
    [`flightgraph_${node}_location`]: `POINT INDEX $ FOR (n:${nodeLabel}) ON (n.location)`,
    [`flightgraph_${edge}_load`]: `INDEX $ FOR ()-[e:${edgeType}]-() ON (e.load)`,
  });
  const online = await graph.read<{ name: string }>(
    "SHOW INDEXES YIELD name, state WHERE state = 'ONLINE' RETURN name",
  );
  const missing = wanted.filter(([name]) => !online.some((index) => index.name === name));
  if (missing.length === 0) return;
  await graph.write(async (run) => {
    for (const [name, rule] of missing) await run(`CREATE ${rule.replace('$', `${name} IF NOT EXISTS`)}`);
  });
  await graph.commit('CALL db.awaitIndexes(600)');
}

/**
 * A transaction that holds the dataset's lock: opening, publishing and pruning take turns. The `Dataset` node carries
 * the format version, and in `loads` the ids of the published loads, so readers get them all in one read.
 */
export function withDatasetLock<T>(
  graph: Graph,
  dataset: string,
  work: (run: RunStatement) => Promise<T>,
  writes = 0,
): Promise<T> {
  return graph.write(async (run) => {
    const [row] = await run<{ format: number }>(
      `MERGE (d:Dataset {name: $dataset}) ON CREATE SET d.format = ${FORMAT_VERSION}, d.loads = []
       SET d.lock = true REMOVE d.lock
       RETURN d.format AS format`,
      { dataset },
    );
    assertKnownFormat(row?.format, `The dataset "${dataset}" in Neo4j`);
    return work(run);
  }, writes);
}
