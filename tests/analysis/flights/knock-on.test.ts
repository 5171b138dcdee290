import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import { closePeriods, periodOfFlights } from '../../stores/scans/parquet.ts';
import { forAll, someFlights, sum } from '../arbitrary.ts';
import { answer } from '../period.ts';

const columns = new Set(Object.keys(FLIGHT_COLUMNS));

test('knock-on delay is that of following each aircraft', () => {
  const fields = {
    tail: fc.constantFrom('N1', 'N1', 'N2', 'UNKNOW', null),
    minutes: fc.constantFrom(-30, 60, 150, 400),
    cancelled: fc.constantFrom(false, false, false, true),
    diverted: fc.constantFrom(false, false, false, true),
  };
  const departs = ({ date, scheduledDeparture }) =>
    Date.parse(date) / 60_000 + Math.floor(scheduledDeparture / 100) * 60 + (scheduledDeparture % 100);
  const labelOf = (time) => Math.floor((time % 1440) / 60) * 100 + (time % 60);
  return forAll(8, [someFlights(2, 80, fields)], async (drawn) => {
    const flights = drawn
      .filter((flight) => drawn.find((other) => departs(other) === departs(flight)) === flight)
      .map((flight) => ({ ...flight, scheduledArrival: labelOf(departs(flight) + flight.minutes) }));
    const flown = flights
      .filter(({ tail, cancelled }) => /^N\d/.test(tail) && !cancelled)
      .sort((a, b) => departs(a) - departs(b));
    const turns = flown.flatMap((leg, index) => {
      const before = flown.slice(0, index).findLast(({ tail }) => tail === leg.tail);
      if (before?.destination !== leg.origin || departs(leg) - departs(before) >= 1440) return [];
      if (before.diverted || before.arrivalDelay === null || leg.departureDelay === null) return [];
      const slack = Math.max(0, departs(leg) - departs(before) - before.minutes - 60);
      return [
        {
          airport: leg.origin,
          carrier: leg.carrier,
          inherited: Math.max(0, Math.min(leg.departureDelay, before.arrivalDelay - slack)),
        },
      ];
    });
    const data = await periodOfFlights(flights, { columns });
    for (const by of ['airport', 'carrier']) {
      const { rows, notes } = await answer(data, 'knock-on', { by });
      expect(notes[0]).toMatch(/^Method/);
      expect(sum(rows.map((row) => row.turnarounds))).toBe(turns.length);
      for (const row of rows) {
        const minutes = turns.filter((turn) => turn[by] === row.key).map((turn) => turn.inherited);
        expect(row).toMatchObject({
          inheritedMinutes: sum(minutes),
          turnarounds: minutes.length,
          delayedTurnarounds: minutes.filter(Boolean).length,
        });
      }
    }
    closePeriods();
  });
});
