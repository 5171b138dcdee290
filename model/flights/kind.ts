import type { KindDescription } from '../kind-description.ts';
import { END_COUNTRY_FIELDS, END_FIELDS, END_STATE_FIELDS, type FieldType } from '../query/condition.ts';
import {
  BTS_SPARES,
  type ColumnType,
  FLIGHT_COLUMNS,
  FLIGHT_FIELDS,
  FLIGHT_MEANINGS,
  type FlightColumn,
} from './columns.ts';
import { FLIGHT_MEASURES, OUTCOMES } from './measures.ts';
import { ZONED_TIMES } from './zoned-times.ts';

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
  endsAreOptional: false,
  distanceFromMetres: (metres) => Math.round(metres / METRES_PER_MILE),
  wholeDistances: true,
  columns: FLIGHT_COLUMNS,
  meanings: FLIGHT_MEANINGS,
  identity: {
    key: ['date', 'carrier', 'flightNumber', 'origin', 'destination'],
    also: ['scheduledDeparture'],
    operator: 'carrier',
  },
  spares: { documented: BTS_SPARES },
  derivedTables: { outcomes: OUTCOMES },
  zonedTimes: ZONED_TIMES,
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
    year: { type: 'number' },
    weekday: { type: 'text', needs: 'date' },
    hour: { type: 'number', needs: 'scheduledDeparture' },
    delay: { type: 'number' },
    passengers: { type: 'number', needs: 'passengers' },
    seats: { type: 'number', needs: 'seats' },
  },
  synonyms: { delay: ['arrivalDelay', 'departureDelay', 'arrivalMinutesLate', 'departureMinutesLate'] },
  routeMeasures: FLIGHT_MEASURES,
};
