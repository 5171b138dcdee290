import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { file, lines } from '../../formats/reading.ts';
import { periodOfFile } from '../../support/file-periods.ts';
import { noSamples, sample } from '../../support/samples.ts';
import { answer, ask } from '../period.ts';
import { periodOfSample } from '../sample-periods.ts';

const HEADER = 'FL_DATE,OP_CARRIER,ORIGIN,DEST,CRS_DEP_TIME,ARR_DELAY,CANCELLED,CANCELLATION_CODE,DIVERTED';

/** One flight a day from the first. A delay of `X` is a cancellation for weather. */
const daily = (month, time, delays, { carrier = 'AA', from = 1, to = 'LAX' } = {}) =>
  delays.map((delay, at) =>
    [
      `${month}-${String(from + at).padStart(2, '0')}`,
      carrier,
      'ORD',
      to,
      time,
      ...(delay === 'X' ? ['', 1, 'B'] : [delay, 0, '']),
      0,
    ].join(),
  );
const lateOn = (late, size = 28) => Array.from({ length: size }, (_, at) => (at < late ? 31 + at : -at));
const periodOf = (rows, options) => periodOfFile(file(lines(HEADER, rows.flat().join('\n'))).path, options);

it.skipIf(noSamples)("punctuality equals BTS's table for Oklahoma City, cell for cell", async () => {
  const data = await periodOfSample('select_excel_dates_wide.csv');
  const { columns, rows } = await answer(data, 'punctuality', { by: 'destination, CARRIER' });
  expect(columns.slice(0, 3)).toEqual(['destination', 'carrier', 'flights']);
  const published = parse(readFileSync(sample('bts_published_2023_01_okc.csv')), { columns: true, cast: true });
  expect(
    rows.filter(({ destination }) => destination === 'OKC').sort((a, b) => a.carrier.localeCompare(b.carrier)),
  ).toEqual(
    published.map((row) => ({
      ...{ destination: row.airport, carrier: row.carrier, flights: row.arr_flights, late: row.arr_del15 },
      ...{ cancelled: row.arr_cancelled, diverted: row.arr_diverted, lateMinutes: row.arr_delay },
      onTimeShare: expect.closeTo(1 - (row.arr_del15 + row.arr_cancelled + row.arr_diverted) / row.arr_flights, 12),
      ...{ carrierFlights: row.carrier_ct, weatherFlights: row.weather_ct, nasFlights: row.nas_ct },
      ...{ securityFlights: row.security_ct, lateAircraftFlights: row.late_aircraft_ct },
    })),
  );
  const shares = async (name, key) =>
    Object.fromEntries((await ask(data, name, { by: 'destination' })).map((row) => [row[key], row.onTimeShare]));
  expect(await shares('punctuality', 'destination')).toEqual(await shares('delays', 'key'));
});

it('punctuality gives no cause where the files have none, and narrows by --carrier and --where', async () => {
  const rows = [daily('2024-01', 900, [14, 15, 'X', -3]), daily('2024-01', 900, [99], { carrier: 'DL' })];
  expect(
    await ask(await periodOf(rows, { carrier: 'AA' }), 'punctuality', {
      where: "destinationState = 'ca' and date > '2024-01-01'",
    }),
  ).toMatchObject([
    { carrier: 'AA', flights: 3, late: 1, cancelled: 1, onTimeShare: 1 / 3, lateMinutes: 15, weatherFlights: null },
  ]);
  await expect(ask(await periodOf(rows), 'punctuality', { by: 'tail' })).rejects.toThrow('punctuality needs tail');
  await expect(ask(await periodOf(rows), 'punctuality', { by: 'cancelled' })).rejects.toThrow(
    'has a figure named cancelled',
  );
});

it('chronic-delays keeps to each limit of the rule', async () => {
  const month = '2024-01';
  const rows = [
    daily(month, 800, lateOn(5, 10), { to: 'BOS' }),
    daily(month, 800, lateOn(9, 9), { to: 'DEN' }),
    daily(month, 800, [30, 30, 30, 30, 30, 30, 1, 2, 3, -4], { to: 'SFO' }),
    daily(month, 800, [31, 31, 31, 'X', 'X', 'X', 1, 2, 3, -4], { to: 'ATL' }),
    // 23:50 is the most frequent time, 00:20 belongs to it, and 00:21 does not.
    ...[
      daily(month, 2350, lateOn(6, 6)),
      daily(month, 20, lateOn(0, 4), { from: 7 }),
      daily(month, 21, lateOn(0, 5), { from: 11 }),
    ],
    daily(month, 1200, lateOn(28)),
  ];
  const found = await ask(await periodOf(rows), 'chronic-delays');
  expect(found.map((row) => [row.destination, row.scheduledDeparture, row.flights, row.delayed])).toEqual([
    ['LAX', 1200, 28, 28],
    ['ATL', 800, 10, 6],
    ['LAX', 2350, 10, 6],
  ]);
});

