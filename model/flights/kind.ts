import { ratio } from '../../util/arithmetic.ts';
import type { KindDescription } from '../kind-description.ts';
import { END_COUNTRY_FIELDS, END_FIELDS, END_STATE_FIELDS, type FieldType } from '../query/condition.ts';
import { type ColumnType, FLIGHT_COLUMNS, FLIGHT_FIELDS, type FlightColumn } from './columns.ts';

const METRES_PER_MILE = 1609.344;

const TYPES: Record<ColumnType, FieldType> = { DATE: 'date', VARCHAR: 'text', INTEGER: 'number', BOOLEAN: 'boolean' };

const FLIGHT_PROPERTIES: FlightColumn[] = [
  'date',
  'carrier',
  'flightNumber',
  'tail',
  'scheduledDeparture',
  'departureDelay',
  'scheduledArrival',
  'arrivalDelay',
  'distance',
  'cancelled',
  'diverted',
];

export const FLIGHTS: KindDescription<'flights'> = {
  name: 'flights',
  nodeLabel: 'Airport',
  edgeType: 'FLIGHT',
  node: 'airport',
  edge: 'flight',
  codesIgnoreCase: true,
  endsAreOptional: false,
  distanceFromMetres: (metres) => Math.round(metres / METRES_PER_MILE),
  wholeDistances: true,
  columns: FLIGHT_COLUMNS,
  readFields: FLIGHT_FIELDS,
  edgeProperties: Object.fromEntries(FLIGHT_PROPERTIES.map((column) => [column, FLIGHT_COLUMNS[column]])),
  edgeFields: {
    ...Object.fromEntries(
      Object.entries(FLIGHT_COLUMNS).map(([name, type]) => [name, { type: TYPES[type], needs: name }]),
    ),
    ...END_FIELDS,
    ...END_STATE_FIELDS,
    ...END_COUNTRY_FIELDS,
    month: { type: 'text' },
    weekday: { type: 'text', needs: 'date' },
    hour: { type: 'number', needs: 'scheduledDeparture' },
    delay: { type: 'number' },
    passengers: { type: 'number', needs: 'passengers' },
    seats: { type: 'number', needs: 'seats' },
  },
  synonyms: { delay: ['arrivalDelay', 'departureDelay'] },
  // A mean or a share of delays is over the flights that report one.
  routeMeasures: {
    meanDepartureDelay: {
      type: 'number',
      needs: 'departureDelay',
      meanOf: 'departureDelay',
      read: (route) => ratio(route.departureDelaySum, route.departureDelayCount),
    },
    meanArrivalDelay: {
      type: 'number',
      needs: 'arrivalDelay',
      meanOf: 'arrivalDelay',
      read: (route) => ratio(route.arrivalDelaySum, route.arrivalDelayCount),
    },
    onTimeShare: {
      type: 'number',
      needs: 'arrivalDelay',
      read: (route) => ratio(route.onTime, route.arrivalDelayCount),
    },
    cancelledShare: { type: 'number', needs: 'cancelled', read: (route) => ratio(route.cancelled, route.flights) },
    passengers: { type: 'number', needs: 'passengers', isOccasional: true, read: (route) => route.passengers },
    seats: { type: 'number', needs: 'seats', isOccasional: true, read: (route) => route.seats },
    loadFactor: {
      type: 'number',
      needs: 'seats',
      isOccasional: true,
      read: (route) => ratio(route.passengers, route.seats),
    },
  },
};
