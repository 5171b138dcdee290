import { expect, it } from 'vitest';
import { connect } from '../../../stores/graph/connections.ts';
import { flightFile, textFile } from '../../support/flight-files.ts';
import { newDataset, storesOf } from '../../support/live.ts';
import { mendAndVerify } from '../../support/mend.ts';

const PAIRS = `MATCH (a {dataset: $dataset})-[c:CONNECTS]->(b) WHERE c.mine IS NULL
  RETURN a.code AS origin, b.code AS destination, c.flights AS flights, c.firstMonth AS firstMonth, c.lastMonth AS lastMonth`;

async function expectConnected(client) {
  const rows = await client.cypher(
    `${PAIRS}, c.distance AS distance, round(c.meanArrivalDelay, 6) AS delay, round(c.onTimeShare, 6) AS onTime ORDER BY origin, destination`,
  );
  expect(rows).toEqual(
    await client.sql(`SELECT origin, destination, count(*) AS flights, min(month) AS firstMonth, max(month) AS lastMonth,
      max(distance) AS distance, round(avg(arrivalDelay), 6) AS delay, round(avg(onTime::INTEGER), 6) AS onTime
      FROM outcomes GROUP BY ALL ORDER BY origin, destination`),
  );
}

it('follows loads, a correction and removals, and leaves alone what the user has added', async () => {
  const [client, { graph }] = [newDataset(), storesOf()];
  const change = (cypher) => graph.commit(cypher, { dataset: client.dataset });
  const extraLines = ['2024-02-03,AA,9999,N1,BOS,PWM,900,,,95', '2024-02-04,AA,9999,N1,BOS,JFK,900,3,3,9000'];
  await client.ingest(flightFile({ month: '2024-02', extraLines }).path);
  await change(`MATCH (a:Airport {dataset: $dataset, code: 'ATL'})-[c:CONNECTS]->(b) WITH a, b, c LIMIT 1
    SET c.remark = 'kept' CREATE (a)-[:CONNECTS {mine: true}]->(b)`);
  await client.ingest(['2024-01', '2024-03'].map((month, series) => flightFile({ month, series }).path));
  await expectConnected(client);
  await client.ingest(flightFile({ month: '2024-02', seed: 2 }).path);
  await expectConnected(client);
  await client.remove('2024-03');
  await expectConnected(client);
  expect(
    await client.cypher(
      'MATCH ({dataset: $dataset})-[c:CONNECTS]->() RETURN count(c.remark) AS kept, count(c.mine) AS mine',
    ),
  ).toEqual([{ kept: 1, mine: 1 }]);

  for (const damage of ['SET c.onTimeShare = 2', 'DELETE c', 'CREATE (a)-[d:CONNECTS]->(b) SET d = properties(c)']) {
    await change(`MATCH (a:Airport {dataset: $dataset, code: 'SFO'})-[c:CONNECTS]->(b) WITH a, b, c LIMIT 1 ${damage}`);
    const { findings } = await client.verify();
    expect(findings).toMatchObject([{ check: 'graph', problem: expect.stringContaining('CONNECTS that leave SFO') }]);
    if (damage.startsWith('CREATE')) await mendAndVerify(client, findings);
    else
      await change('MATCH (d:Dataset {name: $dataset}) REMOVE d.connected').then(() =>
        connect(graph, client.dataset, () => undefined),
      );
  }
  for (const month of ['2024-01', '2024-02']) await client.remove(month);
  expect(await client.cypher(PAIRS)).toEqual([]);
});

it('takes up a pass that broke off, counts no batch twice, and is refused to Cypher meanwhile', async () => {
  const [client, { graph }] = [newDataset(), storesOf()];
  const city = (month) => {
    const trips = Array.from({ length: 150 * 150 }, (_, at) => {
      const start = new Date(Date.parse(month) + at * 100_000).toISOString().slice(0, 19);
      return `${start},600,S${at % 150},S${Math.floor(at / 150)},${at}`;
    });
    return textFile(
      `${month}.csv`,
      `starttime,tripduration,start station id,end station id,bikeid\n${trips.join('\n')}\n`,
    );
  };
  for (const month of ['2024-01', '2024-03']) await client.ingest(city(month), { routesOnly: true });
  const sums =
    'MATCH ({dataset: $dataset})-[c:CONNECTS]->() RETURN count(c) AS pairs, min(c.flights) AS least, max(c.flights) AS most';
  expect(await client.cypher(sums)).toEqual([{ pairs: 22_500, least: 2, most: 2 }]);

  // As it was just after March was published.
  await graph.commit(
    `MATCH (d:Dataset {name: $dataset}) SET d.connected = d.loads[..1]
     WITH d MATCH (:Station {dataset: $dataset})-[c:CONNECTS]->() SET c.flights = 1, c.lastMonth = '2024-01'`,
    { dataset: client.dataset },
  );
  const stop = new AbortController();
  await expect(connect(graph, client.dataset, () => stop.abort(), stop.signal)).rejects.toThrow('aborted');
  await expect(client.cypher(sums)).rejects.toThrow('CONNECTS has yet to follow');
  expect(await client.cypher(sums, {}, { partial: true })).toEqual([{ pairs: 22_500, least: 1, most: 2 }]);
  await Promise.all([1, 2].map(() => connect(graph, client.dataset, () => undefined)));
  expect(await client.cypher(sums)).toEqual([{ pairs: 22_500, least: 2, most: 2 }]);
});
