import type { Condition } from '../../model/condition.ts';
import type { Parameter, Parameters } from '../analysis.ts';
import { FLIGHT_FIELDS, findField, TRIP_FIELDS, type Fields } from './fields.ts';
import { parseWhere } from './parse-where.ts';

export const WHERE_ON_FLIGHTS: Parameter = {
  name: 'where',
  description: "keep the flights that meet a condition, such as origin = 'DTW' and distance > 1000",
  type: 'text',
  placeholder: 'CONDITION',
};

export const WHERE_ON_TRIPS: Parameter = {
  ...WHERE_ON_FLIGHTS,
  description: "keep the trips that meet a condition, such as origin = '27' and minutes > 30",
};

export const parseFlightFilter = filterParser(FLIGHT_FIELDS);
export const parseTripFilter = filterParser(TRIP_FIELDS);

function filterParser(fields: Fields): (parameters: Parameters) => Condition | null {
  return ({ where }) => (where === undefined ? null : parseWhere(String(where), (name) => findField(fields, name)));
}
