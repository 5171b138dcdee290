import { type KindName, KINDS } from '../../model/kinds.ts';
import type { Route } from '../../model/network/network.ts';
import { combineRoutes } from '../../model/network/routes.ts';
import type { Row } from '../../model/query/table.ts';
import { counted, listSome } from '../../util/words.ts';
import type { ColourMode, Ground, NetworkMap } from '../page/chart.ts';
import { capitalised } from '../page/format.ts';
import type { Figure } from '../page/page.ts';
import { isWithin, positionOf, regionOf } from '../page/regions.ts';
import { type ColumnsByKey, type DataTable, rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { placeColumns } from './ranking.ts';

interface MapContents extends Pick<NetworkMap, 'ground' | 'facts'> {
  title: string;
  routes: DataTable;
  /** What the edition knows of each place by code, beyond what the graph analyses say. */
  details: ReadonlyMap<string, Row>;
  columns: ColumnsByKey;
  colour: ColourMode;
  notes: string[];
}

export function byCode(rows: readonly Row[], key = 'code'): Map<string, Row> {
  return new Map(rows.map((row) => [textIn(row, key), row]));
}

export function networkMap(results: PeriodResults, contents: MapContents): Figure {
  const { node, edge } = results.kind;
  const edgesAt = (place: Row): number => Number(place.departures) + Number(place.arrivals);
  const { word, pagerank } = results.weight;
  const known = ['communities', pagerank, 'betweenness', 'triangles'].map((name) =>
    byCode(results.rowsIfAsked(name) ?? []),
  );
  const reach = byCode(results.rows('degree-routes'));
  const unsorted = results.places.map((place): Row => {
    const code = textIn(place, 'code');
    return {
      ...[...known, contents.details].reduce<Row>((merged, rows) => ({ ...merged, ...rows.get(code) }), {}),
      ...place,
      traffic: results.trafficAt(place),
      edges: edgesAt(place),
      destinations: reach.get(code)?.out ?? null,
    };
  });
  const places = rankedBy(unsorted, 'traffic');
  const columns: ColumnsByKey = {
    ...placeColumns(results),
    ...(!results.naming.labelsAreNames && { name: ['Name', 'text'] }),
    traffic: [`${capitalised(word)}s in and out`, 'count'],
    ...(word !== edge && { edges: [`${capitalised(edge)}s in and out`, 'count'] }),
    destinations: ['Destinations', 'count'],
    pagerank: [word === edge ? 'PageRank' : `PageRank by ${word}s`, 'hundredths'],
    betweenness: ['Betweenness', 'percent'],
    triangles: ['Triangles', 'count'],
    community: ['Community', 'count'],
    ...contents.columns,
    latitude: ['Latitude', 'coordinate'],
    longitude: ['Longitude', 'coordinate'],
  };
  const table = tableOf(places, columns, Infinity);
  const inTable = ({ key }: { key: string }): boolean => table.columns.some((column) => column.key === key);
  const colours: ColourMode[] = [
    { label: 'Community', key: 'community', ramp: 'communities' },
    { label: 'PageRank', key: 'pagerank', ramp: 'skewed' },
    contents.colour,
  ];
  const ranked = ['traffic', 'edges', 'destinations', 'pagerank', 'betweenness'].map((key) => ({ key, ranked: true }));
  const ground = places.some((place) => isOn(contents.ground, place)) ? contents.ground : { type: 'ring' as const };
  const notes = [
    results.rows('communities').length > 0
      ? `A community is a group of ${node}s with more ${edge}s among themselves than chance would give.`
      : 'The run skipped the search for communities, as the list of analyses at the end says.',
    ...placingNotes(results, ground),
    ...contents.notes,
  ];
  return {
    id: 'map',
    title: contents.title,
    subtitle: `Circles are ${node}s, sized by ${word}s in and out. Lines are the busiest routes${ground.type === 'world' ? ', along great circles' : ''}.`,
    note: notes.join(' '),
    span: 'full',
    table,
    chart: {
      type: 'network',
      ground,
      node,
      edge: word,
      routes: contents.routes,
      colours: colours.filter(inTable),
      facts: [...ranked, ...contents.facts].filter(inTable),
    },
  };
}

function isOn(ground: Ground, place: Row): boolean {
  const position = positionOf(place);
  if (position === null) return false;
  if (ground.type === 'world') return true;
  return ground.type === 'local' ? isWithin(ground.bounds, position) : regionOf(position) !== undefined;
}

function placingNotes({ places, kind }: PeriodResults, ground: Ground): string[] {
  if (ground.type === 'ring') {
    return [
      `No ${kind.node} has coordinates that the map covers, so they stand on a ring, by community. ` +
        `The command “flightgraph reference” imports a list of ${kind.node}s with their positions.`,
    ];
  }
  const codes = places.filter((place) => !isOn(ground, place)).map((place) => textIn(place, 'code'));
  if (codes.length === 0) return [];
  return [
    `${counted(codes.length, kind.node)} cannot be placed, for lack of coordinates or for lying outside the map: ` +
      `${listSome(codes)}. All other figures count ${codes.length === 1 ? 'it' : 'them'}.`,
  ];
}

export function routeRow(kind: KindName, route: Route): Row {
  const { origin, destination, flights, distance } = route;
  const measures = Object.entries(KINDS[kind].routeMeasures).map(([name, { read }]) => [name, read(route)] as const);
  return { origin, destination, count: flights, flights, distance, ...Object.fromEntries(measures) };
}

/** For each place, as `key`, the measures of all routes that leave it. */
export function originMeasures(kind: KindName, routes: readonly Route[]): Row[] {
  const summed = combineRoutes(
    routes.map((route) => ({ ...route, destination: route.origin })),
    [],
    kind,
  );
  return summed.map((route) => ({
    ...routeRow(kind, route),
    key: route.origin,
    distance: null,
  }));
}
