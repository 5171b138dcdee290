// The columns that the results of several analyses have.
import { key, measure, orNull } from '../../model/query/columns.ts';

export const CODE = { code: key('place', 'Code') };
export const NAME = { name: orNull(key('text', 'Name')) };
export const NAME_AND_CITY = { ...NAME, city: orNull(key('text', 'City')) };
export const POSITION = { latitude: orNull(key('number', 'Latitude')), longitude: orNull(key('number', 'Longitude')) };
export const ENDS = { origin: key('stop', 'Origin'), destination: key('stop', 'Destination') };
export const TRAFFIC = { departures: measure('integer', 'Departures'), arrivals: measure('integer', 'Arrivals') };
