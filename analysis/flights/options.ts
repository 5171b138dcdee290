// What the entries of the catalog share with the analyses that they load.
import { FLIGHTS } from '../../model/flights/kind.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';

export const WHERE_ON_FLIGHTS = whereParameter(
  "keep the flights that meet a condition, such as origin = 'DTW' and distance > 1000",
);

export const parseFlightFilter = filterParser(FLIGHTS.edgeFields);

export const FLIGHT_LISTING = [
  'date',
  'carrier',
  'flightNumber',
  'tail',
  'origin',
  'destination',
  'originState',
  'destinationState',
  'departureDelay',
  'arrivalDelay',
  'distance',
  'cancelled',
  'scheduledDeparture',
];

export const DELAY_KEYS = [
  'airport',
  'state',
  'destination',
  'destination-state',
  'carrier',
  'route',
  'hour',
  'weekday',
  'weekday-hour',
  'month',
] as const;
