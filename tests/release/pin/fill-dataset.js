// Takes a dataset through everything that leaves a trace in the bucket or the graph.
import assert from 'node:assert/strict';
import { strToU8, zipSync } from 'fflate';
import { MONTH_CSV, REFERENCE_LISTS, writeInto } from '../made-up-files.js';

export const MONTHS = {
  corrected: '2024-01',
  routesOnly: '2024-02',
  held: '2024-03',
  removed: '2024-04',
  foreign: '2024-05',
  failed: '2024-06',
  uploaded: '2024-07',
  unused: '2024-08',
};

export async function fillDataset({ client, dataset, kind, bucket, graph, folder }) {
  const text = (month, count, seed, rejects) => MONTH_CSV[kind]({ month, count, seed, rejects });
  const file = (month, count, seed, rejects) =>
    writeInto(folder, `${kind}-${month}-${seed}.csv`, text(month, count, seed, rejects));
  const ends = async (state, call) => {
    const { months } = await call;
    assert.deepEqual([months.length, months[0].state], [1, state], JSON.stringify(months));
  };

  // While no two routes may share a month, publishing fails and leaves the month's edges written and unpublished.
  // This comes first, since the constraint cannot be made once there are routes.
  await graph.run('CREATE CONSTRAINT obstacle FOR ()-[r:ROUTE]-() REQUIRE r.month IS UNIQUE');
  await ends('failed', client.ingest(file(MONTHS.failed, 56, 1), { retryFor: '1s' }));
  await graph.run('DROP CONSTRAINT obstacle');

  await ends('loaded', client.ingest(file(MONTHS.corrected, 60, 2)));
  await client.reference(Object.entries(REFERENCE_LISTS[kind]).map(([name, list]) => writeInto(folder, name, list)));
  await ends('loaded', client.ingest(file(MONTHS.corrected, 72, 3, 2), { maxRejects: 5 }));
  await ends('loaded', client.ingest(file(MONTHS.routesOnly, 58, 4), { routesOnly: true }));
  await ends('loaded', client.ingest(file(MONTHS.held, 54, 5)));
  await ends('held', client.ingest(file(MONTHS.held, 10, 6)));
  await ends('loaded', client.ingest(file(MONTHS.removed, 52, 7)));
  await ends('removed', client.remove(MONTHS.removed));

  await bucket.put(`${dataset}/raw/partner/may.zip`, zipSync({ 'may.csv': strToU8(text(MONTHS.foreign, 50, 8)) }));
  await ends('loaded', client.backfill(MONTHS.foreign, MONTHS.foreign));

  await ends('available', client.upload(file(MONTHS.uploaded, 48, 9)));
  await ends('failed', client.ingest(writeInto(folder, 'shopping.csv', 'fruit,price\napple,3\n')));
  // Refused for its share of rejects, which are kept.
  await ends('failed', client.ingest(file('2024-09', 20, 10, 5)));
  await client.analyze({ period: '2024' });
}
