import type { Kind } from '../../model/kinds.ts';
import type { Place } from '../../model/network/network.ts';
import type { Graph } from './graph.ts';
import { withDatasetLock } from './schema.ts';

const WRITE_BATCH = 5000;

/** Matches the places of `$dataset` as `n`. Naming the code lets the planner use the index of the uniqueness constraint. */
export function matchPlaces({ nodeLabel }: Kind): string {
  return `MATCH (n:${nodeLabel}) WHERE n.dataset = $dataset AND n.code IS NOT NULL`;
}

/** Creates the nodes that are missing and describes all of them anew. */
export async function writeNodes(graph: Graph, dataset: string, kind: Kind, nodes: Place[]): Promise<void> {
  for (let start = 0; start < nodes.length; start += WRITE_BATCH) {
    // Looking first means that an unchanged node is not locked while another month writes its edges.
    await withDatasetLock(graph, dataset, (run) =>
      run(
        `UNWIND $nodes AS node
       MERGE (n:${kind.nodeLabel} {dataset: $dataset, code: node.code})
       WITH n, node WHERE any(key IN keys(node) WHERE coalesce(n[key], '') <> coalesce(node[key], ''))
       SET n += node`,
        { dataset, nodes: nodes.slice(start, start + WRITE_BATCH) },
      ),
    );
  }
}

export function readNodes(graph: Graph, dataset: string, kind: Kind): Promise<Place[]> {
  return graph.read<Place>(
    `${matchPlaces(kind)}
     RETURN n.code AS code, n.name AS name, n.city AS city, n.state AS state,
       n.latitude AS latitude, n.longitude AS longitude, n.timeZone AS timeZone, n.country AS country, n.icao AS icao`,
    { dataset },
  );
}

/** Deletes the nodes that have no edge left. A load under way may be about to use them, so then it is left to that one. */
export async function pruneNodes(graph: Graph, dataset: string, kind: Kind): Promise<void> {
  const unused = `${matchPlaces(kind)} AND COUNT { (n)--() } = 0`;
  // Most often there is none, and looking needs no lock.
  if ((await graph.read(`${unused} RETURN n.code LIMIT 1`, { dataset })).length === 0) return;
  for (let deleted = WRITE_BATCH; deleted === WRITE_BATCH;) {
    const [row] = await withDatasetLock(graph, dataset, (run) =>
      run<{ deleted: number }>(
        `MATCH (d:Dataset {name: $dataset}) WHERE NOT EXISTS { (:Load {dataset: $dataset, state: 'loading'}) }
         ${unused} WITH n LIMIT ${WRITE_BATCH} DELETE n RETURN count(*) AS deleted`,
        { dataset },
      ),
    );
    deleted = row?.deleted ?? 0;
  }
}
