import { KIND_NAMES, type KindName, KINDS } from '../../../model/kinds.ts';
import type { ParameterValues } from '../../../model/query/analysis.ts';
import type { Fields } from '../../../model/query/condition.ts';
import type { Pattern } from '../../../model/query/scans.ts';
import { chosen } from '../../running/parameters.ts';
import { Cursor } from '../cursor.ts';
import { EDGE_FIELDS, findField, PLACE_FIELDS, ROUTE_FIELDS } from '../where/fields.ts';
import { parseWhere, type Scope } from '../where/parse-where.ts';
import type { Motif } from './matcher.ts';

export const EDGES = ['routes', ...KIND_NAMES] as const;

export function parseMotif({ pattern: text, where, on, distinct }: ParameterValues, addedFields: Fields): Motif {
  const pattern = parsePattern(String(text));
  return {
    pattern,
    distinct: distinct === true,
    where:
      where === undefined ? null : parseWhere(String(where), patternScope(pattern, chosen(on, EDGES), addedFields)),
  };
}

/** The columns of a pattern's places and edges. A place's name alone stands for its code. */
function patternScope({ names, vertices }: Pattern, on: 'routes' | KindName, addedFields: Fields): Scope {
  return (typed) => {
    const [, of = '', column] = /^([^.]*)(?:\.(.*))?$/s.exec(typed) ?? [];
    if (!names.includes(of)) {
      const starts = names.map((name) => `"${name}."`).join(', ');
      return { problem: `The pattern has no name ${of}. Start a column with one of ${starts}` };
    }
    const isPlace = vertices.includes(of);
    if (!isPlace && column === undefined) {
      return { problem: `${of} is an edge. Name one of its columns, such as ${of}.distance.` };
    }
    const fields = isPlace ? PLACE_FIELDS : on === 'routes' ? ROUTE_FIELDS : { ...EDGE_FIELDS, ...addedFields };
    const found = findField(fields, column ?? 'code');
    if ('field' in found) return { ...found, field: { ...found.field, of } };
    const other = isPlace ? undefined : EDGES.find((edges) => 'field' in findField(fieldsOn(edges), column ?? ''));
    // A dataset adds fields only to single flights or trips.
    if (other === undefined) return { ...found, isUnknown: !isPlace && on !== 'routes' };
    return { problem: `${typed} is a column of ${other}, and these edges are ${on}. Use --on ${other}.` };
  };
}

function fieldsOn(edges: 'routes' | KindName): Fields {
  return edges === 'routes' ? ROUTE_FIELDS : KINDS[edges].edgeFields;
}

/**
 * GraphFrames' pattern language.
 *
 * pattern = term {";" term}
 * term    = ["!"] vertex {edge vertex}
 * vertex  = "(" [name] ")"
 * edge    = "-[" [name] "]->" | "<-[" [name] "]-"
 */

const LONGEST = 1000;
const MOST_OF_EACH = 12;
const NAME = /[A-Za-z]\w*/y;

/** Where a vertex or an edge can be given a name. */
interface NameSlot {
  name: string | null;
  offset: number;
}

interface Term {
  offset: number;
  negated: boolean;
  vertices: NameSlot[];
  /** Edge i lies between vertices i and i + 1. */
  edges: (NameSlot & { backwards: boolean })[];
}

export function parsePattern(text: string): Pattern {
  const cursor = new Cursor('The pattern', text, LONGEST);
  const pattern: Pattern = { vertices: [], edges: [], absent: [], names: [] };
  do {
    const term = readTerm(cursor);
    checkTerm(term, cursor);
    addTerm(pattern, term, cursor);
    if (Math.max(pattern.vertices.length, pattern.edges.length + pattern.absent.length) > MOST_OF_EACH) {
      throw cursor.error(`A pattern can have up to ${MOST_OF_EACH} airports and ${MOST_OF_EACH} edges.`, term.offset);
    }
  } while (cursor.take(';') && !cursor.atEnd);
  if (!cursor.atEnd) throw cursor.error('Expected ";", an edge such as -[ab]->, or the end.');
  return pattern;
}

function readTerm(cursor: Cursor): Term {
  const slot = (): NameSlot => ({ offset: cursor.offset, name: cursor.take(NAME) ?? null });
  const vertex = (): NameSlot => {
    cursor.expect('(', 'an airport such as (a)');
    const found = slot();
    cursor.expect(')', found.name === null ? 'a name or ")"' : '")"');
    return found;
  };
  const term: Term = {
    offset: cursor.offset,
    negated: cursor.take('!') !== undefined,
    vertices: [vertex()],
    edges: [],
  };
  for (let start = cursor.take(/<?-/y); start; start = cursor.take(/<?-/y)) {
    const backwards = start === '<-';
    cursor.expect('[', '"[", as in -[ab]-> or -[]->');
    const edge = slot();
    cursor.expect(']', edge.name === null ? 'a name or "]"' : '"]"');
    cursor.expect(backwards ? '-' : '->', backwards ? '"-"' : '"->"');
    term.edges.push({ ...edge, backwards });
    term.vertices.push(vertex());
  }
  return term;
}

function checkTerm({ offset, negated, vertices, edges }: Term, cursor: Cursor): void {
  if ([...vertices, ...edges].every(({ name }) => name === null)) {
    throw cursor.error('This term has no name in it. Name an airport or an edge.', offset);
  }
  if (!negated) return;
  if (edges.length !== 1) throw cursor.error('"!" applies to exactly one edge, as in !(a)-[]->(b).', offset);
  const named = edges.find(({ name }) => name !== null);
  if (named) throw cursor.error('An edge that must not exist cannot have a name. Write -[]->.', named.offset);
}

function addTerm(pattern: Pattern, { negated, vertices, edges }: Term, cursor: Cursor): void {
  const claim = ({ name, offset }: NameSlot): void => {
    if (name === null) return;
    if (pattern.names.includes(name)) {
      const owner = pattern.vertices.includes(name) ? 'an airport' : 'an edge';
      throw cursor.error(`${name} is already the name of ${owner}. Choose another.`, offset);
    }
    pattern.names.push(name);
  };
  const ends = vertices.map((vertex, index) => {
    const before = edges[index - 1];
    if (before) claim(before);
    if (vertex.name === null && negated) return null;
    if (vertex.name !== null && pattern.vertices.includes(vertex.name)) return pattern.vertices.indexOf(vertex.name);
    claim(vertex);
    return pattern.vertices.push(vertex.name) - 1;
  });
  for (const [index, { name, backwards }] of edges.entries()) {
    const pair = ends.slice(index, index + 2);
    const [source = null, target = null] = backwards ? pair.reverse() : pair;
    if (negated || source === null || target === null) pattern.absent.push({ source, target });
    else pattern.edges.push({ name, source, target });
  }
}
