import { MOST_ARCHIVED_ROWS, type Analysis, type Parameters } from './analysis.ts';
import { edgeScansOf } from './edge-scans.ts';
import { LABELS } from './motif/labels.ts';
import type { Motif } from './motif/matcher.ts';
import { columnOf, shownFields } from './motif/matches.ts';
import { matchesOnEdges } from './motif/on-edges.ts';
import { matchesOnRoutes } from './motif/on-routes.ts';
import { parsePattern } from './motif/parse-pattern.ts';
import { patternScope } from './motif/scope.ts';
import { chosen } from './parameters.ts';
import { fitCondition } from './where/fit.ts';
import { parseWhere } from './where/parse-where.ts';

const EDGES = ['routes', 'flights', 'trips'] as const;

export const motif: Analysis = {
  name: 'motif',
  description: "Every match of a pattern, written in GraphFrames' language",
  kinds: ['flights', 'trips'],
  example: `motif '(a)-[ab]->(b); (b)-[bc]->(c); !(a)-[]->(c)' --distinct --where "a.code = 'LGA'"`,
  parameters: [
    {
      name: 'pattern',
      description: 'terms such as (a)-[ab]->(b), joined by ";"; "!" before one means no such edge',
      type: 'text',
      placeholder: 'PATTERN',
      positional: true,
      required: true,
    },
    {
      name: 'where',
      description: "keep the matches that meet a condition, such as a.code = 'LGA' and ab.distance > 500",
      type: 'text',
      placeholder: 'CONDITION',
    },
    { name: 'on', description: 'what an edge is', type: 'text', choices: EDGES, default: 'routes' },
    { name: 'distinct', description: 'different names must be different airports', type: 'switch' },
    { name: 'count', description: 'count the matches without listing them', type: 'switch' },
  ],
  archive: { 'one-way-routes': { pattern: '(origin)-[]->(destination); !(destination)-[]->(origin)' } },
  // Most routes of a large network of stations are one-way.
  tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
  check: parseMotif,
  async run(data, parameters, limit) {
    const on = chosen(parameters.on, EDGES);
    const parsed = parseMotif(parameters);
    const fitted = { ...parsed, where: await fitCondition(data, parsed.where, on === 'routes' ? on : 'edges') };
    const network = await data.network();
    const matches =
      on === 'routes'
        ? matchesOnRoutes(network, fitted)
        : await matchesOnEdges(network, await edgeScansOf(data), fitted, LABELS[data.kind]);
    if (parameters.count) {
      const count = await matches.count();
      const notes = Number.isSafeInteger(count)
        ? []
        : ['The count is so large that only its first dozen digits are exact.'];
      return { columns: ['count'], rows: [{ count }], notes };
    }
    return {
      columns: [...fitted.pattern.names, ...shownFields(fitted).map(columnOf)],
      rows: matches.list(limit),
      ...(matches.cheapToCount && { count: () => matches.count() }),
    };
  },
};

function parseMotif({ pattern: text, where, on, distinct }: Parameters): Motif {
  const pattern = parsePattern(String(text));
  return {
    pattern,
    distinct: distinct === true,
    where: where === undefined ? null : parseWhere(String(where), patternScope(pattern, chosen(on, EDGES))),
  };
}
