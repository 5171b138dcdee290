import type { Row } from '../../model/query/table.ts';
import { counted, listSome } from '../../util/words.ts';
import { capitalised, percent } from '../page/format.ts';
import type { Item, Section } from '../page/page.ts';
import { groupedBy, numberIn, rankedBy, sumOf, tableOf, textIn } from '../page/table.ts';
import type { Source } from '../source.ts';
import { byCode } from './network-map.ts';
import { placeColumns, placeRanking, routeRanking, type Ranking } from './ranking.ts';

/** `routes` are all of them, busiest first, with origin, destination and count. The edition's own figures come first. */
export function structureSection(source: Source, routes: readonly Row[], routeFigures: Item[]): Section {
  const oneWay = oneWayRoutes(routes);
  return {
    id: 'structure',
    title: 'Routes and hubs',
    lead: lead(source, routes.length, oneWay.length),
    items: [
      ...routeFigures,
      degree(source),
      reach(source),
      ...centralities(source),
      ...closures(source),
      oneWayFigure(source, oneWay),
      ...components(source),
    ],
  };
}

function oneWayRoutes(routes: readonly Row[]): Row[] {
  const leaving = [...groupedBy(routes, (route) => textIn(route, 'origin'))];
  const reached = new Map(leaving.map(([origin, own]) => [origin, new Set(own.map((route) => route.destination))]));
  return routes.filter((route) => !reached.get(textIn(route, 'destination'))?.has(route.origin));
}

function partsOf(source: Source, name: string): Row[][] {
  return [...groupedBy(source.rows(name), (row) => textIn(row, 'component')).values()];
}

function lead(source: Source, routes: number, oneWay: number): string[] {
  const { node, edge } = source.kind;
  const { places } = source;
  const sentences: string[] = [];
  if (places.length >= 30) {
    const share = percent(sumOf(places.slice(0, 10), 'departures') / sumOf(places, 'departures'), 0);
    sentences.push(`The ten busiest of ${counted(places.length, node)} sent off ${share} of all ${edge}s.`);
  }
  const [weak, strong] = [partsOf(source, 'components'), partsOf(source, 'components-strong')];
  if (strong.length === 1) sentences.push(`The network is one piece: every ${node} can be reached from every other.`);
  else if (weak.length > 1) sentences.push(`The network falls into ${weak.length} pieces that no route joins.`);
  else if (strong.length > 1)
    sentences.push(`The network is one piece, but not every ${node} has a way there and back.`);
  if (oneWay > 0 && routes > 1) {
    sentences.push(
      `Of ${counted(routes, 'route')}, ${counted(oneWay, 'has', 'have')} no ${edge} in the other direction.`,
    );
  }
  return sentences;
}

function degree(source: Source): Item {
  const { node, edge } = source.kind;
  return placeRanking(source, {
    id: 'degree',
    title: `The busiest ${node}s`,
    subtitle: `${capitalised(edge)}s in and out: each ${node}’s degree`,
    span: 'half',
    most: source.kind.name === 'flights' ? 10 : 7,
    rows: source.rows('degree'),
    columns: { in: ['In', 'count'], out: ['Out', 'count'], total: ['Total', 'count'] },
    series: [
      { key: 'in', tone: 'cool' },
      { key: 'out', tone: 'cool-pale' },
    ],
  });
}

/** With fewer places than this, a cloud of points shows no shape. */
const FEWEST_POINTS = 8;

function reach(source: Source): Item {
  const { node, edge } = source.kind;
  const title = 'Traffic and reach';
  const routes = byCode(source.rows('degree-routes'));
  const rows = source.places
    .filter((place) => Number(place.departures) > 0)
    .map((place) => ({ ...place, destinations: routes.get(textIn(place, 'code'))?.out ?? null }));
  if (rows.length < FEWEST_POINTS) return { title, reason: `There are too few ${node}s to compare.` };
  return {
    id: 'reach',
    title,
    subtitle: `Each ${node}’s departing ${edge}s, on a logarithmic scale, and the places they went to`,
    span: 'half',
    chart: {
      type: 'scatter',
      x: 'departures',
      y: 'destinations',
      label: source.kind.name === 'flights' ? 'code' : 'label',
      logX: true,
      tone: 'cool',
    },
    table: tableOf(
      rows,
      { ...placeColumns(source), departures: ['Departures', 'count'], destinations: ['Destinations', 'count'] },
      Infinity,
    ),
  };
}

