import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closePeriods, periodOfFlights } from '../../stores/scans/parquet.ts';
import { codesOf, forAll, simplePaths, someFlights } from '../arbitrary.ts';
import { answer, ask } from '../period.ts';

/** Hours from UTC in winter. */
const ZONES = {
  AAA: ['America/New_York', -5],
  BBB: ['America/Los_Angeles', -8],
  CCC: ['Pacific/Honolulu', -10],
  DDD: ['Pacific/Guam', 10],
  EEE: ['America/Chicago', -6],
};
const details = Object.fromEntries(Object.entries(ZONES).map(([code, [timeZone]]) => [code, { timeZone }]));
const utcOf = (code, date, label) =>
  Date.parse(date) / 60_000 + Math.floor(label / 100) * 60 + (label % 100) - ZONES[code][1] * 60;
const localOf = (code, utc) =>
  new Date((utc + ZONES[code][1] * 60) * 60_000).toISOString().slice(0, 16).replace('T', ' ');

test('the journey is the best of all that brute force finds', async () => {
  const legCounts = new Set();
  await forAll(
    40,
    [someFlights(5, 30, { minutes: fc.constantFrom(30, 90, 300, 720) }), fc.constantFrom(0, 45, 60)],
    async (drawn, connection) => {
      const flights = drawn.map((flight) => {
        const departs = utcOf(flight.origin, flight.date, flight.scheduledDeparture);
        const arrives = departs + flight.minutes;
        return {
          ...flight,
          departs,
          arrives,
          scheduledArrival: Number(localOf(flight.destination, arrives).slice(11).replace(':', '')),
        };
      });
      const data = await periodOfFlights(flights, { details, months: ['2024-01', '2024-02'] });
      const [from, ...others] = codesOf(flights);
      const start = utcOf(from, '2024-01-30', 930);
      const possible = simplePaths(flights, from).filter((legs) =>
        legs.every((leg, index) => leg.departs >= (index === 0 ? start : legs[index - 1].arrives + connection)),
      );
      const merits = (legs) => [legs.at(-1).arrives, legs.length, -legs[0].departs];
      for (const to of others) {
        const ways = possible.filter((legs) => legs.at(-1)?.destination === to);
        const [best] = ways.map(merits).sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
        const { rows, notes } = await answer(data, 'itinerary', {
          from,
          to,
          date: '2024-01-30',
          after: '9:30',
          connection,
        });
        legCounts.add(rows.length);
        if (!best) {
          expect([rows, notes[0]]).toEqual([[], expect.stringMatching(`No itinerary leads from ${from} to ${to}`)]);
          continue;
        }
        const legs = rows.map((row) => flights[row.flightNumber - 1]);
        expect(ways).toContainEqual(legs);
        expect(merits(legs)).toEqual(best);
        expect(rows).toMatchObject(
          legs.map((leg) => ({
            departs: localOf(leg.origin, leg.departs),
            arrives: localOf(leg.destination, leg.arrives),
          })),
        );
      }
      closePeriods();
    },
  );
  expect([...legCounts]).toEqual(expect.arrayContaining([0, 1, 2, 3]));
});

describe('a night flight as the clocks go forward', () => {
  const first = {
    date: '2024-03-09',
    origin: 'BBB',
    destination: 'EEE',
    scheduledDeparture: 2300,
    scheduledArrival: 600,
    departureDelay: 0,
    arrivalDelay: 0,
    cancelled: false,
  };
  const second = {
    ...first,
    date: '2024-03-10',
    origin: 'EEE',
    destination: 'AAA',
    scheduledDeparture: 700,
    scheduledArrival: 1000,
  };
  const question = { from: 'BBB', to: 'AAA', date: '2024-03-09' };

  test.each([
    [{}, {}, 'On the day it held.'],
    [{ arrivalDelay: 30 }, {}, 'On the day it broke at leg 2: only 30 minutes to connect.'],
    [{ arrivalDelay: 90 }, { departureDelay: 75 }, 'On the day it held.'],
    [{ arrivalDelay: 61 }, {}, 'On the day it broke at leg 2: left 1 minute before the leg before arrived.'],
    [{ cancelled: true }, {}, 'On the day it broke at leg 1: cancelled.'],
    [{ arrivalDelay: null }, {}, 'The files do not tell whether it held on the day.'],
  ])('with %o and %o', async (one, two, verdict) => {
    const data = await periodOfFlights(
      [
        { ...first, ...one },
        { ...second, ...two },
      ],
      { details },
    );
    expect((await answer(data, 'itinerary', question)).notes).toEqual([
      `Times are local. The journey takes 7 h 0 min. ${verdict}`,
    ]);
  });

  test.each([
    [{ date: '2024-04-01' }, /outside the period, 2024-03/],
    [{ date: '3/9/2024' }, /Write a date as YYYY-MM-DD/],
    [{ after: '25:00' }, /from 00:00 to 23:59/],
    [{ to: 'BBB' }, /the same airport/],
  ])('refuses %o', async (change, message) => {
    await expect(ask(await periodOfFlights([first, second]), 'itinerary', { ...question, ...change })).rejects.toThrow(
      message,
    );
  });
});
