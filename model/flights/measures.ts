// The one definition of each figure that is made from the sums of some flights, be they a route's, a carrier's or a period's.
// Each ratio takes both its parts from the rows that have both. stores/scans/flights/sums.ts has the sums.
import { ratio } from '../../util/arithmetic.ts';
import type { RouteMeasure } from '../kind-description.ts';
import type { RouteSums } from '../network/network.ts';

/** The columns that say how late a flight arrived. A month has one of them, or neither. */
export const ARRIVAL_COLUMNS = ['arrivalDelay', 'arrivalMinutesLate'];

/** T-100's classes of scheduled passenger service. Today's files have only F. */
export const SCHEDULED_PASSENGER_CLASSES = ['A', 'C', 'E', 'F'];

function mean(column: `${'departure' | 'arrival'}${'Delay' | 'MinutesLate'}`, isOccasional = false): RouteMeasure {
  const [sum, count] = [`${column}Sum`, `${column}Count`] as const;
  return { type: 'number', needs: column, meanOf: column, isOccasional, read: (sums) => ratio(sums[sum], sums[count]) };
}

const occasional = (needs: string, read: RouteMeasure['read']): RouteMeasure => ({
  type: 'number',
  needs,
  isOccasional: true,
  read,
});

export const FLIGHT_MEASURES = {
  meanDepartureDelay: mean('departureDelay'),
  meanArrivalDelay: mean('arrivalDelay'),
  // BTS's rule: a flight that was cancelled or diverted was not on time.
  onTimeShare: { type: 'number', needs: ARRIVAL_COLUMNS, read: (sums) => ratio(sums.onTime ?? 0, sums.operations) },
  cancelledShare: { type: 'number', needs: 'cancelled', read: (sums) => ratio(sums.cancelled, sums.cancelledKnown) },
  passengers: occasional('passengers', (sums) => sums.passengers),
  seats: occasional('seats', (sums) => sums.seats),
  // BTS's figure is passenger-miles over seat-miles. Without distances, every flight weighs the same.
  loadFactor: occasional(
    'seats',
    (sums) => ratio(sums.passengerMiles, sums.seatMiles) ?? ratio(sums.seatedPassengers, sums.offeredSeats),
  ),
  meanDepartureMinutesLate: mean('departureMinutesLate', true),
  meanArrivalMinutesLate: mean('arrivalMinutesLate', true),
} satisfies Record<string, RouteMeasure>;

/** The measures among a result's columns. */
export function measuresOf(sums: RouteSums, columns: readonly string[]): Record<string, number | null> {
  const measures = Object.entries(FLIGHT_MEASURES).filter(([name]) => columns.includes(name));
  return Object.fromEntries(measures.map(([name, { read }]) => [name, read(sums)]));
}
