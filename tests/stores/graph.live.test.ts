import { expect, it } from 'vitest';
import { KINDS } from '../../model/kinds.ts';
import { countedRoute } from '../../model/network/routes.ts';
import { countEdges, matchOfLoad, writeBatch } from '../../stores/graph/edges.ts';
import { abandonLoads, claimLoad, liveLoad, openLoad } from '../../stores/graph/loads.ts';
import { writeNodes } from '../../stores/graph/nodes.ts';
import { createRoutes, writeRoutesAhead } from '../../stores/graph/routes.ts';
import { ensureSchema } from '../../stores/graph/schema.ts';
import { readRouteSums } from '../../stores/graph/snapshot.ts';
import { storesOf, uniqueName } from '../support/live.ts';

const SOURCE = { kind: 'flights', reading: 'r', content: 'c', parquet: 'p', columns: ['distance'] };
const batch = (number, destination = 'B') => ({
  number,
  rows: 2,
  separator: '|',
  properties: [{ name: 'distance', type: 'INTEGER' }],
  routes: [['A', destination, '1|2']],
});

async function opened() {
  const [{ graph }, dataset] = [storesOf(), uniqueName('t')];
  await ensureSchema(graph, KINDS.flights);
  const sizes = { flights: 6, edges: 6, routesOnly: false, batchSize: 2 };
  const { id } = await openLoad(graph, dataset, '2024-01', { ...SOURCE, ...sizes });
  await writeNodes(graph, dataset, KINDS.flights, [{ code: 'A' }, { code: 'B' }]);
  return { graph, dataset, load: await claimLoad(graph, id) };
}

it('writes a batch once, however often and however simultaneously it is sent', async () => {
  const { graph, load } = await opened();
  await Promise.all(Array.from({ length: 5 }, () => writeBatch(graph, load, batch(0))));
  expect(await countEdges(graph, load)).toBe(2);
  expect((await liveLoad(graph, load.id)).batches).toEqual([0]);
});

it.each([
  [['distance'], '', [{}]],
  [['distance'], '|', [{}, {}]],
  [['tail', 'distance'], '||N1|7||', [{}, { tail: 'N1', distance: 7 }, {}]],
])('writes an edge for each %j of "%s", even one with no value', async (columns, values, expected) => {
  const { graph, load } = await opened();
  const properties = columns.map((name) => ({ name, type: KINDS.flights.edgeProperties[name] }));
  await writeBatch(graph, load, { ...batch(0), rows: expected.length, properties, routes: [['A', 'B', values]] });
  const edges = await graph.read(`${matchOfLoad('FLIGHT')} RETURN properties(e) AS edge`, { id: load.id });
  expect(edges).toHaveLength(expected.length);
  expect(edges).toEqual(expect.arrayContaining(expected.map((edge) => ({ edge: { ...edge, load: load.id } }))));
});

it('shuts out an attempt that was superseded', async () => {
  const { graph, load } = await opened();
  const successor = await claimLoad(graph, load.id);
  await expect(writeBatch(graph, load, batch(0))).rejects.toThrow('A later attempt has taken over');
  expect(await countEdges(graph, load)).toBe(0);
  await writeBatch(graph, successor, batch(0));
  expect(await countEdges(graph, load)).toBe(2);
});

it('takes no batch of an abandoned load', async () => {
  const { graph, dataset, load } = await opened();
  await abandonLoads(graph, dataset, '2024-01');
  await expect(writeBatch(graph, load, batch(0))).rejects.toThrow('abandoned');
  expect(await countEdges(graph, load)).toBe(0);
});

it('refuses a batch that names a missing airport, where a plain MATCH would drop its rows', async () => {
  const { graph, load } = await opened();
  await expect(writeBatch(graph, load, batch(0, 'C'))).rejects.toThrow('airports of 2024-01 are missing');
  expect((await liveLoad(graph, load.id)).batches).toEqual([]);
});

it('marks an error that would only come again as not worth a retry', async () => {
  await expect(storesOf().graph.read('RETRUN 1')).rejects.toMatchObject({ retryForMs: 0 });
});

it('writes each ROUTE once, also where an earlier release has written the first of them without markers', async () => {
  const { graph, dataset, load } = await opened();
  const codes = Array.from({ length: 101 }, (_, number) => `S${100 + number}`);
  await writeNodes(
    graph,
    dataset,
    KINDS.flights,
    codes.map((code) => ({ code })),
  );
  const routes = codes.flatMap((origin) => codes.map((destination) => countedRoute(origin, destination, 1)));
  await graph.write((run) => createRoutes(run, load, routes.slice(0, 10_000)));
  await graph.commit('MATCH (l:Load {id: $id}) SET l.routes = 10000', { id: load.id });

  const begun = await liveLoad(graph, load.id);
  async function* batches() {
    yield* [routes.slice(0, 10_000), routes.slice(10_000)].entries();
  }
  const attempt = () => writeRoutesAhead(graph, begun, batches(), () => undefined, new AbortController().signal);
  await Promise.all([attempt(), attempt()]);
  const counts = `${matchOfLoad('ROUTE')} RETURN count(e) AS all, count(DISTINCT [startNode(e), endNode(e)]) AS pairs`;
  expect(await graph.read(counts, { id: load.id })).toEqual([{ all: routes.length, pairs: routes.length }]);
  expect((await liveLoad(graph, load.id)).routes).toBe(routes.length);
});

it("adds up the kept summaries of loads' ROUTEs, and still sees that the graph has lost one", async () => {
  const { graph, summaries } = storesOf();
  const loads = [];
  for (const figures of [{ distance: 90, cancelled: 1 }, { distance: 100 }]) {
    const made = await opened();
    await graph.write((run) => createRoutes(run, made.load, [{ ...countedRoute('A', 'B', 6), ...figures }]));
    loads.push({ ...made.load, routes: 1 });
  }
  for (const load of loads) await readRouteSums(graph, summaries, [load]);
  expect(await readRouteSums(graph, summaries, loads)).toEqual([
    { ...countedRoute('A', 'B', 12), distance: 100, cancelled: 1 },
  ]);
  await graph.commit(`${matchOfLoad('ROUTE')} DELETE e`, { id: loads[0].id });
  expect(await readRouteSums(graph, summaries, loads)).toBeNull();
});
