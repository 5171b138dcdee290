import type { Field, FieldType } from '../../../model/query/condition.ts';
import { FLIGHT_COLUMNS, type ColumnType } from '../../../model/flights/columns.ts';
import { suggest } from '../../../util/suggest.ts';

/** The columns that `--where` can name, with their types. */
export type Fields = Readonly<Record<string, FieldType>>;

const TYPES: Record<ColumnType, FieldType> = { DATE: 'date', VARCHAR: 'text', INTEGER: 'number', BOOLEAN: 'boolean' };

const ENDS: Fields = { origin: 'airport', destination: 'airport' };
const STATES: Fields = { originState: 'text', destinationState: 'text' };

export const FLIGHT_FIELDS: Fields = {
  ...Object.fromEntries(Object.entries(FLIGHT_COLUMNS).map(([name, type]) => [name, TYPES[type]])),
  ...ENDS,
  ...STATES,
  month: 'text',
  weekday: 'text',
  hour: 'number',
  delay: 'number',
};

export const TRIP_FIELDS: Fields = {
  date: 'date',
  start: 'text',
  seconds: 'number',
  minutes: 'number',
  kilometres: 'number',
  bike: 'text',
  ...ENDS,
  month: 'text',
  weekday: 'text',
  hour: 'number',
  band: 'text',
};

/** A condition is parsed before the dataset's kind is known, so where both kinds can be meant it may name either's. */
export const EDGE_FIELDS: Fields = { ...FLIGHT_FIELDS, ...TRIP_FIELDS };

export const ROUTE_FIELDS: Fields = {
  ...ENDS,
  flights: 'number',
  distance: 'number',
  distanceDerived: 'boolean',
  ...STATES,
  meanDepartureDelay: 'number',
  meanArrivalDelay: 'number',
  onTimeShare: 'number',
  cancelledShare: 'number',
};

export const AIRPORT_FIELDS: Fields = {
  code: 'airport',
  name: 'text',
  city: 'text',
  state: 'text',
  latitude: 'number',
  longitude: 'number',
};

/** GraphFrames' names, and what a route between stations counts. */
const ALIASES = new Map([
  ['id', 'code'],
  ['src', 'origin'],
  ['dst', 'destination'],
  ['trips', 'flights'],
]);

/** The field of a name in any case, or else the sentences that say why there is none. */
export function findField(fields: Fields, typed: string): Field | string {
  const wanted = ALIASES.get(typed.toLowerCase()) ?? typed.toLowerCase();
  const found = Object.entries(fields).find(([name]) => name.toLowerCase() === wanted);
  if (found) return { name: found[0], type: found[1] };
  const names = Object.keys(fields);
  return `There is no column ${typed}. ${suggest(typed, names, `The columns are ${names.join(', ')}.`)}`;
}
