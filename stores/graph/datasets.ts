// Whole datasets in the graph: which there are, how large one is, and deleting one.
import { KINDS } from '../../model/kinds.ts';
import type { Graph } from './graph.ts';
import { matchPlaces } from './nodes.ts';

const DELETE_BATCH = 10_000;

/** Each matches some of a dataset's nodes as `n`. They are deleted in this order, so the dataset is listed until the end. */
const NODES = [
  ...Object.values(KINDS).map(matchPlaces),
  'MATCH (n:Load {dataset: $dataset})',
  'MATCH (n:Dataset {name: $dataset})',
];

export async function datasetsInGraph(graph: Graph): Promise<string[]> {
  return (await graph.read<{ name: string }>('MATCH (d:Dataset) RETURN d.name AS name')).map(({ name }) => name);
}

export async function sizeInGraph(graph: Graph, dataset: string): Promise<{ nodes: number; relationships: number }> {
  const [size] = await graph.read<{ nodes: number; relationships: number }>(
    `CALL () { ${NODES.map((match) => `${match} RETURN n`).join(' UNION ALL ')} }
     RETURN count(n) AS nodes, sum(COUNT { (n)-->() }) AS relationships`,
    { dataset },
  );
  return size ?? { nodes: 0, relationships: 0 };
}

/** First hides the dataset from queries and shuts out its writers. Then deletes it in batches. */
export async function deleteFromGraph(
  graph: Graph,
  dataset: string,
  onDeleted: (relationships: number) => void,
): Promise<void> {
  await graph.commit(
    `OPTIONAL MATCH (d:Dataset {name: $dataset}) SET d.loads = []
     WITH d MATCH (l:Load {dataset: $dataset}) SET l.state = 'abandoned'`,
    { dataset },
  );
  const repeat = async (statement: string): Promise<void> => {
    for (let isLeft = true; isLeft;) {
      const { summary } = await graph.commit(statement, { dataset });
      const { nodesDeleted, relationshipsDeleted } = summary.counters.updates();
      onDeleted(relationshipsDeleted);
      isLeft = nodesDeleted + relationshipsDeleted > 0;
    }
  };
  for (const match of NODES) {
    await repeat(`${match} MATCH (n)-[e]->() WITH e LIMIT ${DELETE_BATCH} DELETE e`);
    await repeat(`${match} WITH n LIMIT ${DELETE_BATCH} DETACH DELETE n`);
  }
}
