// Every recipe of the manual, on three months, against SQL over the same months.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { textFile } from '../support/flight-files.ts';
import { cliRows, newDataset } from '../support/live.ts';
import { seeded } from '../support/runs.ts';
import { noSamples, sample } from '../support/samples.ts';
import { recipesByHeading } from './page.ts';

const { 'Graph Data Science': inLongTest, ...recipes } = recipesByHeading();

const ZONES = {
  ...{ SFO: 'America/Los_Angeles', OAK: 'America/Los_Angeles', PHX: 'America/Phoenix', HNL: 'Pacific/Honolulu' },
  ...{ ORD: 'America/Chicago', JFK: 'America/New_York', BOS: 'America/New_York', BTV: 'America/New_York' },
};
const CODES = Object.keys(ZONES);
const clocks = Object.fromEntries(
  CODES.map((code) => [
    code,
    new Intl.DateTimeFormat('sv', { timeZone: ZONES[code], dateStyle: 'short', timeStyle: 'short' }),
  ]),
);

/** Flights that are drawn in UTC and written in local times, across both changes of the clocks. None joins SFO and BTV. */
function monthFile(month, seed, codes = CODES) {
  const random = seeded(seed);
  const lines = Array.from({ length: 2500 }, (_, index) => {
    const [from, to] = [codes[random(codes.length)], codes[random(codes.length)]];
    const [departs, minutes] = [Date.parse(`${month}-01T12:00Z`) + 60_000 * random(12 * 1440), 50 + random(400)];
    const [[date, leaves], [, lands]] = [
      clocks[from].format(departs),
      clocks[to].format(departs + 60_000 * minutes),
    ].map((text) => text.replace(':', '').split(' '));
    const distance = 100 + 37 * (CODES.indexOf(from) + 1) * (CODES.indexOf(to) + 1);
    const flight = [
      date,
      'AA',
      index + 1,
      `N${index % 40}`,
      from,
      to,
      leaves,
      lands,
      minutes,
      random(90) - 20,
      distance,
    ];
    return from === to || [from, to].sort().join() === 'BTV,SFO' ? [] : flight.join();
  });
  const header =
    'FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,TAIL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,CRS_ELAPSED_TIME,ARR_DELAY,DISTANCE';
  return textFile(`${month}.csv`, `${[header, ...lines.flat()].join('\n')}\n`);
}

const PATHS = `WITH RECURSIVE pairs AS (SELECT origin, destination, max(distance) AS miles FROM flights GROUP BY ALL),
  paths AS (
    SELECT [origin, destination] AS stops, miles FROM pairs WHERE origin = 'SFO'
    UNION ALL SELECT list_append(stops, destination), paths.miles + pairs.miles FROM paths JOIN pairs ON origin = stops[-1]
    WHERE len(stops) < 4 AND NOT list_contains(stops, destination))
  SELECT array_to_string(stops, '>') AS path`;

