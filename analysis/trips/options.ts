// What the entries of the catalog share with the analyses that they load.
import { TRIPS } from '../../model/trips/kind.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';

export const WHERE_ON_TRIPS = whereParameter(
  "keep the trips that meet a condition, such as origin = '27' and minutes > 30",
);

export const parseTripFilter = filterParser(TRIPS.edgeFields);

export const TRIP_LISTING = ['start', 'bike', 'origin', 'destination', 'minutes', 'kilometres'];

export const DEMAND_KEYS = ['band', 'hour', 'weekday', 'weekend', 'weekday-hour'] as const;
