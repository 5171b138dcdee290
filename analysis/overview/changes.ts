import { UnsupportedError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { Network } from '../../model/network/network.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import type { Row } from '../../model/query/table.ts';
import type { Compute } from '../running/analysis.ts';
import { degrees } from '../algorithms/degrees.ts';
import { at, graphOf } from '../algorithms/digraph.ts';
import { pageRank } from '../algorithms/pagerank.ts';
import { largestFirst } from '../rows/ranking.ts';

/** Further down, ranks are so close that a few flights move an airport by dozens of places. */
const RANKS_WATCHED = 50;

/** A figure for each airport or route, in order of code. */
type Figures = Map<string, number>;

export const compute: Compute = async (data, { against }) => {
  const other = await (against === undefined ? data.previous() : data.other(parsePeriod(String(against))));
  if (!other) {
    throw new UnsupportedError(
      `changes needs a period to compare with, and the one before ${describeMonths(data.months)} is not loaded. ` +
        'Name two loaded periods with --period and --against.',
    );
  }
  const [before, after] = await Promise.all([other.network(), data.network()]);
  const { node, edge } = KINDS[data.kind];
  const notes = [
    `Before is ${describeMonths(other.months)} and after is ${describeMonths(data.months)}. The figures are ${edge}s, ` +
      `or places by PageRank for ${node}s that are among the first ${RANKS_WATCHED} in either period.`,
  ];
  if (other.months.length !== data.months.length) notes.push('The two periods differ in length.');
  return {
    columns: ['kind', 'subject', 'before', 'after'],
    rows: [
      ...cameAndWent(airportFlights(before), airportFlights(after), `${node} gained`, `${node} lost`),
      ...cameAndWent(routeFlights(before), routeFlights(after), 'route opened', 'route closed'),
      ...movers(places(before), places(after)),
    ],
    notes,
  };
};

function cameAndWent(before: Figures, after: Figures, came: string, went: string): Row[] {
  const onlyIn = (these: Figures, those: Figures): [string, number][] =>
    largestFirst(
      [...these].filter(([subject]) => !those.has(subject)),
      ([, flights]) => flights,
    );
  return [
    ...onlyIn(after, before).map(([subject, flights]) => ({ kind: came, subject, before: 0, after: flights })),
    ...onlyIn(before, after).map(([subject, flights]) => ({ kind: went, subject, before: flights, after: 0 })),
  ];
}

function movers(placesBefore: Figures, placesAfter: Figures): Row[] {
  const rows = [...placesAfter].flatMap(([subject, after]) => {
    const before = placesBefore.get(subject) ?? after;
    if (before === after || Math.min(before, after) > RANKS_WATCHED) return [];
    return [{ kind: after < before ? 'rank up' : 'rank down', subject, before, after }];
  });
  return largestFirst(rows, ({ before, after }) => Math.abs(before - after));
}

function routeFlights({ routes }: Network): Figures {
  return new Map(routes.map(({ origin, destination, flights }) => [`${origin}>${destination}`, flights]));
}

function airportFlights(network: Network): Figures {
  const { inward, outward } = degrees(graphOf(network));
  return new Map(network.places.map(({ code }, node) => [code, at(inward, node) + at(outward, node)]));
}

/** Airports of equal rank share a place. */
function places(network: Network): Figures {
  const ranks = pageRank(graphOf(network));
  const descending = ranks.toSorted().reverse();
  return new Map(network.places.map(({ code }, node) => [code, descending.indexOf(at(ranks, node)) + 1]));
}
