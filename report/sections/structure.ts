import type { Row } from '../../model/query/table.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';
import { capitalised, percent } from '../page/format.ts';
import type { Item, Section } from '../page/page.ts';
import { columnTotal, groupedBy, numberIn, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { byCode } from './network-map.ts';
import { placeColumns, placeRanking, routeRanking, scorers } from './ranking.ts';

/** `routes` are all of them, busiest first, with origin, destination and count. The kind supplies the figures. */
export function structureSection(
  results: PeriodResults,
  routes: readonly Row[],
  routeFigures: Item[],
  hubFigures: Item[] = [],
): Section {
  const oneWay = oneWayRoutes(routes);
  return {
    id: 'structure',
    title: 'Routes and hubs',
    lead: lead(results, routes.length, oneWay.length),
    items: [
      ...routeFigures,
      degree(results),
      reach(results),
      ...centralities(results),
      ...hubFigures,
      oneWayFigure(results, oneWay),
      robustnessFigure(results),
      closeness(results),
      ...components(results),
    ],
  };
}

function oneWayRoutes(routes: readonly Row[]): Row[] {
  const leaving = [...groupedBy(routes, (route) => textIn(route, 'origin'))];
  const reached = new Map(leaving.map(([origin, own]) => [origin, new Set(own.map((route) => route.destination))]));
  return routes.filter((route) => !reached.get(textIn(route, 'destination'))?.has(route.origin));
}

function componentsOf(results: PeriodResults, name: string): Row[][] {
  return [...groupedBy(results.rows(name), (row) => textIn(row, 'component')).values()];
}

function lead(results: PeriodResults, routes: number, oneWay: number): string[] {
  const { node, edge } = results.kind;
  const { places } = results;
  const sentences: string[] = [];
  if (places.length >= 30) {
    const share = percent(columnTotal(places.slice(0, 10), 'departures') / columnTotal(places, 'departures'), 0);
    sentences.push(`The ten busiest of ${counted(places.length, node)} sent off ${share} of all ${edge}s.`);
  }
  const [weak, strong] = [componentsOf(results, 'components'), componentsOf(results, 'components-strong')];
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

function degree(results: PeriodResults): Item {
  const { node, edge } = results.kind;
  return placeRanking(results, {
    id: 'degree',
    title: `The busiest ${node}s`,
    subtitle: `${capitalised(edge)}s in and out: each ${node}’s degree`,
    span: 'half',
    most: results.naming.labelsAreLong ? 7 : 10,
    rows: results.rows('degree'),
    columns: { in: ['In', 'count'], out: ['Out', 'count'], total: ['Total', 'count'] },
    series: [
      { key: 'in', tone: 'cool' },
      { key: 'out', tone: 'cool-pale' },
    ],
  });
}

/** With fewer places than this, a cloud of points shows no shape. */
const FEWEST_POINTS = 8;

function reach(results: PeriodResults): Item {
  const { node, edge } = results.kind;
  const title = 'Traffic and reach';
  const routes = byCode(results.rows('degree-routes'));
  const rows = results.places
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
      label: results.shortLabelKey,
      logX: true,
      tone: 'cool',
    },
    table: tableOf(
      rows,
      { ...placeColumns(results), departures: ['Departures', 'count'], destinations: ['Destinations', 'count'] },
      Infinity,
    ),
  };
}

function centralities(results: PeriodResults): Item[] {
  const { node, edge } = results.kind;
  return [
    scorers(results, 'pagerank', 'There are no routes.', {
      id: 'pagerank',
      title: 'Where the traffic gathers',
      subtitle: `PageRank by ${edge}s. The average ${node} scores 1.`,
      columns: { pagerank: ['PageRank', 'hundredths'] },
    }),
    scorers(results, 'betweenness', `No ${node} lies on the way between two others.`, {
      id: 'betweenness',
      title: 'The go-betweens',
      subtitle: 'Betweenness: share of shortest paths through it',
      columns: { betweenness: ['Betweenness', 'percent'] },
    }),
    scorers(results, 'triangles', `No three ${node}s are all joined.`, {
      id: 'triangles',
      title: 'The closest-knit',
      subtitle: 'Triangles: pairs of its neighbours that are joined too',
      columns: { triangles: ['Triangles', 'count'], clustering: ['Clustering', 'percent'] },
    }),
  ];
}

