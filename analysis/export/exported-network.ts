import { describeMonths } from '../../model/calendar/month.ts';
import { KINDS } from '../../model/kinds.ts';
import type { ExportedNetwork, TypedTable, ValueType } from '../../model/network/exported.ts';
import { COUNT_COLUMN, ON_BOARD } from '../../model/network/network.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import { CATALOG } from '../catalog.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { prepareAnalysis } from '../running/prepare.ts';
import { placeFigures } from './place-ranks.ts';

/** The measures that each vertex gets: an analysis and its column. */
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

/** A column's type must not depend on its values, or the files of two months would not fit together. */
const WHOLE = [
  COUNT_COLUMN,
  ...ON_BOARD,
  'departures',
  'arrivals',
  'weight',
  'degree',
  'core',
  'community',
  'component',
];

const RENAMED: Readonly<Record<string, string>> = { code: 'id', origin: 'src', destination: 'dst' };

/** The rows of the kind's list of places with their measures, and those of `routes` with what `by` makes them weigh. */
export async function exportedNetwork(data: PeriodData, by: string): Promise<ExportedNetwork> {
  const places = await prepareAnalysis(KIND_ANALYSES[data.kind].placeListing.name, {})(data);
  const routes = await prepareAnalysis('routes', {})(data);
  const [vertices, edges] = [(await allRows(places)).map(renamed), (await allRows(routes)).map(renamed)];
  const notes = [...(places.notes ?? []), ...(routes.notes ?? [])];

  for (const [name, { analysis, column = name, isWeighed, mayBeSkipped }] of Object.entries(MEASURES)) {
    const entry = CATALOG.find((candidate) => candidate.name === analysis);
    if (mayBeSkipped && entry?.tooCostly?.({ nodes: vertices.length, routes: edges.length }, {})) {
      notes.push(`${name} is left out, as it takes long on so large a network. Ask: flightgraph query ${analysis}`);
      continue;
    }
    const figures = await placeFigures(data, analysis, column, isWeighed ? { by } : {});
    for (const vertex of vertices) vertex[name] = figures.get(vertex.id) ?? null;
  }
  for (const edge of edges) edge.weight = by === 'routes' ? 1 : (edge[by in KINDS ? COUNT_COLUMN : by] ?? 0);

  return {
    title: `The ${data.kind} of ${data.carrier === null ? '' : `${data.carrier} in `}${describeMonths(data.months)}`,
    node: KINDS[data.kind].node,
    vertices: typed(vertices),
    edges: typed(edges),
    notes: [...new Set(notes)],
  };
}

function renamed(row: Row): Row {
  return Object.fromEntries(Object.entries(row).map(([name, cell]) => [RENAMED[name] ?? name, cell]));
}

/** A column in which no row has a value is left out. */
function typed(rows: Row[]): TypedTable {
  const columns = Object.keys(rows[0] ?? {}).flatMap((name) => {
    const value = rows.find((row) => row[name] !== null)?.[name];
    if (value === undefined) return [];
    const ofNumber: ValueType = WHOLE.includes(name) ? 'whole' : 'number';
    return [
      { name, type: typeof value === 'number' ? ofNumber : typeof value === 'boolean' ? 'boolean' : 'text' } as const,
    ];
  });
  return { columns, rows };
}
