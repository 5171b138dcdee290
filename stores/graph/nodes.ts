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

const DESCRIPTION = ['code', 'name', 'city', 'state', 'latitude', 'longitude', 'timeZone', 'country', 'icao'];
const PLACE = DESCRIPTION.map((name) => `n.${name} AS ${name}`).join(', ');

/** Marks a place as flightgraph's own. No other is ever deleted. */
const MADE_HERE = "n.createdBy = 'flightgraph'";

/** A `location` of another type is the user's. */
const LOCATE =
  'n.location = CASE WHEN n.location IS :: POINT THEN point(n {.latitude, .longitude}) ELSE n.location END';

/** Creates the nodes that are missing and describes all of them anew. */
export async function writeNodes(graph: Graph, dataset: string, kind: Kind, nodes: Place[]): Promise<void> {
  for (let start = 0; start < nodes.length; start += WRITE_BATCH) {
    // Looking first means that an unchanged node is not locked while another month writes its edges.
    await withDatasetLock(graph, dataset, async (run) => {
      const rezoned = await run<{ code: string }>(
        `UNWIND $nodes AS node
         MERGE (n:${kind.nodeLabel} {dataset: $dataset, code: node.code}) ON CREATE SET ${MADE_HERE}, n.timeZone = node.timeZone
         WITH n, node, coalesce(n.timeZone, '') <> coalesce(node.timeZone, '') AS isRezoned
         WHERE any(key IN keys(node) WHERE coalesce(n[key], '') <> coalesce(node[key], ''))
           OR (n.location IS NULL AND n.latitude IS NOT NULL)
         SET n += node SET ${LOCATE}
         WITH n WHERE isRezoned RETURN n.code AS code`,
        { dataset, nodes: nodes.slice(start, start + WRITE_BATCH) },
      );
      if (rezoned.length === 0 || !kind.zonedTimes) return;
      await run(
        `WITH COLLECT { ${matchPlaces(kind)} AND n.code IN $codes MATCH (n)-[r:ROUTE]-() RETURN DISTINCT r.load } AS ids
         MATCH (l:Load {dataset: $dataset})
         WHERE l.properties CONTAINS 'TIMESTAMPTZ' AND (l.id IN ids OR (l.state = 'loading' AND l.fence > 0))
         SET l.hasOldZones = true`,
        { dataset, codes: rezoned.map(({ code }) => code) },
      );
    });
  }
}

/** Marks the places that an earlier release made for its loads, and gives them. */
export async function adoptNodes(graph: Graph, dataset: string, kind: Kind): Promise<Place[]> {
  const { records } = await graph.commit(
    `${matchPlaces(kind)} AND EXISTS { (n)-[e:ROUTE|${kind.edgeType}]-() WHERE e.load IS NOT NULL }
     CALL (n) { SET ${MADE_HERE} } IN TRANSACTIONS OF ${WRITE_BATCH} ROWS RETURN ${PLACE}`,
    { dataset },
  );
  return records.map((record) => record.toObject() as Place);
}

export function readNodes(graph: Graph, dataset: string, kind: Kind): Promise<Place[]> {
  return graph.read<Place>(`${matchPlaces(kind)} RETURN ${PLACE}`, { dataset });
}

/** The properties that flightgraph gives a place. A node that has any other is the user's too. */
const OWN_PROPERTIES = [
  ...DESCRIPTION,
  'dataset',
  'location',
  'createdBy',
  'pagerank',
  'degree',
  'community',
  'rankMonth',
];

/**
 * Deletes the places that flightgraph made, that have no edge left, and that have nothing of the user's. A load under way may be
 * about to use them, so then it is left to that one.
 */
export async function pruneNodes(graph: Graph, dataset: string): Promise<void> {
  const parameters = { dataset, own: OWN_PROPERTIES };
  for (const kind of Object.values(KINDS)) {
    const unused = `${matchPlaces(kind)} AND ${MADE_HERE} AND COUNT { (n)--() } = 0 AND size(labels(n)) = 1
      AND n.location IS :: POINT AND all(key IN keys(n) WHERE key IN $own)
      AND NOT EXISTS { (:Load {dataset: $dataset, state: 'loading'}) }`;
    // Most often there is none, and looking needs no lock.
    while ((await graph.read(`${unused} RETURN 1 LIMIT 1`, parameters)).length > 0)
      await withDatasetLock(graph, dataset, (run) => run(`${unused} WITH n LIMIT ${WRITE_BATCH} DELETE n`, parameters));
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
