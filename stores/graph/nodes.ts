import type { Month } from '../../model/calendar/month.ts';
import { type Kind, KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Place, PlaceRanks } from '../../model/network/network.ts';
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

// The ranks on a dataset's nodes. They are for people who look at the graph: flightgraph never reads them.

const RANKS_AT_ONCE = 1000;

export async function hasRanksOf(graph: Graph, dataset: string, month: Month, kind: Kind): Promise<boolean> {
  const statement = `${matchPlaces(kind)} AND n.rankMonth = $month RETURN n.code LIMIT 1`;
  return (await graph.read(statement, { dataset, month })).length > 0;
}

/**
 * Gives these places their ranks, and takes those of all other places away. It stops and returns false as soon as
 * `latest` is no longer the latest published load, so a slow writer never undoes the work of a later one.
 */
export async function writeRanks(
  graph: Graph,
  dataset: string,
  latest: Load | undefined,
  ranks: readonly PlaceRanks[],
): Promise<boolean> {
  const byCode = new Map(ranks.map((place) => [place.code, { ...place, month: latest?.month }]));
  for (const kind of Object.values(KINDS)) {
    const ofKind = (code: string): PlaceRanks | undefined =>
      kind.name === latest?.kind ? byCode.get(code) : undefined;
    const places = (await readNodes(graph, dataset, kind)).map(({ code }) => ofKind(code) ?? { code });
    for (let start = 0; start < places.length; start += RANKS_AT_ONCE) {
      const isCurrent = await withDatasetLock(graph, dataset, async (run) => {
        const [newest] = await run<Pick<Load, 'id'>>(
          "MATCH (l:Load {dataset: $dataset, state: 'published'}) RETURN l.id AS id ORDER BY l.month DESC LIMIT 1",
          { dataset },
        );
        if (newest?.id !== latest?.id) return false;
        await run(
          `UNWIND $places AS place
           MATCH (n:${kind.nodeLabel} {dataset: $dataset, code: place.code})
           WHERE place.month IS NOT NULL OR n.rankMonth IS NOT NULL
           SET n.pagerank = place.pagerank, n.degree = toInteger(place.degree),
             n.community = toInteger(place.community), n.rankMonth = place.month`,
          { dataset, places: places.slice(start, start + RANKS_AT_ONCE) },
        );
        return true;
      });
      if (!isCurrent) return false;
    }
  }
  return true;
}
