import { expect, it } from 'vitest';
import { joinMonths } from '../../formats/join-months.ts';
import { joinQuality } from '../../model/records/join-records.ts';
import { deliver, file, flightsIn, lines, newFolder, sql } from './reading.ts';

const join = (pieces, turns = [0, 1]) =>
  joinMonths(
    'flights',
    pieces.map((piece, at) => ({ ...piece, turn: turns[at] })),
    { scratch: newFolder() },
  );

it('joins pieces to what their files give when they are read together, and reads a file twice if it is named twice', async () => {
  const parts = [
    file(lines('date,origin,dest,arr_delay', '2024-01-01,ORD,SFO,5', '2024-01-01,ORD,LAX,soon'), 'a.csv'),
    file(lines('date,origin,dest,carrier,seats', '2024-01-02,SFO,ORD,UA,180'), 'b.csv'),
  ];
  const readings = await Promise.all([parts, [parts[0]], [parts[1]]].map((own) => deliver(own, { maxRejects: 50 })));
  const [together, ...pieces] = readings.map(({ months }) => months[0]);
  const rowsOf = (month) => sql(`FROM ${flightsIn(month)}`);
  const joined = await join(pieces);
  expect(await rowsOf(joined)).toEqual(await rowsOf(together));
  const [values] = await sql(`SELECT count(COLUMNS(*))::INTEGER FROM ${flightsIn(joined)}`);
  expect(joinQuality(pieces, joined.rows, values)).toEqual(together.quality);
  expect((await join([pieces[1], pieces[1]])).rows).toBe(2);
});

it.each([
  [
    [0, 1],
    [1, 20, 30],
  ],
  [
    [1, 0],
    [1, 2, 30],
  ],
])('lets the piece of the later turn stand, when the turns are %j', async (turns, delays) => {
  const pieceOf = async (...rows) =>
    (
      await deliver([
        file(
          lines(
            'date,carrier,flight,origin,dest,arr_delay',
            ...rows.map(([n, delay]) => `2024-01-05,AA,${n},ORD,SFO,${delay}`),
          ),
        ),
      ])
    ).months[0];
  const joined = await join([await pieceOf([1, 1], [2, 2]), await pieceOf([2, 20], [3, 30])], turns);
  expect(joined).toMatchObject({ rows: 3, repeated: 1 });
  expect((await sql(`FROM ${flightsIn(joined)}`)).map((row) => row.arrivalDelay)).toEqual(delays);
});
