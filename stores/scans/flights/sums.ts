// The SQL of each sum of flights. Routes, carriers and groups of delays all add these up.
import {
  ARRIVAL_COLUMNS,
  ARRIVAL_DELAY,
  isInMonths,
  MINUTES_LATE,
  onTimeSql,
  SCHEDULED_PASSENGER_CLASSES,
} from '../../../model/flights/measures.ts';
import type { RouteSums } from '../../../model/network/network.ts';
import { ROW_WEIGHT } from '../../../model/records/clean-files.ts';
import { sqlText } from '../../../util/sql.ts';
import type { Edges } from '../edges-sql.ts';

const HAS_BOTH = 'FILTER (passengers IS NOT NULL AND seats IS NOT NULL)';

const known = (value: string): string => `nullif(count(${value}), 0)`;

/** Each is null where no row gives what it needs. */
export function sumsSql({ files }: Edges): Record<keyof RouteSums, string> {
  const months = files.filter(({ columns }) => ARRIVAL_COLUMNS.some((name) => columns.includes(name)));
  const onTime = onTimeSql(months.length === files.length ? 'true' : isInMonths(months.map(({ month }) => month)));
  return {
    cancelled: 'sum(cancelled::INTEGER)',
    cancelledKnown: known('cancelled'),
    diverted: 'sum(diverted::INTEGER)',
    totalDistance: `sum(distance::BIGINT * ${ROW_WEIGHT})`,
    departureDelaySum: 'sum(departureDelay)',
    departureDelayCount: known('departureDelay'),
    arrivalDelaySum: `sum(${ARRIVAL_DELAY})`,
    arrivalDelayCount: known(ARRIVAL_DELAY),
    departureMinutesLateSum: 'sum(departureMinutesLate)',
    departureMinutesLateCount: known('departureMinutesLate'),
    arrivalMinutesLateSum: `sum(${MINUTES_LATE})`,
    arrivalMinutesLateCount: known(MINUTES_LATE),
    onTime: `if(count(${ARRIVAL_DELAY}) + count(${MINUTES_LATE}) > 0, sum((${onTime})::INTEGER), NULL)`,
    operations: known(onTime),
    passengers: 'sum(passengers)',
    seats: 'sum(seats)',
    seatedPassengers: `sum(passengers) ${HAS_BOTH}`,
    offeredSeats: `sum(seats) ${HAS_BOTH}`,
    passengerMiles: `sum(passengers::BIGINT * distance) ${HAS_BOTH}`,
    seatMiles: `sum(seats::BIGINT * distance) ${HAS_BOTH}`,
    otherService: `sum((serviceClass NOT IN (${SCHEDULED_PASSENGER_CLASSES.map(sqlText).join(', ')}))::INTEGER * ${ROW_WEIGHT})`,
  };
}
