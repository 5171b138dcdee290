import { describeMonths } from '../../model/calendar/month.ts';
import { KINDS } from '../../model/kinds.ts';
import type { ExportedNetwork, TypedTable } from '../../model/network/exported.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { declaredColumns, NO_ADDITIONS } from '../../model/query/analysis.ts';
import { jsonTypeOf, measure, type ResultColumn } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { findAnalysis, prepareAnalysis } from '../running/prepare.ts';
import { placeFigures } from './place-ranks.ts';

/** The measures that each vertex gets. Each is a column of an analysis, by default the one with its own name. */
const MEASURES: Record<string, { analysis: string; column?: string; isWeighed?: true; mayBeSkipped?: true }> = {
  degree: { analysis: 'degree', column: 'total', isWeighed: true },
  pagerank: { analysis: 'pagerank', isWeighed: true },
  eigenvector: { analysis: 'eigenvector', isWeighed: true },
  closeness: { analysis: 'closeness', mayBeSkipped: true },
  betweenness: { analysis: 'betweenness', mayBeSkipped: true },
  core: { analysis: 'cores' },
  community: { analysis: 'communities' },
  component: { analysis: 'components' },
};

const RENAMED: Readonly<Record<string, string>> = { code: 'id', origin: 'src', destination: 'dst' };

/** The vertices are the kind's list of places, with their measures. The edges are `routes`, each weighed as `by` says. */
export async function exportedNetwork(data: PeriodData, by: string): Promise<ExportedNetwork> {
  const places = await prepareAnalysis(KIND_ANALYSES[data.kind].placeListing.name, {})(data);
  const routes = await prepareAnalysis('routes', {})(data);
  const [vertices, edges] = [(await allRows(places)).map(renamed), (await allRows(routes)).map(renamed)];
  const notes = [...(places.notes ?? []), ...(routes.notes ?? [])];
  const measures: Record<string, ResultColumn | undefined> = {};

  for (const [name, { analysis, column = name, isWeighed, mayBeSkipped }] of Object.entries(MEASURES)) {
    const entry = findAnalysis(analysis, NO_ADDITIONS);
    if (mayBeSkipped && entry.tooCostly?.({ nodes: vertices.length, routes: edges.length }, {})) {
      notes.push(`${name} is left out, as it takes long on so large a network. Ask: flightgraph query ${analysis}`);
      continue;
    }
    const figures = await placeFigures(data, analysis, column, isWeighed ? { by } : {});
    measures[name] = declaredColumns(entry, {}, data.kind)[column];
    for (const vertex of vertices) vertex[name] = figures.get(vertex.id) ?? null;
  }
  for (const edge of edges) edge.weight = by === 'routes' ? 1 : (edge[by in KINDS ? COUNT_COLUMN : by] ?? 0);

  return {
    title: `The ${data.kind} of ${data.carrier === null ? '' : `${data.carrier} in `}${describeMonths(data.months)}`,
    node: KINDS[data.kind].node,
    vertices: typed(vertices, { ...places.declared, ...measures }),
    edges: typed(edges, { ...routes.declared, weight: measure('integer', 'Weight') }),
    notes: [...new Set(notes)],
  };
}

function renamed(row: Row): Row {
  return Object.fromEntries(Object.entries(row).map(([name, cell]) => [RENAMED[name] ?? name, cell]));
}

const VALUE_TYPES = { string: 'text', integer: 'whole', number: 'number', boolean: 'boolean' } as const;

/** The types are the declared ones, so that the files of two months fit together. A column with no value is left out. */
function typed(rows: Row[], declared: Record<string, ResultColumn | undefined>): TypedTable {
  const columns = Object.entries(declared).flatMap(([original, column]) => {
    const name = RENAMED[original] ?? original;
    const hasValue = rows.some((row) => (row[name] ?? null) !== null);
    return column && hasValue ? [{ name, type: VALUE_TYPES[jsonTypeOf(column.type)] }] : [];
  });
  return { columns, rows };
}
