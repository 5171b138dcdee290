import fc from 'fast-check';
import { expect, test } from 'vitest';
import { archiveEntries, archiveOutcomes } from '../../../analysis/running/archive.ts';
import { combineRoutes } from '../../../model/network/routes.ts';
import { closePeriods, periodOfFlights, periodOfTrips } from '../../stores/scans/parquet.ts';
import { clockTime, forAll, maybe, someFlights } from '../arbitrary.ts';
import { ask, periodOfRoutes } from '../period.ts';

async function archiveOf(data) {
  return Object.fromEntries((await archiveOutcomes(data)).map((outcome) => [outcome.name, outcome]));
}

const skipsOf = (outcomes) =>
  Object.fromEntries(
    Object.values(outcomes)
      .filter(({ reason }) => reason)
      .map(({ name, reason }) => [name, reason]),
  );

const FIELDS = {
  date: fc.constantFrom('2024-01-31', '2024-02-01', '2024-02-29', '2024-03-01'),
  tail: fc.constantFrom('N1', 'N2'),
  scheduledArrival: clockTime,
  distance: maybe(fc.integer({ min: 100, max: 900 })),
  cancelled: maybe(fc.boolean()),
};

test("a quarter's answers are those of its flights counted together, in any order", () =>
  forAll(3, [someFlights(6, 90, FIELDS).filter((flights) => flights.length > 30)], async (flights) => {
    const quarter = await periodOfFlights(flights);
    // The graph holds each month's routes apart, so that is how a quarter's network is made.
    const monthly = [];
    for (const month of quarter.months) {
      const alone = await periodOfFlights(flights.filter(({ date }) => date.startsWith(month)));
      monthly.push(...(await alone.network()).routes);
    }
    const { places } = await quarter.network();
    const network = { places, routes: combineRoutes(monthly, places, 'flights') };
    const together = await periodOfFlights(flights.toReversed().map((flight) => ({ ...flight, month: '2024-01' })));
    const [added, counted] = [await archiveOf({ ...quarter, network: async () => network }), await archiveOf(together)];
    expect(Object.keys(skipsOf(added)).filter((name) => !name.startsWith('taxi-times'))).toEqual(['changes']);
    for (const name of Object.keys(added).filter((key) => !['delays-month', 'cancellations'].includes(key)))
      expect(added[name].rows, name).toEqual(counted[name].rows);
    closePeriods();
  }));

test("one carrier's answers are those of its flights alone", () =>
  forAll(2, [someFlights(6, 90, FIELDS).filter((flights) => flights.length > 30)], async (flights) => {
    const narrowed = await archiveOf(await periodOfFlights(flights, { carrier: 'UA' }));
    const alone = await archiveOf(await periodOfFlights(flights.filter(({ carrier }) => carrier === 'UA')));
    for (const name of Object.keys(alone)) expect(narrowed[name].rows, name).toEqual(alone[name].rows);
  }));

test('an analysis that the columns cannot support is skipped, and names what is missing', async () => {
  const outcomes = await archiveOf(await periodOfFlights([{ origin: 'SFO', destination: 'ORD' }]));
  const names = archiveEntries('flights').map(({ name }) => name);
  expect(Object.keys(outcomes)).toEqual(names.filter((name) => !name.endsWith('-passengers')));
  expect(skipsOf(outcomes)).toMatchObject({
    delays: expect.stringMatching(
      /^delays needs arrivalDelay or departureDelay .*, which the files of 2024-01 do not have/,
    ),
    'knock-on': expect.stringMatching(/needs tail, date, scheduledDeparture/),
    cheapest: expect.stringMatching(/needs distance/),
    changes: expect.stringMatching(/the one before 2024-01 is not loaded/),
  });
  expect(outcomes['one-way-routes'].rows).toEqual([{ origin: 'SFO', destination: 'ORD' }]);
  expect(outcomes.pagerank.parameters).toEqual({ by: 'flights', reset: 0.15 });
});

test('an archive holds the analyses of its kind, with every cell of every column', async () => {
  const details = { 1: { latitude: 0, longitude: 0 }, 2: { latitude: 0, longitude: 0.01 } };
  const trips = await archiveOf(
    await periodOfTrips([{ start: '2024-01-01 08:00:00', seconds: 60, bike: '7', origin: '1', destination: '2' }], {
      details,
    }),
  );
  const flights = await archiveOf(
    await periodOfFlights(fc.sample(someFlights(4, 60, FIELDS), { seed: 3, numRuns: 5 }).flat()),
  );
  expect(Object.keys(skipsOf(trips))).toEqual(['changes']);
  expect(Object.keys(trips).filter((name) => !(name in flights))).toEqual([
    'stations',
    'demand',
    'demand-hour',
    'demand-weekday',
    'demand-weekend',
    'demand-weekday-hour',
    'trip-types',
    'fleet',
    'balance',
  ]);
  expect(Object.keys(trips).join()).not.toMatch(/delay|airports|cheapest|knock-on/);
  for (const { name, columns, rows = [] } of [...Object.values(trips), ...Object.values(flights)]) {
    for (const row of rows) {
      expect(Object.keys(row), name).toEqual(columns);
      expect(JSON.parse(JSON.stringify(row)), name).toEqual(row);
    }
  }
});

test('what is too costly for a large network is skipped, and can still be asked for', async () => {
  const routes = Array.from(
    { length: 1000 * 101 },
    (_, index) => `${index % 1000}>${(index + Math.floor(index / 1000)) % 1000}`,
  );
  const data = periodOfRoutes(routes, {
    kind: 'trips',
    scans: (await periodOfTrips([{ origin: '1', destination: '2' }])).scans,
    columns: new Set(),
  });
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  const outcomes = await archiveOf(data).finally(() => clearInterval(timer));
  expect(turns).toBeGreaterThan(5);
  expect(skipsOf(outcomes)).toMatchObject({
    betweenness:
      'betweenness is too costly to archive for 1,000 stations and 101,000 routes. Ask for it with: flightgraph query betweenness',
    'routes-distance': expect.stringMatching(/query routes --sort distance$/),
    'one-way-routes': expect.stringMatching(/query motif '\(origin\).*'$/),
  });
  expect(outcomes.pagerank.rows).toHaveLength(1000);
  expect(await ask(data, 'routes')).toHaveLength(101_000);
});
