import type { Condition } from '../../model/condition.ts';
import type { Parameter, Parameters } from '../analysis.ts';
import { FLIGHT_FIELDS, findField } from './fields.ts';
import { parseWhere } from './parse-where.ts';

export const WHERE_ON_FLIGHTS: Parameter = {
  name: 'where',
  description: "keep the flights that meet a condition, such as origin = 'DTW' and distance > 1000",
  type: 'text',
  placeholder: 'CONDITION',
};

export function parseFlightFilter({ where }: Parameters): Condition | null {
  return where === undefined ? null : parseWhere(String(where), (name) => findField(FLIGHT_FIELDS, name));
}
