import { describe, expect, test } from 'vitest';
import { UnsupportedError, UsageError } from '../../../model/errors.ts';
import { periodOfTrips } from '../../stores/scans/parquet.ts';
import { answer, ask, periodOfRoutes } from '../period.ts';

// A hundredth of a degree along a meridian is 1,112 m.
const details = {
  '7756.1': { name: 'South', latitude: 40, longitude: -74 },
  '7756.10': { name: 'Middle', latitude: 40.01, longitude: -74 },
  hb1: { name: 'North', latitude: 40.05, longitude: -74 },
};
const trip = (start, seconds, bike, origin, destination) => ({
  month: '2024-01',
  start,
  seconds,
  bike,
  origin,
  destination,
});
const TRIPS = [
  trip('2024-01-01 06:00:00', 600, '1', '7756.1', '7756.10'),
  trip('2024-01-01 09:59:59', 300, '1', '7756.1', '7756.10'),
  trip('2024-01-06 10:00:00', 1200, '2', '7756.10', '7756.10'),
  trip('2024-01-07 19:59:00', 86_400, '2', '7756.10', 'hb1'),
  trip('2024-01-08 20:00:00', 86_401, '3', 'hb1', '7756.1'),
  trip('2024-01-20 05:59:59', -60, '3', 'hb1', '7756.1'),
  trip('2023-12-31 23:50:00', 900, null, 'hb1', null),
];
const data = await periodOfTrips(TRIPS, { details });

test('summary counts every trip, and keeps those of odd length out of the mean', async () => {
  const { rows, notes } = await answer(data, 'summary');
  expect(rows).toEqual([
    {
      trips: 7,
      stations: 3,
      routes: 4,
      bikes: 3,
      roundTrips: 1,
      withoutStations: 1,
      over24Hours: 1,
      negativeLength: 1,
      meanMinutes: (10 + 5 + 20 + 1440 + 15) / 5,
      kilometres: 17.792,
    },
  ]);
  expect(notes.join('\n')).toMatch(
    /1 trip of over 24 hours and 1 trip of negative length[^]*1 trip began outside[^]*straight lines/,
  );
});

test('demand goes by the starting hour, and rates allow for the length of a group', async () => {
  const counts = async (parameters) => (await ask(data, 'demand', parameters)).map(({ key, trips }) => [key, trips]);
  expect(await ask(data, 'demand')).toEqual([
    { key: '06-09', trips: 2, share: 2 / 7, tripsPerHour: 2 / (4 * 31), meanMinutes: 7.5 },
    { key: '10-14', trips: 1, share: 1 / 7, tripsPerHour: 1 / (5 * 31), meanMinutes: 20 },
    { key: '15-19', trips: 1, share: 1 / 7, tripsPerHour: 1 / (5 * 31), meanMinutes: 1440 },
    { key: '20-05', trips: 3, share: 3 / 7, tripsPerHour: 3 / (10 * 31), meanMinutes: 15 },
  ]);
  expect(await ask(data, 'demand', { by: 'weekend' })).toMatchObject([
    { key: 'weekday', trips: 3, tripsPerHour: 3 / (23 * 24) },
    { key: 'weekend', trips: 4, tripsPerHour: 4 / (8 * 24) },
  ]);
  expect((await counts({ by: 'weekday' })).map(([, trips]) => trips)).toEqual([3, 0, 0, 0, 0, 2, 2]);
  expect((await counts({ by: 'hour' })).filter(([, trips]) => trips > 0).map(([hour]) => hour)).toEqual([
    5, 6, 9, 10, 19, 20, 23,
  ]);
  expect(await counts({ by: 'weekday-hour', where: 'bike = 0001' })).toContainEqual(['Monday 09', 1]);
});

test('demand shows the trips that have no start', async () => {
  const some = await periodOfTrips([TRIPS[0], { ...TRIPS[1], start: null }]);
  expect((await ask(some, 'demand')).at(-1)).toMatchObject({ key: null, trips: 1, tripsPerHour: null });
});

test('trip-types puts every trip in one class', async () => {
  const rows = await ask(data, 'trip-types');
  expect(
    rows.map(({ duration, distance, meanMinutes, meanKilometres }) => [
      duration,
      distance,
      meanMinutes,
      meanKilometres,
    ]),
  ).toEqual([
    ['negative', '4+ km', null, null],
    ['5-10 min', '1-2 km', 5, 1.112],
    ['10-20 min', '1-2 km', 10, 1.112],
    ['10-20 min', null, 15, null],
    ['20-45 min', 'round trip', 20, 0],
    ['120+ min', '4+ km', 1440, 4.448],
    ['over 24 h', '4+ km', null, null],
  ]);
  expect(rows.map((row) => row.trips)).toEqual(Array(7).fill(1));
});

