import { DAY, midnightOf } from '../../../model/calendar/day.ts';
import type { FlightScans } from '../../../model/flights/scans.ts';
import { allOf, type Condition, type Operator } from '../../../model/query/condition.ts';
import type { Place } from '../../../model/network/network.ts';
import type { Row } from '../../../model/query/table.ts';
import { at } from '../../../util/at.ts';
import { minutesOf, type Clock } from './clock.ts';
import type { Leg } from './earliest-journey.ts';

/** A flight with its scheduled times in UTC. */
export interface TimedFlight extends Leg {
  flight: Row;
}

const FIELDS = [
  'date',
  'origin',
  'destination',
  'scheduledDeparture',
  'scheduledArrival',
  'carrier',
  'flightNumber',
  'departureDelay',
  'arrivalDelay',
  'cancelled',
  'diverted',
];

/** The flights of a span of dates that have both scheduled times. `clocks` has one for each airport. */
export async function readTimetable(
  scans: FlightScans,
  airports: readonly Place[],
  clocks: readonly Clock[],
  [first, last]: [string, string],
): Promise<TimedFlight[]> {
  const dated = (operator: Operator, other: string): Condition => ({
    kind: 'compare',
    field: { name: 'date', type: 'date' },
    operator,
    other,
  });
  const nodes = new Map<unknown, number>(airports.map(({ code }, node) => [code, node]));
  const timetable: TimedFlight[] = [];
  for await (const chunk of scans.list({ fields: FIELDS, where: allOf([dated('>=', first), dated('<=', last)]) })) {
    for (const flight of chunk) {
      const { scheduledDeparture, scheduledArrival } = flight;
      const [source, target] = [nodes.get(flight.origin), nodes.get(flight.destination)];
      if (source === undefined || target === undefined) continue;
      if (typeof scheduledDeparture !== 'number' || typeof scheduledArrival !== 'number') continue;
      const midnight = midnightOf(String(flight.date));
      const departs = at(clocks, source).toUtc(midnight + minutesOf(scheduledDeparture));
      const arrives = nextShowing(at(clocks, target), minutesOf(scheduledArrival), departs);
      timetable.push({ source, target, departs, arrives, flight });
    }
  }
  return timetable;
}

/** A file gives no date of arrival. No flight takes a day, so it lands when the destination's clock next shows that time. */
function nextShowing(clock: Clock, timeOfDay: number, after: number): number {
  const now = clock.toLocal(after);
  const local = now + ((((timeOfDay - now) % DAY) + DAY) % DAY);
  return Math.max(after, clock.toUtc(local));
}
