import type { Network } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { type Cell, type Row, streamRows } from '../../model/query/table.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { columnOf, type Matches, matchRoutes, type Motif, shownFields } from '../languages/motif/matcher.ts';
import { labelOf, matchesOnEdges } from '../languages/motif/on-edges.ts';
import { EDGES, parseMotif } from '../languages/motif/parse-motif.ts';
import type { Assignment } from '../languages/motif/search.ts';
import { fitCondition } from '../languages/where/filters.ts';
import { chosen } from '../running/parameters.ts';
import { requireSingleEdges } from '../running/requirements.ts';

export const compute: Compute = async (data, parameters, { limit }) => {
  const on = chosen(parameters.on, EDGES);
  if (on !== 'routes') requireSingleEdges(data, `motif --on ${on}`);
  const parsed = parseMotif(parameters, data.additions.fields);
  const fitted = { ...parsed, where: await fitCondition(data, parsed.where, on === 'routes' ? on : 'edges') };
  const network = await data.network();
  const matches =
    on === 'routes'
      ? matchesOnRoutes(network, fitted)
      : await matchesOnEdges(network, await data.scans(), fitted, labelOf(KIND_ANALYSES[data.kind].edgeLabel));
  if (parameters.count) {
    const count = await matches.count();
    const notes = Number.isSafeInteger(count)
      ? []
      : ['The count is so large that only its first dozen digits are exact.'];
    return { rows: [{ count }], notes };
  }
  return {
    columns: [...fitted.pattern.names, ...shownFields(fitted).map(columnOf)],
    rows: matches.list(limit),
    ...(matches.cheapToCount && { count: () => matches.count() }),
  };
};

function matchesOnRoutes(network: Network, motif: Motif): Matches {
  const matcher = matchRoutes(network, motif);
  const labelOf = (of: string): ((assignment: Assignment) => Cell) => {
    if (motif.pattern.vertices.includes(of)) return matcher.reader({ of, name: 'code' });
    const [origin, destination] = [matcher.reader({ of, name: 'origin' }), matcher.reader({ of, name: 'destination' })];
    return (assignment) => `${String(origin(assignment))}>${String(destination(assignment))}`;
  };
  const cells = [
    ...motif.pattern.names.map((name) => [name, labelOf(name)] as const),
    ...shownFields(motif).map((field) => [columnOf(field), matcher.reader(field)] as const),
  ];
  function* rows(): Generator<Row> {
    for (const assignment of matcher.assignments()) {
      const row: Row = {};
      for (const [column, read] of cells) row[column] = read(assignment);
      yield row;
    }
  }
  return {
    count: () => Promise.resolve(matcher.count()),
    cheapToCount: matcher.cheapToCount,
    list: (limit) => streamRows(rows(), limit),
  };
}
