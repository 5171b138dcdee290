import { expect, test } from 'vitest';
import { deleteFromGraph } from '../../../stores/graph/datasets.ts';
import { listLoads } from '../../../stores/graph/loads.ts';
import { writeRanks } from '../../../stores/graph/nodes.ts';
import { flightFile } from '../../support/flight-files.ts';
import { newDataset, storesOf } from '../../support/live.ts';

const RANKED = `MATCH (n:Airport {dataset: $dataset}) WHERE coalesce(n.pagerank, n.degree, n.community, n.rankMonth) IS NOT NULL
  RETURN n.code AS code, n.pagerank AS pagerank, n.degree AS degree, n.community AS community, n.rankMonth AS month,
    valueType(n.degree) + ', ' + valueType(n.community) AS types
  ORDER BY pagerank DESC, code`;

async function expectRanksOf(client, period) {
  const [ranks, degrees, groups] = await Promise.all(
    ['pagerank', 'degree', 'communities'].map((name) => client.query(name, { period })),
  );
  expect(await client.cypher(RANKED)).toEqual(
    ranks.map(({ code, pagerank }) => ({
      code,
      pagerank,
      degree: degrees.find((row) => row.code === code).total,
      community: groups.find((row) => row.code === code).community,
      month: period,
      types: 'INTEGER NOT NULL, INTEGER NOT NULL',
    })),
  );
}

test('the nodes carry the ranks of the latest month, whatever is loaded, corrected, rebuilt or removed', async () => {
  const [client, { graph }] = [newDataset(), storesOf()];
  const inMarch = (seed, airport) =>
    flightFile({ month: '2024-03', seed, extraLines: [`2024-03-05,AA,1,N1,${airport},ORD,900,0,0,500`] }).path;
  await client.ingest(inMarch(1, 'PDX'));
  const [first] = await listLoads(graph, client.dataset);
  await client.ingest(flightFile({ extraLines: ['2024-01-05,AA,1,N1,PDX,ORD,900,0,0,500'] }).path);
  await expectRanksOf(client, '2024-03');

  // PDX keeps its node for January's sake, and loses its ranks.
  await client.ingest(inMarch(2, 'MSP'));
  await expectRanksOf(client, '2024-03');

  // A worker that wakes up late writes nothing.
  expect(await writeRanks(graph, client.dataset, first, [{ code: 'PDX', pagerank: 1, degree: 1, community: 1 }])).toBe(
    false,
  );
  await expectRanksOf(client, '2024-03');

  await deleteFromGraph(graph, client.dataset, () => undefined);
  await client.backfill('2024-01', '2024-03');
  await expectRanksOf(client, '2024-03');

  await client.remove('2024-03');
  await expectRanksOf(client, '2024-01');
});
