// No pinned store has these two shapes, so a new month is given the records that 0.2.0 would have written for it.
import { expect, it } from 'vitest';
import { writeInto } from '../release/made-up-files.js';
import { openBucket } from '../release/store/bucket.js';
import { openGraph } from '../release/store/graph.js';
import { closing, newDataset, newFolder, ownEnv } from '../support/live.ts';

it('a stored month has minutes late moved out of its delays, and its unmarked flights not cancelled', async () => {
  const [client, bucket, neo4j] = [newDataset(), closing(openBucket(ownEnv)), closing(openGraph(ownEnv))];
  const { dataset } = client;
  const file = (name, header, ...rows) =>
    writeInto(
      newFolder(),
      name,
      [`date,origin,dest,${header}`, ...rows.map((row) => `2024-01-05,ORD,LAX,${row}`), ''].join('\n'),
    );
  const files = [file('a.csv', 'ArrDelayMinutes', 0, 0, 30), file('b.csv', 'ArrDelayMinutes,cancelled', ',1')];
  expect(await client.ingest(files, { column: ['arrivalDelay=ArrDelayMinutes'], routesOnly: true })).toMatchObject({
    ok: true,
  });

  for (const { key, body } of await bucket.dump(dataset)) {
    if (!/\/clean\/.*json$|ledger\.json$/.test(key)) continue;
    const record = JSON.parse(body);
    if (key.endsWith('ledger.json')) delete record.migrations;
    else record.readerVersion = 4;
    for (const { guesses } of record.report?.tables ?? [])
      guesses.push('Column ArrDelayMinutes stands in for the arrival delay.');
    record.quality &&= record.quality.filter(({ column }) => !/MinutesLate|serviceClass/.test(column));
    await bucket.put(key, JSON.stringify(record));
  }
  await neo4j.run(`MATCH (l:Load {dataset: '${dataset}'}) REMOVE l.sumsVersion`);

  expect(await client.query('summary')).toMatchObject([
    { meanArrivalDelay: null, meanArrivalMinutesLate: 10, onTimeShare: 0.5, cancelledShare: 0.25 },
  ]);
  expect((await client.verify()).findings).toEqual([]);
});
