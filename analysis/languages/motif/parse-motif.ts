import type { KindName } from '../../../model/kinds.ts';
import type { Pattern } from '../../../model/query/pattern.ts';
import type { Parameters } from '../../running/analysis.ts';
import { chosen } from '../../running/parameters.ts';
import { AIRPORT_FIELDS, EDGE_FIELDS, findField, FLIGHT_FIELDS, ROUTE_FIELDS } from '../where/fields.ts';
import { parseWhere, type Scope } from '../where/parse-where.ts';
import type { Motif } from './matcher.ts';
import { parsePattern } from './parse-pattern.ts';

export const EDGES = ['routes', 'flights', 'trips'] as const;

export function parseMotif({ pattern: text, where, on, distinct }: Parameters): Motif {
  const pattern = parsePattern(String(text));
  return {
    pattern,
    distinct: distinct === true,
    where: where === undefined ? null : parseWhere(String(where), patternScope(pattern, chosen(on, EDGES))),
  };
}

/** The columns of a pattern's airports and edges. An airport's name alone stands for its code. */
function patternScope({ names, vertices }: Pattern, on: 'routes' | KindName): Scope {
  return (typed) => {
    const [of = '', column] = typed.split('.');
    if (!names.includes(of)) {
      return `The pattern has no name ${of}. Start a column with one of ${names.map((name) => `"${name}."`).join(', ')}`;
    }
    const isAirport = vertices.includes(of);
    if (!isAirport && column === undefined) return `${of} is an edge. Name one of its columns, such as ${of}.distance.`;
    const [edgeFields, otherFields] = on === 'routes' ? [ROUTE_FIELDS, EDGE_FIELDS] : [EDGE_FIELDS, ROUTE_FIELDS];
    const field = findField(isAirport ? AIRPORT_FIELDS : edgeFields, column ?? 'code');
    if (typeof field !== 'string') return { ...field, of };
    if (isAirport || typeof findField(otherFields, column ?? '') === 'string') return field;
    const single = typeof findField(FLIGHT_FIELDS, column ?? '') === 'string' ? 'trips' : 'flights';
    const other = on === 'routes' ? single : 'routes';
    return `${typed} is a column of ${other}, and these edges are ${on}. Use --on ${other}.`;
  };
}
