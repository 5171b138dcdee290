// What remains when another program deletes a `Load` or a `Dataset` node, or adds edges of its own.
import { type Kind, KINDS } from '../../model/kinds.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import type { Graph } from './graph.ts';
import { readNodes } from './nodes.ts';
import { withDatasetLock } from './schema.ts';

const NODES_AT_ONCE = 20;
const DELETE_BATCH = 10_000;

const PUBLISHED_IDS = "COLLECT { MATCH (l:Load {dataset: $dataset, state: 'published'}) RETURN l.id ORDER BY l.id }";

/** Some of the dataset's nodes, and how many edges and ROUTEs leave them that belong to no load. */
interface Leftovers {
  kind: Kind;
  codes: string[];
  count: number;
}

function matchLeaving({ nodeLabel, edgeType }: Kind): string {
  return `UNWIND $codes AS code MATCH (:${nodeLabel} {dataset: $dataset, code: code})-[e:${edgeType}|ROUTE]->()`;
}

const HAS_NO_LOAD = 'NOT EXISTS { (:Load {id: load}) }';

export async function findLeftovers(graph: Graph, dataset: string, onProgress: OnProgress): Promise<Leftovers[]> {
  const found: Leftovers[] = [];
  for (const kind of Object.values(KINDS)) {
    const all = (await readNodes(graph, dataset, kind)).map(({ code }) => code);
    for (let start = 0; start < all.length; start += NODES_AT_ONCE) {
      onProgress(start, all.length);
      const codes = all.slice(start, start + NODES_AT_ONCE);
      const look = async (): Promise<number> => {
        const [row] = await graph.read<{ count: number }>(
          `${matchLeaving(kind)} WITH e.load AS load, count(*) AS edges WHERE ${HAS_NO_LOAD} RETURN sum(edges) AS count`,
          { dataset, codes },
        );
        return row?.count ?? 0;
      };
      // A load that is deleted during the first look seems to have left its edges behind.
      const count = (await look()) && (await look());
      if (count > 0) found.push({ kind, codes, count });
    }
  }
  return found;
}

/** Whether the `Dataset` node lists exactly the published loads. Every query begins with that list. */
export async function listsItsLoads(graph: Graph, dataset: string): Promise<boolean> {
  const look = async (): Promise<boolean> => {
    const [row] = await graph.read<{ listed: string[] | null; published: string[] }>(
      `OPTIONAL MATCH (d:Dataset {name: $dataset}) RETURN d.loads AS listed, ${PUBLISHED_IDS} AS published`,
      { dataset },
    );
    return (row?.listed ?? []).toSorted().join() === row?.published.join();
  };
  // One look can see half of a publishing.
  return (await look()) || look();
}

/** Deletes the edges and ROUTEs that belong to no load, and lists the published loads anew. */
export async function clearLeftovers(graph: Graph, dataset: string, onProgress: OnProgress): Promise<void> {
  if (!(await listsItsLoads(graph, dataset))) {
    await withDatasetLock(graph, dataset, (run) =>
      run(`MATCH (d:Dataset {name: $dataset}) SET d.loads = ${PUBLISHED_IDS}`, { dataset }),
    );
  }
  for (const { kind, codes, count } of await findLeftovers(graph, dataset, onProgress)) {
    for (let done = 0; done < count; done += DELETE_BATCH) {
      onProgress(done, count);
      await graph.commit(
        `${matchLeaving(kind)} WITH e, e.load AS load WHERE ${HAS_NO_LOAD} WITH e LIMIT ${DELETE_BATCH} DELETE e`,
        { dataset, codes },
      );
    }
  }
}
