// A delivery with more tables than are kept apart.
import { expect, it } from 'vitest';
import { file, lines, read } from '../reading.ts';

const NUMBERS = Array.from({ length: 40 }, (_, number) => number);
const FLIGHTS = 'FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST';
const TRIPS = 'started_at,ended_at,start_station_id,start_station_name,end_station_id';
const flight = (number) => `2024-0${1 + (number % 2)}-05,AA,${number},ATL,ORD`;
const trip = (number) => `2024-01-05 08:00:${10 + number},2024-01-05 09:00:00,S${number},Stop ${number},S0`;
const contentOf = ({ months }) => months.map(({ month, content, places, days }) => ({ month, content, places, days }));

it.each([
  [FLIGHTS, flight],
  [TRIPS, trip],
])('reads forty files of %s as it reads their rows in one', async (header, row) => {
  const files = NUMBERS.map((number) => file(lines(header, row(number)), `piece-${number}.csv`));
  const [many, one] = [
    await read([...files, file(lines(header, row(38)))]),
    await read(lines(header, ...NUMBERS.map(row))),
  ];
  expect(many.report).toMatchObject({ accepted: 40, repeated: 1 });
  expect([many.rows, contentOf(many)]).toEqual([one.rows, contentOf(one)]);
});

it('counts a flight of two late files once', async () => {
  const files = NUMBERS.map((number) => file(lines(FLIGHTS, flight(2 * number)), `piece-${number}.csv`));
  const { months, guesses } = await read([...files, file(lines(FLIGHTS, flight(70), flight(500)), 'again.csv')]);
  expect([months[0].flights, guesses]).toEqual([
    41,
    expect.stringContaining('1 flight of 2024-01 came again in again.csv'),
  ]);
});
