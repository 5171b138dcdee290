import { expect, it } from 'vitest';
import { KINDS } from '../../model/kinds.ts';
import { countEdges, matchOfLoad, writeBatch } from '../../stores/graph/edges.ts';
import { abandonLoads, claimLoad, liveLoad, openLoad } from '../../stores/graph/loads.ts';
import { writeNodes } from '../../stores/graph/nodes.ts';
import { ensureSchema } from '../../stores/graph/schema.ts';
import { storesOf, uniqueName } from '../support/live.ts';

const SOURCE = { kind: 'flights', reading: 'r', content: 'c', parquet: 'p', columns: ['distance'] };
const batch = (number, destination = 'B') => ({
  number,
  rows: 2,
  separator: '|',
  columns: ['distance'],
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
  await writeBatch(graph, load, { ...batch(0), rows: expected.length, columns, routes: [['A', 'B', values]] });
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
