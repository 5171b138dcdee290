import { rewrite, type Condition, type Field } from '../../model/condition.ts';
import { FLIGHT_COLUMNS } from '../../model/flight.ts';
import type { PeriodData } from '../../model/period-data.ts';
import { findAirport } from '../airport-lookup.ts';
import { at } from '../graph/digraph.ts';
import { delayColumn, requireColumns } from '../requirements.ts';

/** The clean column that a derived field cannot do without. */
const SOURCES = new Map([
  ['weekday', 'date'],
  ['hour', 'scheduledDeparture'],
  ['meanDepartureDelay', 'departureDelay'],
  ['meanArrivalDelay', 'arrivalDelay'],
  ['onTimeShare', 'arrivalDelay'],
  ['cancelledShare', 'cancelled'],
]);

/** The name under which a period has a flight's or a route's field. Throws when its files cannot give the field. */
export function availableField(data: PeriodData, asker: string, name: string): string {
  if (name === 'delay') return delayColumn(data, asker);
  const column = SOURCES.get(name) ?? name;
  if (column in FLIGHT_COLUMNS && column !== 'origin' && column !== 'destination')
    requireColumns(data, asker, [column]);
  return name;
}

/**
 * A condition as it applies to one period: its airports are known, and its columns have values.
 * A route has a distance even where the files have none.
 */
export async function fitCondition(
  data: PeriodData,
  condition: Condition | null,
  on: 'routes' | 'flights',
): Promise<Condition | null> {
  if (condition === null) return null;
  const { airports } = await data.network();
  const fitField = (field: Field): Field =>
    on === 'routes' && field.name === 'distance'
      ? field
      : { ...field, name: availableField(data, '--where', field.name) };
  return rewrite(condition, fitField, (value, { type }) =>
    type === 'airport' ? at(airports, findAirport(data, airports, String(value))).code : value,
  );
}