/** Ranks the places that score at all in a result's first column. */
function scorers(source: Source, name: string, reason: string, given: Omit<Ranking, 'rows' | 'series'>): Item {
  const [key = ''] = Object.keys(given.columns);
  const rows = rankedBy(source.rows(name), key).filter((row) => Number(row[key]) > 0);
  if (rows.length === 0) return source.without(given.title, name, reason);
  const series = [{ key, tone: 'cool' as const }];
  return placeRanking(source, { ...given, rows, series }, name === 'closure' ? 'airport' : 'code');
}

function centralities(source: Source): Item[] {
  const { node, edge } = source.kind;
  return [
    scorers(source, 'pagerank', 'There are no routes.', {
      id: 'pagerank',
      title: 'Where the traffic gathers',
      subtitle: `PageRank by ${edge}s. The average ${node} scores 1.`,
      columns: { pagerank: ['PageRank', 'hundredths'] },
    }),
    scorers(source, 'betweenness', `No ${node} lies on the way between two others.`, {
      id: 'betweenness',
      title: 'The go-betweens',
      subtitle: 'Betweenness: share of shortest paths through it',
      columns: { betweenness: ['Betweenness', 'percent'] },
    }),
    scorers(source, 'triangles', `No three ${node}s are all joined.`, {
      id: 'triangles',
      title: 'The closest-knit',
      subtitle: 'Triangles: pairs of its neighbours that are joined too',
      columns: { triangles: ['Triangles', 'count'], clustering: ['Clustering', 'percent'] },
    }),
  ];
}

/** Bikes need no station on their way, so closing one cuts nobody off. */
function closures(source: Source): Item[] {
  if (source.kind.name !== 'flights') return [];
  const flightsLost = ['Flights lost', 'count'] as const;
  const airportsCutOff = ['Airports cut off', 'count'] as const;
  const pairsLonger = ['Pairs further apart', 'count'] as const;
  return [
    scorers(source, 'closure', 'No single closure makes another journey longer.', {
      id: 'closures',
      title: 'The costliest closures',
      subtitle: 'Pairs of airports that would need more stops without it',
      note: 'The table also has the flights lost.',
      columns: { pairsLonger, flightsLost, airportsCutOff },
    }),
    scorers(source, 'closure', 'No single closure cuts another airport off.', {
      id: 'lifelines',
      title: 'The lifelines',
      subtitle: 'Other airports cut off if it were closed',
      columns: { airportsCutOff, flightsLost, pairsLonger },
    }),
  ];
}

function oneWayFigure(source: Source, rows: Row[]): Item {
  const title = 'One-way routes';
  const { edge } = source.kind;
  if (rows.length === 0) return { title, reason: 'Every route was also travelled in the other direction.' };
  return routeRanking(source, {
    id: 'one-way',
    title,
    subtitle: `${capitalised(edge)}s on routes with none coming back`,
    most: 8,
    rows,
    columns: { count: [`${capitalised(edge)}s`, 'count'] },
    series: [{ key: 'count', tone: 'cool' }],
  });
}

/** A network in one piece needs no table: the lead says so. */
function components(source: Source): Item[] {
  const parts = partsOf(source, 'components-strong');
  if (parts.length < 2) return [];
  const { node } = source.kind;
  const pieces = byCode(source.rows('components'));
  const order = new Map(source.places.map(({ code }, index) => [code, index]));
  const busiestFirst = (a: Row, b: Row): number => Number(order.get(a.code)) - Number(order.get(b.code));
  const rows = parts.map((part) => ({
    members: listSome(
      part.sort(busiestFirst).map((place) => source.mention(textIn(place, 'code'))),
      3,
    ),
    size: part.length,
    piece: numberIn(pieces.get(textIn(part[0], 'code')), 'component'),
  }));
  return [
    {
      id: 'components',
      title: 'The parts of the network',
      subtitle: `Strong components: ${node}s with a way there and back. Parts of the same piece are joined one way only.`,
      span: 'two-thirds',
      chart: null,
      table: tableOf(rows, {
        members: [`${capitalised(node)}s`, 'text'],
        size: ['Size', 'count'],
        piece: ['Piece', 'count'],
      }),
    },
  ];
}
