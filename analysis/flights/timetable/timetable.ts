import type { FlightScans } from '../../../model/flights/scans.ts';
import type { Place } from '../../../model/network/network.ts';
import { allOf, type Condition, type Operator } from '../../../model/query/condition.ts';
import type { Row } from '../../../model/query/table.ts';
import type { Leg } from './earliest-journey.ts';

/** A flight with its scheduled times in UTC. */
export interface TimedFlight extends Leg {
  flight: Row;
}

const FIELDS = ['date', 'carrier', 'flightNumber', 'departureDelay', 'arrivalDelay', 'cancelled', 'diverted'];

/** The flights of a span of dates that have both scheduled times. Every airport has a time zone. */
export async function readTimetable(
  scans: FlightScans,
  airports: readonly Place[],
  [first, last]: [string, string],
): Promise<TimedFlight[]> {
  const dated = (operator: Operator, other: string): Condition => ({
    kind: 'compare',
    field: { name: 'date', type: 'date' },
    operator,
    other,
  });
  const nodes = new Map<unknown, number>(airports.map(({ code }, node) => [code, node]));
  const flights = await scans.timetable(FIELDS, allOf([dated('>=', first), dated('<=', last)]), airports);
  return flights.flatMap((flight) => {
    const [source, target] = [nodes.get(flight.origin), nodes.get(flight.destination)];
    if (source === undefined || target === undefined) return [];
    return { source, target, departs: Number(flight.departs), arrives: Number(flight.arrives), flight };
  });
}
