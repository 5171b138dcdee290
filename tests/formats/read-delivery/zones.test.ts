// Every clean time is that of the place's own clocks.
import { describe, expect, it } from 'vitest';
import { column, lines, read, refusal } from '../reading.ts';
import { parquet } from '../writers.ts';

const MONTREAL = '1,45.5088,-73.554,2,45.5231,-73.5817';
const PLACED = 'start_station_id,start_lat,start_lng,end_station_id,end_lat,end_lng';
const placed = (header, ...rows) => lines(`${header},${PLACED}`, ...rows.map((row) => `${row},${MONTREAL}`));
const unplaced = (header, ...rows) =>
  lines(`${header},start_station_id,end_station_id`, ...rows.map((row) => `${row},1,2`));
const tripsOf = ({ rows, months }) => [
  months.map(({ month }) => month).join(),
  ...rows.map(({ start, seconds }) => `${start} ${seconds}`),
];

describe('a trip on the evening of 30 June in Montreal', () => {
  const expected = ['2024-06', '2024-06-30 22:07:00 600'];

  it.each([
    ['started_at,ended_at', '1719799620,1719800220'],
    ['start_time_ms,end_time_ms', '1719799620000,1719800220000'],
    ['started_at,ended_at', '2024-07-01T02:07:00Z,2024-07-01T02:17:00.000Z'],
    ['started_at,ended_at', '2024-07-01 04:07:00+02:00,2024-06-30 22:17:00-04'],
    ['start_time_utc,end_time_utc', '2024-07-01 02:07,2024-07-01 02:17'],
    ['start_date,start_time (UTC),end_time (UTC)', '2024-07-01,02:07,02:17'],
  ])('stays there when %s has %s', async (header, row) => {
    expect(tripsOf(await read(placed(header, row)))).toEqual(expected);
  });

  it('stays there in a Parquet file of instants', async () => {
    const table =
      await parquet(`SELECT TIMESTAMPTZ '2024-07-01 02:07:00+00' AS started_at, started_at + to_seconds(600) AS ended_at,
      1 AS start_station_id, 2 AS end_station_id, 45.5 AS start_lat, -73.55 AS start_lng`);
    expect(tripsOf(await read(table))).toEqual(expected);
  });

  it('needs --place-zone where no position is known', async () => {
    const text = unplaced('started_at,ended_at', '2024-07-01T02:07:00Z,2024-07-01T02:17:00Z');
    expect(await refusal(text)).toMatch(/time zone of its stations is not known.*--place-zone.*--times-in local/);
    expect(tripsOf(await read(text, { placeZone: 'America/Toronto' }))).toEqual(expected);
    expect(tripsOf(await read(text, { timesIn: 'local' }))).toEqual(['2024-07', '2024-07-01 02:07:00 600']);
  });

  it('needs --times-in where a column of offsets stands beside it', async () => {
    const text = placed('started_at,ended_at,utc_offset', '2024-07-01 02:07:00,2024-07-01 02:17:00,-4');
    expect(await refusal(text)).toMatch(/utc_offset holds offsets.*--times-in UTC/);
    expect(tripsOf(await read(text, { timesIn: 'UTC' }))).toEqual(expected);
  });
});

it.each([
  [unplaced, '2024-03-10T01:50:00-05:00,2024-03-10T03:05:00-04:00'],
  [placed, '2024-03-10 01:50:00,2024-03-10 03:05:00'],
  [placed, '2024-11-03 01:50:00,2024-11-03 01:05:00'],
  [placed, '2024-11-03 01:20:00,2024-11-03 01:35:00'],
  [placed, '2024-03-10 03:50:00,2024-03-10 04:05:00'],
])('a trip near a change of the clocks takes 15 minutes: %#', async (table, row) => {
  const reading = await read(table('started_at,ended_at', row));
  expect(reading.rows).toMatchObject([{ start: row.slice(0, 19).replace('T', ' '), seconds: 900 }]);
});

it('takes the unit of a duration from the mean of times that are rounded to the hour', async () => {
  const rows = Array.from(
    { length: 12 },
    (_, at) => `2021-07-01 07:00:00,2021-07-01 0${at % 6 ? 7 : 8}:00:00,${at % 2 ? 360 : 840}`,
  );
  expect(column(await read(unplaced('start_time,end_time,Duration', ...rows)), 'seconds').slice(0, 2)).toEqual([
    840, 360,
  ]);
});

describe('flights', () => {
  it("have each airport's own time, and the day of their origin", async () => {
    const text = lines(
      'origin,dest,scheduled_departure_utc,scheduled_arrival_utc',
      'SEA,JFK,2023-06-01T05:15:00,2023-06-01T10:40:00',
    );
    expect((await read(text)).rows).toMatchObject([
      { date: '2023-05-31', scheduledDeparture: 2215, scheduledArrival: 640 },
    ]);
  });

  it('keep a date that is only stamped with midnight', async () => {
    for (const stamp of ['2024-01-01T00:00:00Z', '2024-01-01T05:00:00Z', '1704067200000']) {
      expect(column(await read(lines('date,origin,dest', `${stamp},LAX,JFK`)), 'date')).toEqual(['2024-01-01']);
    }
  });

  it('take local times where a file has both', async () => {
    const reading = await read(lines('date,origin,dest,sched_dep_utc,sched_dep_local', '2024-01-05,SEA,JFK,1415,0615'));
    expect(column(reading, 'scheduledDeparture')).toEqual([615]);
  });

  it('are refused where an airport has no known zone', async () => {
    expect(await refusal(lines('origin,dest,scheduled_departure', 'Q9Q,JFK,2024-01-05T14:15:00Z'))).toContain(
      'the airport "Q9Q"',
    );
  });
});

it('says so when a spreadsheet has cut the times down', async () => {
  const message = await refusal(unplaced('started_at,ended_at', '10:07.0,20:41.0'));
  expect(message).toMatch(/^(?!.*--month).*started_at has only minutes and seconds/);
});
