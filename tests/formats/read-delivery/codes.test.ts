// One thing has one code, and one code is one thing.
import { expect, it } from 'vitest';
import { column, file, lines, read } from '../reading.ts';

const flights = (header, ...rows) => lines(`date,${header}`, ...rows.map((row) => `2024-01-05,${row}`));

it('takes the marks off an airport, and rejects a placeholder', async () => {
  const text = flights('origin,dest', 'DTW.,SEA*', 'dtw,(SEA)', 'DTW,SEA', 'TBD,SEA', 'DTW,Unknown');
  const { rows, rejects } = await read(text, { maxRejects: 50 });
  expect(rows.map(({ origin, destination }) => origin + destination)).toEqual(Array(3).fill('DTWSEA'));
  expect(rejects.map(({ reason }) => reason)).toEqual([
    'its origin is TBD, which is no airport',
    'its destination is UNKNOWN, which is no airport',
  ]);
});

it('gives a carrier one spelling in all files of a delivery', async () => {
  const parts = [['DELTA', 'Delta'], ['delta']].map((names) =>
    file(
      flights(
        'carrier,origin,dest',
        ...names.map((name, at) => `${name},ATL,${['SEA', 'LAX', 'JFK'][at + names.length - 1]}`),
      ),
    ),
  );
  expect(column(await read(parts), 'carrier')).toEqual(['Delta', 'Delta', 'Delta']);
});

it("takes an airline's number only where nothing else names it", async () => {
  expect(column(await read(flights('Airline,Airline_code,origin,dest', 'AS,19930,SEA,BOI')), 'carrier')).toEqual([
    'AS',
  ]);
  expect(column(await read(flights('Airline_code,origin,dest', '19930,SEA,BOI')), 'carrier')).toEqual(['19930']);
});

const trips = (...starts) =>
  lines(
    'started_at,start_station_id,start_station_name,start_lat,start_lng,end_station_id',
    ...starts.map((start, at) => `2022-09-0${at + 1} 08:00:00,${start},514`),
  );

it.each([
  ['a code that lost its zeros', ['017,Elm St,,', '17,Elm St,,'], ['017', '017']],
  ['the same with no names', ['017,,,', '17,,,'], ['017', '017']],
  ['decimals of one name', ['7756.1,Elm St,,', '7756.10,Elm St,,'], ['7756.10', '7756.10']],
  ['decimals with nothing to go by', ['7756.1,,,', '7756.10,,,'], ['7756.1', '7756.10']],
  ['equal numbers with other names', ['017,Elm St,,', '17,Oak St,,'], ['017', '17']],
  ['a station that was renamed', ['20,Elm St,41.9261,-87.63', '20,Elm & Oak,41.9263,-87.63'], ['20', '20']],
  [
    'a code that was reused',
    ['20,Elm St,41.92,-87.63', '20,Elm St,41.92,-87.63', "20,O'Hare,42.13,-87.63"],
    ['20', '20', "20 (O'HARE)"],
  ],
])('tells stations apart: %s', async (_, starts, codes) => {
  expect(column(await read(trips(...starts)), 'origin')).toEqual(codes);
});

it('keeps two stations of one code apart across files, each with its own position', async () => {
  const { months, guesses } = await read([
    file(trips('20,Elm St,41.92,-87.63')),
    file(trips('20,Bay Road,42.13,-87.63')),
  ]);
  expect(months[0].places.slice(0, 2)).toMatchObject([
    { code: '20', name: 'Elm St', latitude: 41.92 },
    { code: '20 (BAY ROAD)', name: 'Bay Road', latitude: 42.13 },
  ]);
  expect(guesses).toContain('20 is Elm St, and Bay Road is now 20 (BAY ROAD)');
});