/** For each recipe: its parameters beside `from`, and the same question in SQL. */
const ANSWERS = {
  "An airport's routes": [
    {},
    `SELECT destination, count(*) AS flights, avg(onTime::INTEGER) AS onTimeShare, min(month) AS since
     FROM outcomes WHERE origin = 'SFO' GROUP BY ALL ORDER BY flights DESC, destination`,
  ],
  'The fewest hops': [
    { to: 'BTV' },
    `${PATHS} FROM paths WHERE stops[-1] = 'BTV' QUALIFY len(stops) = min(len(stops)) OVER () ORDER BY path`,
  ],
  'The five shortest paths by distance': [
    { to: 'BTV' },
    `${PATHS}, miles FROM paths WHERE stops[-1] = 'BTV' ORDER BY miles, path LIMIT 5`,
  ],
  'Connections on one day': [
    { to: 'BOS', day: '2024-03-09' },
    `SELECT a.destination AS via, a.flightNumber AS firstFlight, b.flightNumber AS secondFlight,
       a.scheduledElapsed + datediff('minute', a.arrivesAt, b.departsAt) + b.scheduledElapsed AS minutes
     FROM flights a JOIN flights b ON b.origin = a.destination
     WHERE a.origin = 'SFO' AND b.destination = 'BOS' AND a.date = '2024-03-09'
       AND datediff('minute', a.arrivesAt, b.departsAt) BETWEEN 45 AND 180
     ORDER BY minutes, via, firstFlight, secondFlight`,
  ],
  'The scheduled length of a flight': [
    { to: 'JFK' },
    "SELECT count(*) AS flights, avg(scheduledElapsed) AS minutes FROM flights WHERE origin = 'SFO' AND destination = 'JFK'",
  ],
  "An aircraft's day": [
    { tail: 'N7', day: '2024-11-03' },
    `SELECT origin, destination, scheduledDeparture AS leaves, arrivalDelay FROM flights
     WHERE tail = 'N7' AND date = '2024-11-03' ORDER BY departsAt`,
  ],
  'Airports near a point': [
    { latitude: 37.8, longitude: -122.27 },
    `SELECT code FROM (SELECT code, 111 * sqrt((latitude - 37.8) ^ 2 + (0.79 * (longitude + 122.27)) ^ 2) AS km FROM airports)
     WHERE km < 150 ORDER BY km`,
  ],
  "A period's routes": [
    { first: '2024-03', last: '2024-04' },
    `SELECT origin, destination, count(*) AS flights, avg(arrivalDelay) AS meanArrivalDelay FROM flights
     WHERE month <= '2024-04' GROUP BY ALL ORDER BY flights DESC, origin, destination LIMIT 10`,
  ],
  'Several datasets in one database': [
    {},
    "SELECT DISTINCT destination FROM flights WHERE origin = 'SFO' AND destination NOT IN ('OAK', 'PHX', 'HNL') ORDER BY 1",
  ],
  'The hubs of the latest month': [
    {},
    "SELECT code, pagerank, '2024-11' AS month FROM pagerank ORDER BY pagerank DESC, code LIMIT 10",
    { period: '2024-11' },
  ],
};

const nearly = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([name, value]) => [name, typeof value === 'number' ? expect.closeTo(value, 8) : value]),
  );

describe('on three months', () => {
  const [client, other] = [newDataset(), newDataset()];
  beforeAll(async () => {
    const files = ['2024-03', '2024-04', '2024-11'].map((month, at) => monthFile(month, at + 1));
    expect(await client.ingest(files)).toMatchObject({ ok: true });
    expect(await other.ingest(monthFile('2024-03', 9, CODES.slice(0, 4)))).toMatchObject({ ok: true });
  });

  it('leaves no recipe out', () => {
    expect([Object.keys(recipes), inLongTest.length]).toEqual([Object.keys(ANSWERS), 3]);
  });

  it.each(Object.entries(ANSWERS))('%s', async (heading, [parameters, sql, options]) => {
    const wanted = await client.sql(sql, [], options);
    expect(wanted).not.toEqual([]);
    const rows = await client.cypher(recipes[heading][0], { from: 'SFO', other: other.dataset, ...parameters });
    expect(rows).toEqual(wanted.map(nearly));
  });

  it('takes parameters on the command line', async () => {
    const params = ['code=SFO', 'n=2', 'text="2"', 'list=["a", 1]', 'zero=0728'].flatMap((each) => ['--param', each]);
    const statement =
      'MATCH (a:Airport {dataset: $dataset, code: $code}) RETURN a.state AS state, $n / 4 AS n, $text AS text, $list[0] AS item, $zero AS zero';
    expect(await cliRows(['cypher', statement, ...params, '--dataset', client.dataset])).toEqual([
      { state: 'CA', n: 0, text: '2', item: 'a', zero: '0728' },
    ]);
  });
});

it.skipIf(noSamples)('gives the known answers on three months made from real flights', async () => {
  const [client, text] = [newDataset(), readFileSync(sample('kaggle_2009_part.csv'), 'utf8')];
  const files = ['07', '08', '09'].map((month) =>
    textFile(`${month}.csv`, text.replace(/^2009-01/gm, `2009-${month}`)),
  );
  await client.ingest(files);
  const ask = (heading, parameters) => client.cypher(recipes[heading][0], { from: 'SFO', ...parameters });
  expect(await ask("An airport's routes", { from: 'ATL' })).toHaveLength(154);
  expect(await ask('The fewest hops', { to: 'BTV' })).toHaveLength(9);
  expect(new Set((await ask('The five shortest paths by distance', { to: 'BTV' })).map(({ path }) => path)).size).toBe(
    5,
  );
  expect(await ask('Connections on one day', { to: 'BOS', day: '2009-07-01' })).toHaveLength(166);
  expect(await ask('The scheduled length of a flight', { to: 'JFK' })).toMatchObject([
    { minutes: expect.closeTo(331, 0) },
  ]);
});