test('balance counts an arrival when its trip ends, and a trip with one station there', async () => {
  const rows = await ask(data, 'balance');
  expect(
    rows.map(({ code, band, arrivals, departures, balance, overallBalance }) => [
      code,
      band,
      arrivals,
      departures,
      balance,
      overallBalance,
    ]),
  ).toEqual([
    ['hb1', '20-05', 0, 3, -3, -2],
    ['7756.1', '06-09', 0, 2, -2, 0],
    ['7756.1', '20-05', 2, 0, 2, 0],
    ['7756.10', '06-09', 1, 0, 1, 1],
    ['7756.10', '10-14', 2, 1, 1, 1],
    ['7756.10', '15-19', 0, 1, -1, 1],
    ['hb1', '15-19', 1, 0, 1, -2],
  ]);
});

test('trips lists those of odd length', async () => {
  const listed = await answer(data, 'trips', { where: 'minutes > 1440 or minutes < 0', sort: 'minutes' });
  expect(listed.rows).toEqual([
    {
      start: '2024-01-08 20:00:00',
      bike: '3',
      origin: 'hb1',
      destination: '7756.1',
      minutes: 86_401 / 60,
      kilometres: 5.56,
    },
    { start: '2024-01-20 05:59:59', bike: '3', origin: 'hb1', destination: '7756.1', minutes: -1, kilometres: 5.56 },
  ]);
  expect(await listed.count()).toBe(2);
});

