import { expect, it } from 'vitest';
import { flightFile } from '../../support/flight-files.ts';
import { newDataset, storesOf } from '../../support/live.ts';

it('deletes the airports that a correction has left, but none that the user has made or added to', async () => {
  const [client, { graph }] = [newDataset(), storesOf()];
  const extraLines = ['BGR', 'PWM', 'ALB', 'MHT'].map((code) => `2024-01-03,AA,9999,N1,BOS,${code},900,3,3,200`);
  await graph.commit("CREATE (:Airport {dataset: $dataset, code: 'MHT'})", { dataset: client.dataset });
  await client.ingest(flightFile({ extraLines }).path);
  await graph.commit(
    `MATCH (labelled:Airport {dataset: $dataset, code: 'BGR'}), (noted:Airport {dataset: $dataset, code: 'PWM'})
     SET labelled:Visited, noted.remark = 'mine' CREATE (:Airport {dataset: $dataset, code: 'ZZZ', name: 'Planned'})`,
    { dataset: client.dataset },
  );
  const left = async () =>
    (
      await client.cypher(
        'MATCH (a:Airport {dataset: $dataset}) WHERE COUNT { (a)-[:ROUTE]-() } = 0 RETURN a.code AS code ORDER BY code',
      )
    ).map(({ code }) => code);
  await client.ingest(flightFile().path);
  expect(await left()).toEqual(['BGR', 'MHT', 'PWM', 'ZZZ']);
  await client.remove('2024-01');
  expect(await left()).toEqual(['BGR', 'MHT', 'PWM', 'ZZZ']);
});
