import { rewrite, type Condition, type Field } from '../../../model/query/condition.ts';
import { UnsupportedError } from '../../../model/errors.ts';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import type { PeriodData } from '../../../model/query/period-data.ts';
import { findPlace } from '../../running/find-place.ts';
import { at } from '../../algorithms/digraph.ts';
import { delayColumn, requireColumns } from '../../running/requirements.ts';
import { FLIGHT_FIELDS, TRIP_FIELDS } from './fields.ts';

/** The clean column that a derived field cannot do without. */
const FLIGHT_SOURCES = new Map([
  ['weekday', 'date'],
  ['hour', 'scheduledDeparture'],
  ['meanDepartureDelay', 'departureDelay'],
  ['meanArrivalDelay', 'arrivalDelay'],
  ['onTimeShare', 'arrivalDelay'],
  ['cancelledShare', 'cancelled'],
]);

const TRIP_SOURCES = new Map([
  ['bike', 'bike'],
  ['seconds', 'seconds'],
  ['minutes', 'seconds'],
  ...['date', 'start', 'weekday', 'hour', 'band'].map((name) => [name, 'start'] as const),
]);

/** The name under which a period has a field of an edge or a route. Throws when its files cannot give the field. */
export function availableField(data: PeriodData, asker: string, name: string): string {
  const trips = data.kind === 'trips';
  if (trips && name === 'distance') return 'kilometres';
  const [ofTrips, ofFlights] = [name in TRIP_FIELDS, name in FLIGHT_FIELDS || FLIGHT_SOURCES.has(name)];
  if (ofTrips !== ofFlights && ofTrips !== trips) {
    throw new UnsupportedError(
      `${asker} needs ${name}, which only ${trips ? 'flights' : 'trips'} have, and this dataset holds ${data.kind}. Choose another with --dataset.`,
    );
  }
  if (name === 'delay') return delayColumn(data, asker);
  const own = name in FLIGHT_COLUMNS && name !== 'origin' && name !== 'destination' ? name : undefined;
  const column = trips ? TRIP_SOURCES.get(name) : (FLIGHT_SOURCES.get(name) ?? own);
  if (column !== undefined) requireColumns(data, asker, [column]);
  return name;
}

/**
 * A condition as it applies to one period: its airports are known, and its columns have values.
 * A route has a distance even where the files have none.
 */
export async function fitCondition(
  data: PeriodData,
  condition: Condition | null,
  on: 'routes' | 'edges',
): Promise<Condition | null> {
  if (condition === null) return null;
  const { places } = await data.network();
  const fitField = (field: Field): Field =>
    on === 'routes' && field.name === 'distance'
      ? field
      : { ...field, name: availableField(data, '--where', field.name) };
  return rewrite(condition, fitField, (value, { type }) =>
    type === 'airport' ? at(places, findPlace(data, places, String(value))).code : value,
  );
}
