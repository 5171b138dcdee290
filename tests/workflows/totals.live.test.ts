import { expect, test } from 'vitest';
import { writeInto } from '../release/made-up-files.js';
import { localEnv, newDataset, newFolder } from '../support/live.ts';

const client = newDataset(localEnv);
const fileOf = (name, ...lines) => writeInto(newFolder(), name, `${lines.join('\n')}\n`);

test('a month of totals has ROUTEs and no FLIGHTs, verifies, and can be forced to take a piece of single flights', async () => {
  const segments = fileOf(
    'segments.csv',
    'YEAR,MONTH,CARRIER,ORIGIN,DEST,DEPARTURES_PERFORMED,PASSENGERS,SEATS',
    '2024,1,UA,SFO,LHR,31,6000,8000',
    '2024,1,BA,SFO,LHR,60,15000,20000',
    '2024,1,UA,SFO,BTV,0,0,0',
  );
  const edges = () =>
    client.cypher(
      `MATCH ({dataset: $dataset})-[e]->(b)
      RETURN type(e) AS type, b.country AS country, e.flights AS flights, e.passengers AS passengers ORDER BY type`,
      {},
      { partial: true },
    );
  expect(await client.ingest(segments)).toMatchObject({ ok: true, months: [{ state: 'loaded', flights: 91 }] });
  expect(await edges()).toEqual(
    ['CONNECTS', 'ROUTE'].map((type) => ({ type, country: 'GB', flights: 91, passengers: 21_000 })),
  );
  expect(await client.query('summary')).toMatchObject([{ flights: 91, airports: 2, seats: 28_000, loadFactor: 0.75 }]);
  expect(await client.status()).toMatchObject([{ state: 'loaded', flights: 91 }]);
  expect((await client.verify()).findings).toEqual([]);

  const single = fileOf('charter.csv', 'date,carrier,flight_number,origin,dest', '2024-01-09,XX,1,SFO,LHR');
  expect(await client.ingest(single, { append: true, force: true })).toMatchObject({
    ok: true,
    months: [{ flights: 92 }],
  });
  expect(await edges()).toEqual(
    ['CONNECTS', 'ROUTE'].map((type) => ({ type, country: 'GB', flights: 92, passengers: 21_000 })),
  );
  expect((await client.verify()).findings).toEqual([]);
});
