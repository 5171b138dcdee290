// CONNECTS: one relationship for each ordered pair of places, which adds up the ROUTEs of all published loads.
//
// A **pass** goes through the places in the order of their codes, a transaction for each few, and any worker can take it on. The
// `Dataset` node has the loads that CONNECTS holds in `connected`, and during a pass those that it is to hold in `connecting`, with the
// last code done in `connectedUpTo`. A pass adds the new loads to what is there. If a load has gone, it adds up all ROUTEs anew.
import { type Kind, type KindName, KINDS } from '../../model/kinds.ts';
import { type Load, MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import { ROUTE_SUMS } from '../../model/network/routes.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { sumOf } from '../../util/arithmetic.ts';
import type { Graph, RunStatement } from './graph.ts';
import { publishedLoads } from './loads.ts';
import { matchPlaces } from './nodes.ts';
import { withDatasetLock } from './schema.ts';

/** A CONNECTS has some thirty properties, so this many take the memory of a swap of ROUTEs. */
const PAIRS_AT_ONCE = 10_000;

interface Standing {
  kind: KindName | null;
  loads: string[];
  connected: string[] | null;
  connecting: string[] | null;
  upTo: string | null;
}

const STANDING = `MATCH (d:Dataset {name: $dataset})
  RETURN d.kind AS kind, d.loads AS loads, d.connected AS connected, d.connecting AS connecting, d.connectedUpTo AS upTo`;

const isSettled = (standing: Standing | undefined): boolean =>
  !standing?.kind || (!standing.connecting && standing.connected?.join() === standing.loads.join());

/** Whether CONNECTS holds exactly the published loads. */
export async function isConnected(graph: Graph, dataset: string): Promise<boolean> {
  return isSettled((await graph.read<Standing>(STANDING, { dataset }))[0]);
}

/** Brings CONNECTS in line with the published loads. */
export async function connect(
  graph: Graph,
  dataset: string,
  onProgress: OnProgress,
  signal?: AbortSignal,
): Promise<void> {
  let plan: { pass: string; batches: string[][]; byIndex: boolean } | undefined;
  const step = async (run: RunStatement): Promise<boolean> => {
    const [standing] = await run<Standing>(STANDING, { dataset });
    if (!standing?.kind || isSettled(standing)) return true;
    const { loads, connected, upTo } = standing;
    const [kind, connecting] = [KINDS[standing.kind], standing.connecting ?? loads];
    const adds = connected?.every((id) => connecting.includes(id)) === true;
    const ids = connecting.filter((id) => !(adds && connected.includes(id)));
    const pass = JSON.stringify([connected, connecting]);
    if (plan?.pass !== pass) plan = { pass, ...(await planPass(run, dataset, kind, adds ? ids : null)) };
    const left = plan.batches
      .map((codes) => codes.filter((code) => upTo === null || code > upTo))
      .filter(({ length }) => length);
    onProgress(plan.batches.length - left.length, plan.batches.length);
    const [codes = [], ...later] = left;
    await run(
      `${sumPairs(kind, adds, plan.byIndex)}
       CALL (a, b, held, figures) {
         WITH * WHERE size(held) = 0 AND figures.flights > 0 CREATE (a)-[c:CONNECTS]->(b) SET c = figures
       }
       CALL (held, figures) {
         WITH held[0] AS c, figures WHERE c IS NOT NULL AND figures.flights > 0 AND ${adds ? 'figures.flights <> c.flights' : DIFFERS}
         SET c += figures
       }
       FOREACH (c IN CASE WHEN figures.flights > 0 THEN tail(held) ELSE held END | DELETE c)`,
      { dataset, codes, ids },
    );
    await run(`MATCH (d:Dataset {name: $dataset}) SET d += $next`, {
      dataset,
      next:
        later.length > 0
          ? { connecting, connectedUpTo: codes.at(-1) }
          : { connected: connecting, connecting: null, connectedUpTo: null },
    });
    return later.length === 0 && connecting.join() === loads.join();
  };
  // Taking the lock would bring back the node of a dataset that is being dropped.
  while (!(await isConnected(graph, dataset))) {
    signal?.throwIfAborted();
    if (await withDatasetLock(graph, dataset, step, MOST_ROUTES_AT_ONCE)) return;
  }
}

/** The codes of the places from which CONNECTS are not the sums of the published ROUTEs. None while a pass is due. */
export async function misconnected(graph: Graph, dataset: string, onProgress: OnProgress): Promise<string[]> {
  const ids = async (): Promise<string> => JSON.stringify(await graph.read(STANDING, { dataset }));
  const [before, loads] = [await ids(), await publishedLoads(graph, dataset)];
  if (!loads[0] || !(await isConnected(graph, dataset))) return [];
  const kind = KINDS[loads[0].kind];
  const { batches } = await planPass((cypher, parameters) => graph.read(cypher, parameters), dataset, kind, null);
  const found: string[] = [];
  for (const [done, codes] of batches.entries()) {
    onProgress(done, batches.length);
    const rows = await graph.read<{ code: string }>(
      `${sumPairs(kind, false, false)} WITH a, held, held[0] AS c, figures WHERE size(held) <> 1 OR ${DIFFERS}
       RETURN DISTINCT a.code AS code ORDER BY code`,
      { dataset, codes, ids: loads.map(({ id }) => id) },
    );
    found.push(...rows.map(({ code }) => code));
  }
  return (await ids()) === before ? found : [];
}

/**
 * Sorts the places into batches by how many pairs they may begin. The index finds the ROUTEs of `added` loads whatever the
 * dataset's age, but is read whole for each batch, so in a young dataset it can be quicker to go through each place's own.
 */
async function planPass(
  run: RunStatement,
  dataset: string,
  kind: Kind,
  added: string[] | null,
): Promise<{ batches: string[][]; byIndex: boolean }> {
  const places = await run<{ code: string; routes: number; pairs: number }>(
    `${matchPlaces(kind)} RETURN n.code AS code, COUNT { (n)-[:ROUTE]->() } AS routes, COUNT { (n)-[:CONNECTS]->() } AS pairs`,
    { dataset },
  );
  const [loads] = await run<{ all: Pick<Load, 'id' | 'routes'>[] }>(
    'MATCH (l:Load {dataset: $dataset}) RETURN collect(l {.id, .routes}) AS all',
    { dataset },
  );
  const adding = sumOf(loads?.all ?? [], ({ id, routes }) => (added?.includes(id) === false ? 0 : routes));
  const batches: string[][] = [];
  let room = 0;
  for (const { code, routes, pairs } of places.sort((a, b) => (a.code < b.code ? -1 : 1))) {
    const size = added && adding <= PAIRS_AT_ONCE ? pairs : Math.max(pairs, Math.min(routes, places.length));
    if (size > room || batches.length === 0) [room, batches[batches.length]] = [PAIRS_AT_ONCE, []];
    room -= size;
    batches.at(-1)?.push(code);
  }
  return { batches, byIndex: added !== null && batches.length * adding < sumOf(places, ({ routes }) => routes) };
}

const DIFFERS = "any(key IN keys(figures) WHERE coalesce(c[key], '') <> coalesce(figures[key], ''))";

/**
 * Gives each pair that leaves `$codes` as `a` and `b`, with its CONNECTS in `held`, and in `figures` the sums of its ROUTEs of the
 * loads `$ids`. With `adds`, the CONNECTS count too. One without `lastMonth` is the user's own, and is left alone.
 */
function sumPairs({ nodeLabel, routeMeasures }: Kind, adds: boolean, byIndex: boolean): string {
  const sums = Object.keys(routeMeasures).length > 0 ? ROUTE_SUMS : [];
  const measures = Object.entries(routeMeasures).flatMap(([name, { quotients }]) => {
    const tries = quotients?.map(([part, whole]) => `toFloat(coalesce(${part}, 0)) / nullIf(${whole}, 0)`);
    return tries ? `${name}: coalesce(${tries.join(', ')})` : [];
  });
  const leaving = `UNWIND $codes AS code MATCH (a:${nodeLabel} {dataset: $dataset, code: code})`;
  const routes = byIndex
    ? `MATCH (a)-[r:ROUTE]->(b) USING INDEX r:ROUTE(load) WHERE r.load IN $ids WITH a, b, r SKIP 0 WHERE a.code IN $codes`
    : `${leaving}-[r:ROUTE]->(b) WHERE r.load IN $ids`;
  return `
    CALL () {
      ${routes} RETURN a, b, properties(r) AS p, null AS c
      UNION ALL
      ${leaving}-[c:CONNECTS]->(b) WHERE c.lastMonth IS NOT NULL RETURN a, b, ${adds ? 'properties(c)' : 'null'} AS p, c
    }
    WITH a, b, collect(c) AS held, sum(p.flights) AS flights,
      min(coalesce(p.month, p.firstMonth)) AS firstMonth, max(coalesce(p.month, p.lastMonth)) AS lastMonth,
      max(CASE WHEN NOT p.distanceDerived THEN p.distance END) AS reported,
      max(CASE WHEN p.distanceDerived THEN [coalesce(p.month, p.lastMonth), p.distance] END)[1] AS derived
      ${sums.map((name) => `, CASE WHEN count(p.${name}) > 0 THEN sum(p.${name}) END AS ${name}`).join('')}
    WITH a, b, held, {
      flights: flights, firstMonth: firstMonth, lastMonth: lastMonth, distance: coalesce(reported, derived),
      distanceDerived: reported IS NULL AND derived IS NOT NULL
      ${[...sums.map((name) => `${name}: ${name}`), ...measures].map((entry) => `, ${entry}`).join('')}
    } AS figures`;
}