describe('fleet', async () => {
  const rides = (bike, count, seconds, day) =>
    Array.from({ length: count }, () => trip(`2024-01-${day} 08:00:00`, seconds, bike, '7756.1', '7756.10'));
  const bikes = [
    ...rides('busy', 40, 300, 31),
    trip('2024-01-31 09:00:00', 600, 'busy', 'hb1', 'hb1'),
    ...rides('plain', 10, 300, 25),
    trip('2024-01-02 09:00:00', 900_000, 'plain', '7756.1', '7756.10'),
    trip('2024-01-03 09:00:00', 3660, 'plain', '7756.1', '7756.10'),
    ...rides('slow', 10, 600, 30),
    ...rides('parked', 2, 3000, 24),
  ];
  const fleet = await periodOfTrips(bikes, { details });

  test('tells which bikes are due for a check, idle or slow', async () => {
    const { rows, notes } = await answer(fleet, 'fleet');
    expect(rows).toMatchObject([
      {
        bike: 'busy',
        trips: 41,
        minutes: 210,
        kilometres: 44.48,
        kilometresPerMinute: 0.2224,
        dueForCheck: true,
        idle: false,
        slow: false,
      },
      {
        bike: 'plain',
        trips: 12,
        minutes: 111,
        oddTrips: 1,
        kilometresPerMinute: 0.2224,
        idleDays: 6,
        idle: false,
        slow: false,
      },
      { bike: 'parked', idleDays: 7, lastUsed: '2024-01-24', dueForCheck: false, idle: true, slow: null },
      { bike: 'slow', kilometresPerMinute: 0.1112, dueForCheck: false, idle: false, slow: true },
    ]);
    expect(notes[0]).toMatch(/^4 bikes: 1 due for a check .* 1 idle .* 1 slow/);
  });

  test.each([
    ['idle', 'parked'],
    ['slow', 'slow'],
    ['trips', 'busy'],
    ['kilometres', 'busy'],
  ])('--sort %s puts %s first', async (sort, bike) => {
    expect((await ask(fleet, 'fleet', { sort }))[0].bike).toBe(bike);
  });

  test('a stray trip from a later month makes no bike idle', async () => {
    const strayed = await periodOfTrips([...bikes, trip('2024-02-20 08:00:00', 60, 'stray', 'hb1', 'hb1')]);
    const rows = await ask(strayed, 'fleet', { sort: 'idle' });
    expect(rows.map((row) => `${row.bike} ${row.idleDays}`)).toEqual([
      'parked 7',
      'plain 6',
      'slow 1',
      'busy 0',
      'stray 0',
    ]);
  });

  test('says what it lacks', async () => {
    const untimed = await periodOfTrips([{ bike: '1', origin: 'a', destination: 'b' }]);
    await expect(ask(untimed, 'fleet', { sort: 'idle' })).rejects.toThrow(/needs start/);
    await expect(ask(untimed, 'fleet', { sort: 'slow' })).rejects.toThrow(/needs seconds/);
    const unplaced = await periodOfTrips(bikes);
    const { rows, notes } = await answer(unplaced, 'fleet');
    expect(rows[0]).toMatchObject({ minutes: 210, kilometres: null, kilometresPerMinute: null, slow: null });
    expect(notes.at(-1)).toMatch(/missing for every station.*flightgraph reference/);
    await expect(ask(unplaced, 'fleet', { sort: 'slow' })).rejects.toThrow(/needs the stations' coordinates/);
    const unnamed = await periodOfTrips(bikes.map((ride) => ({ ...ride, bike: null })));
    await expect(ask(unnamed, 'fleet')).rejects.toThrow(/fleet needs bike/);
    expect(await ask(unnamed, 'summary')).toMatchObject([{ bikes: null }]);
  });
});

describe('the graph analyses on stations', () => {
  test('count round trips, and leave out trips without both stations', async () => {
    expect(await ask(data, 'degree', { by: 'trips' }, 1)).toMatchObject([
      { code: '7756.10', in: 3, out: 2, name: 'Middle' },
    ]);
    expect(await ask(data, 'stations', {}, 1)).toEqual([
      { code: '7756.10', name: 'Middle', latitude: 40.01, longitude: -74, departures: 2, arrivals: 3 },
    ]);
  });

  test('measure straight lines in kilometres, and say so', async () => {
    const routes = await answer(data, 'routes', { sort: 'distance' });
    expect(routes.rows.map((row) => [row.flights, row.distance])).toEqual([
      [2, 5.56],
      [1, 4.448],
      [2, 1.112],
      [1, 0],
    ]);
    const paths = await answer(data, 'paths', { from: '7756.1', to: 'hb1' });
    expect(paths.rows).toEqual([{ path: '7756.1>7756.10>hb1', hops: 2, distance: 5.56 }]);
    for (const { notes } of [routes, paths]) expect(notes.join()).toMatch(/straight lines.*kilometres/);
  });

  test('match codes exactly', async () => {
    expect(await ask(data, 'routes', { where: "origin = '7756.1'" })).toMatchObject([
      { destination: '7756.10', flights: 2 },
    ]);
    await expect(ask(data, 'hops', { to: 'HB1' })).rejects.toThrow(
      'The station "HB1" has no trip in 2024-01. Did you mean hb1?',
    );
    await expect(ask(data, 'routes', { where: 'origin = 7756.10' })).rejects.toThrow(/written in quotes/);
  });

  test("filter by a trip's own columns", async () => {
    expect(await ask(data, 'routes', { where: "band = '06-09' and trips > 1" })).toMatchObject([{ origin: '7756.1' }]);
    const motif = {
      pattern: '(a)-[x]->(b); (b)-[y]->(c)',
      on: 'trips',
      where: 'x.bike = y.bike and x.start < y.start',
    };
    expect(await ask(data, 'motif', motif)).toMatchObject([{ x: '2 2024-01-06 10:00:00 7756.10>7756.10', c: 'hb1' }]);
    for (const where of ['x.seconds = x.seconds', 'x.seconds = x.seconds or a = b']) {
      expect(await ask(data, 'motif', { pattern: '(a)-[x]->(b)', on: 'trips', where, count: true })).toEqual([
        { count: 6 },
      ]);
    }
  });
});

test('a question for the other kind says so', async () => {
  for (const name of ['delays', 'flights', 'airports', 'cheapest', 'knock-on']) {
    await expect(ask(data, name)).rejects.toThrow(
      `${name} only makes sense for flights, and this dataset holds trips.`,
    );
  }
  const flights = periodOfRoutes(['SFO>ORD']);
  await expect(ask(flights, 'fleet')).rejects.toThrow(/only makes sense for trips.*--dataset/);
  await expect(ask(flights, 'routes', { where: "bike = '1'" })).rejects.toThrow(/bike, which only trips have/);
  await expect(ask(data, 'routes', { where: 'onTimeShare > 0' })).rejects.toThrow(/only flights have/);
  await expect(ask(data, 'routes', { sort: 'delay' })).rejects.toThrow(UnsupportedError);
  await expect(ask({ ...data, carrier: 'UA' }, 'summary')).rejects.toThrow(UsageError);
});