it("chronic-delays has the memory for a full month's carriers and routes", async () => {
  const airports = ['ATL', 'BOS', 'DEN', 'DFW', 'JFK', 'LAX', 'MIA', 'PHX', 'SEA', 'SFO', 'SLC', 'TPA'];
  const carriers = Array.from({ length: 1000 }, (_, at) => `C${at.toString(36)}`);
  // DuckDB gives each group of an ordered aggregate a buffer of its own once the group has over 16 rows.
  const rows = carriers.flatMap((carrier) =>
    airports.flatMap((to) =>
      lateOn(carrier + to === 'C0ATL' ? 11 : 6, 20).flatMap((delay, at) =>
        daily('2024-01', 800 + at, [delay], { carrier, to, from: at + 1 }),
      ),
    ),
  );
  expect(await ask(await periodOf(rows), 'chronic-delays')).toMatchObject([
    { carrier: 'C0', flights: 20, delayed: 11 },
  ]);
});

it('chronic-delays counts the months in a row, also before the period', async () => {
  const months = ['2023-09', '2023-10', '2023-11', '2023-12', '2024-01', '2024-02', '2024-03'];
  const rows = months.map((month, at) => daily(month, 900 + 5 * at, lateOn(at === 1 ? 3 : 20)));
  const found = await ask(await periodOf(rows, { period: '2024-02..2024-03' }), 'chronic-delays');
  expect(found.map((row) => [row.month, row.consecutiveMonths, row.violation])).toEqual([
    ['2024-03', 5, true],
    ['2024-02', 4, false],
  ]);
});

it('cancellations, market-shares and year-on-year give the figures worked out by hand', async () => {
  const rows = [
    daily('2023-02', 900, lateOn(14)),
    daily('2024-02', 900, [...lateOn(0, 27), 'X', 'X']),
    daily('2024-02', 900, lateOn(0, 13), { carrier: 'DL' }),
  ];
  const data = await periodOf(rows, { period: '2024-02' });
  expect(await ask(data, 'cancellations', { by: 'carrier' })).toEqual([
    { carrier: 'AA', reason: 'weather', cancellations: 2, reasonShare: 1, flights: 29, cancelledShare: 2 / 29 },
  ]);
  const herfindahl = expect.closeTo((2900 / 42) ** 2 + (1300 / 42) ** 2, 6);
  expect(await ask(data, 'market-shares', { by: 'route' })).toEqual([
    { market: 'ORD>LAX', carrier: 'AA', amount: 29, share: 29 / 42, herfindahl, flights: 42 },
    { market: 'ORD>LAX', carrier: 'DL', amount: 13, share: 13 / 42, herfindahl, flights: 42 },
  ]);
  await expect(ask(data, 'market-shares', { in: 'seats' })).rejects.toThrow('needs seats');
  expect(await ask(data, 'year-on-year')).toMatchObject([
    {
      month: '2024-02',
      flights: 42,
      flightsBefore: 28,
      flightsChange: 0.5,
      onTimeShare: 40 / 42,
      onTimeShareBefore: 0.5,
    },
  ]);
});

it('a ranking leaves out small groups before its limit, and sorts the worst first', async () => {
  const rows = [
    daily('2024-01', 900, [500, 600], { to: 'BTV' }),
    daily('2024-01', 900, lateOn(3), { to: 'BOS' }),
    daily('2024-01', 900, lateOn(9)),
  ];
  const data = await periodOf(rows);
  const keys = async (given, limit) =>
    (await ask(data, 'delays', { by: 'destination', ...given }, limit)).map(({ key }) => key);
  expect(await keys({ minFlights: 3 }, 1)).toEqual(['LAX']);
  expect([await keys({ sort: 'onTimeShare' }), await keys({ sort: 'onTimeShare:desc' })]).toEqual([
    ['BTV', 'LAX', 'BOS'],
    ['BOS', 'LAX', 'BTV'],
  ]);
  await expect(keys({ sort: 'flihgts' })).rejects.toThrow('Did you mean flights?');
  expect([await keys({ by: 'year' }), await keys({ by: 'date' }, 1), await keys({ by: 'scheduledDeparture' })]).toEqual(
    [[2024], ['2024-01-01'], [900]],
  );
});
