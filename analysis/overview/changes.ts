import { describeMonths } from '../../model/calendar/month.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import { UnsupportedError } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import type { Network } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import type { Row } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { degrees, graphOf } from '../algorithms/digraph.ts';
import { pageRank } from '../algorithms/pagerank.ts';
import { largestFirst } from '../rows/ranking.ts';

/** Only the top of the ranking is compared. Below it, a few edges move a place by dozens of positions. */
const RANKS_WATCHED = 50;

/** A figure for each place or route, in order of code. */
type Figures = Map<string, number>;

type ChangeNames = Record<'gained' | 'lost' | 'opened' | 'closed' | 'up' | 'down', string>;

/** The values of the result's column `kind`. */
export function changeNames(kind: KindName): ChangeNames {
  const { node } = KINDS[kind];
  return {
    gained: `${node} gained`,
    lost: `${node} lost`,
    opened: 'route opened',
    closed: 'route closed',
    up: 'rank up',
    down: 'rank down',
  };
}

export const compute: Compute = async (data, { against }) => {
  const other = await (against === undefined ? data.previous() : data.other(parsePeriod(String(against))));
  if (!other) {
    throw new UnsupportedError(
      `changes needs a period to compare with, and the one before ${describeMonths(data.months)} is not loaded. ` +
        'Name two loaded periods with --period and --against.',
    );
  }
  const partial = [...other.partialMonths, ...data.partialMonths];
  if (against === undefined && other.partialMonths.length !== data.partialMonths.length) {
    throw new UnsupportedError(
      `changes would take the days that ${describeMonths(partial)} lacks for a change. To compare with a partial month anyway, name the earlier period with --against.`,
    );
  }
  const [before, after] = await Promise.all([other.network(), data.network()]);
  const { node, edge } = KINDS[data.kind];
  const names = changeNames(data.kind);
  const notes = [
    `Before is ${describeMonths(other.months)} and after is ${describeMonths(data.months)}. The figures are ${edge}s, ` +
      `or places by PageRank for ${node}s that are among the first ${RANKS_WATCHED} in either period.`,
  ];
  if (other.months.length !== data.months.length) notes.push('The two periods differ in length.');
  if (partial.length > 0) notes.push(`Only some days are loaded of ${describeMonths(partial)}.`);
  return {
    rows: [
      ...cameAndWent(placeCounts(before), placeCounts(after), names.gained, names.lost),
      ...cameAndWent(routeCounts(before), routeCounts(after), names.opened, names.closed),
      ...movers(positions(before), positions(after), names),
    ],
    notes,
  };
};

function cameAndWent(before: Figures, after: Figures, came: string, went: string): Row[] {
  const onlyIn = (these: Figures, those: Figures): [string, number][] =>
    largestFirst(
      [...these].filter(([subject]) => !those.has(subject)),
      ([, count]) => count,
    );
  return [
    ...onlyIn(after, before).map(([subject, count]) => ({ kind: came, subject, before: 0, after: count })),
    ...onlyIn(before, after).map(([subject, count]) => ({ kind: went, subject, before: count, after: 0 })),
  ];
}

function movers(positionsBefore: Figures, positionsAfter: Figures, { up, down }: ChangeNames): Row[] {
  const rows = [...positionsAfter].flatMap(([subject, after]) => {
    const before = positionsBefore.get(subject) ?? after;
    if (before === after || Math.min(before, after) > RANKS_WATCHED) return [];
    return [{ kind: after < before ? up : down, subject, before, after }];
  });
  return largestFirst(rows, ({ before, after }) => Math.abs(before - after));
}

function routeCounts({ routes }: Network): Figures {
  return new Map(routes.map(({ origin, destination, flights }) => [`${origin}>${destination}`, flights]));
}

function placeCounts(network: Network): Figures {
  const { inward, outward } = degrees(graphOf(network));
  return new Map(network.places.map(({ code }, node) => [code, at(inward, node) + at(outward, node)]));
}

/** Places of equal rank share a position. */
function positions(network: Network): Figures {
  const ranks = pageRank(graphOf(network));
  const descending = ranks.toSorted().reverse();
  return new Map(network.places.map(({ code }, node) => [code, descending.indexOf(at(ranks, node)) + 1]));
}