function closeness(results: PeriodResults): Item {
  const { node } = results.kind;
  return scorers(results, 'closeness', `No route leads to another ${node}.`, {
    id: 'closeness',
    title: 'The best placed',
    subtitle: `Closeness: 1 would be a direct route to every ${node}`,
    columns: { closeness: ['Closeness', 'hundredths'], harmonic: ['Harmonic', 'hundredths'] },
  });
}

function oneWayFigure(results: PeriodResults, rows: Row[]): Item {
  const title = 'One-way routes';
  const { edge } = results.kind;
  if (rows.length === 0) return { title, reason: 'Every route was also travelled in the other direction.' };
  return routeRanking(results, {
    id: 'one-way',
    title,
    subtitle: `${capitalised(edge)}s on routes with none coming back`,
    most: 8,
    rows,
    columns: { count: [`${capitalised(edge)}s`, 'count'] },
  });
}

/** A network in one piece needs no table: the lead says so. */
function components(results: PeriodResults): Item[] {
  const parts = componentsOf(results, 'components-strong');
  if (parts.length < 2) return [];
  const { node } = results.kind;
  const pieces = byCode(results.rows('components'));
  const order = new Map(results.places.map(({ code }, index) => [code, index]));
  const busiestFirst = (a: Row, b: Row): number => Number(order.get(a.code)) - Number(order.get(b.code));
  const rows = parts.map((part) => ({
    members: listSome(
      part.sort(busiestFirst).map((place) => results.mention(textIn(place, 'code'))),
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

/** With fewer places than this, the curves show no shape. */
const FEWEST_PLACES = 8;

function robustnessFigure(results: PeriodResults): Item {
  const { node } = results.kind;
  const title = 'How the network holds up';
  const busiest = results.rows('robustness');
  if (busiest.length < FEWEST_PLACES)
    return results.without(title, 'robustness', `There are too few ${node}s to compare.`);

  const [betweenness, random] = [results.rows('robustness-betweenness'), results.rows('robustness-random')];
  const whole = numberIn(results.rows('components')[0], 'size') ?? 0;
  const hasBetweenness = betweenness.length > 0;
  const rows: Row[] = [
    { removed: 0, busiest: whole, betweenness: hasBetweenness ? whole : null, random: whole },
    ...busiest.map((row, index) => ({
      removed: index + 1,
      busiest: numberIn(row, 'largest'),
      betweenness: numberIn(betweenness[index], 'largest'),
      random: numberIn(random[index], 'largest'),
    })),
  ];
  const halvedAfter = (order: string): number => rows.findIndex((row) => Number(row[order]) <= whole / 2);
  const halved = halvedAfter('busiest');
  const first = results.mention(textIn(busiest[0], 'code'));
  return {
    id: 'robustness',
    title,
    subtitle: `Robustness: ${node}s in the largest piece that is left, as they close one after another`,
    note:
      `Closing ${halved === 1 ? `${first} alone` : `the ${formatCount(halved)} busiest`} halves the largest piece. ` +
      `In one random order it takes ${formatCount(halvedAfter('random'))}.`,
    span: 'two-thirds',
    chart: {
      type: 'curves',
      x: 'removed',
      series: [
        { key: 'busiest', tone: 'cool' },
        ...(hasBetweenness ? [{ key: 'betweenness', tone: 'cool-pale' } as const] : []),
      ],
      baseline: 'random',
      callout: { at: halved, text: `Halved after ${formatCount(halved)}` },
    },
    table: tableOf(
      rows,
      {
        removed: [`${capitalised(node)}s closed`, 'count'],
        busiest: ['Busiest first', 'count'],
        betweenness: ['By betweenness', 'count'],
        random: ['At random', 'count'],
      },
      Infinity,
    ),
  };
}
