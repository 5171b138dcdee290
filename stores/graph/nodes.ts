import type { Month } from '../../model/calendar/month.ts';
import { type Kind, KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Place, PlaceRanks } from '../../model/network/network.ts';
import type { Graph, RunStatement } from './graph.ts';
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

/** The properties that flightgraph gives a place. A node that has any other is the user's too. */
const OWN_PROPERTIES = [
  ...['dataset', 'code', 'name', 'city', 'state', 'country', 'icao', 'latitude', 'longitude', 'timeZone'],
  ...['pagerank', 'degree', 'community', 'rankMonth'],
];

/** Notes the places of a load that is about to be deleted. No other node is ever pruned, since a user may have made it. */
export async function noteVacated(graph: Graph, dataset: string, codes: string[]): Promise<void> {
  await withDatasetLock(graph, dataset, (run) =>
    run(
      `MATCH (d:Dataset {name: $dataset})
       SET d.vacated = COLLECT { UNWIND coalesce(d.vacated, []) + $codes AS code RETURN DISTINCT code }`,
      { dataset, codes },
    ),
  );
}

/**
 * Deletes the vacated places that have no edge left, and nothing of the user's. A load under way may be about to use them,
 * so then it is left to that one.
 */
export async function pruneNodes(graph: Graph, dataset: string): Promise<void> {
  const noted = 'MATCH (d:Dataset {name: $dataset}) WHERE d.vacated IS NOT NULL';
  // Most often there is none, and looking needs no lock.
  if ((await graph.read(`${noted} RETURN d.name`, { dataset })).length === 0) return;
  const deleteSome = async (run: RunStatement): Promise<boolean> => {
    const loads = await run<Pick<Load, 'state'>>(
      'MATCH (l:Load {dataset: $dataset}) RETURN DISTINCT l.state AS state',
      { dataset },
    );
    if (loads.some(({ state }) => state === 'loading')) return false;
    for (const { nodeLabel } of Object.values(KINDS)) {
      const [row] = await run<{ deleted: number }>(
        `${noted} UNWIND d.vacated AS code MATCH (n:${nodeLabel} {dataset: $dataset, code: code})
         WHERE COUNT { (n)--() } = 0 AND size(labels(n)) = 1 AND all(key IN keys(n) WHERE key IN $own)
         WITH n LIMIT ${WRITE_BATCH} DELETE n RETURN count(*) AS deleted`,
        { dataset, own: OWN_PROPERTIES },
      );
      if (row?.deleted === WRITE_BATCH) return true;
    }
    // Another month's load may still be losing its edges.
    if (loads.every(({ state }) => state === 'published')) await run(`${noted} REMOVE d.vacated`, { dataset });
    return false;
  };
  while (await withDatasetLock(graph, dataset, deleteSome));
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
