import { type KindName, KIND_NAMES, KINDS } from '../../../model/kinds.ts';
import type { Fields } from '../../../model/query/fields.ts';
import type { Pattern } from '../../../model/query/pattern.ts';
import type { ParameterValues } from '../../running/analysis.ts';
import { chosen } from '../../running/parameters.ts';
import { EDGE_FIELDS, findField, ROUTE_FIELDS, PLACE_FIELDS } from '../where/fields.ts';
import { parseWhere, type Scope } from '../where/parse-where.ts';
import type { Motif } from './matcher.ts';
import { parsePattern } from './parse-pattern.ts';

export const EDGES = ['routes', ...KIND_NAMES] as const;

export function parseMotif({ pattern: text, where, on, distinct }: ParameterValues): Motif {
  const pattern = parsePattern(String(text));
  return {
    pattern,
    distinct: distinct === true,
    where: where === undefined ? null : parseWhere(String(where), patternScope(pattern, chosen(on, EDGES))),
  };
}

/** The columns of a pattern's places and edges. A place's name alone stands for its code. */
function patternScope({ names, vertices }: Pattern, on: 'routes' | KindName): Scope {
  return (typed) => {
    const [of = '', column] = typed.split('.');
    if (!names.includes(of)) {
      const starts = names.map((name) => `"${name}."`).join(', ');
      return { problem: `The pattern has no name ${of}. Start a column with one of ${starts}` };
    }
    const isPlace = vertices.includes(of);
    if (!isPlace && column === undefined) {
      return { problem: `${of} is an edge. Name one of its columns, such as ${of}.distance.` };
    }
    const found = findField(isPlace ? PLACE_FIELDS : on === 'routes' ? ROUTE_FIELDS : EDGE_FIELDS, column ?? 'code');
    if ('field' in found) return { field: { ...found.field, of } };
    const other = isPlace ? undefined : EDGES.find((edges) => 'field' in findField(fieldsOn(edges), column ?? ''));
    if (other === undefined) return found;
    return { problem: `${typed} is a column of ${other}, and these edges are ${on}. Use --on ${other}.` };
  };
}

function fieldsOn(edges: 'routes' | KindName): Fields {
  return edges === 'routes' ? ROUTE_FIELDS : KINDS[edges].edgeFields;
}
