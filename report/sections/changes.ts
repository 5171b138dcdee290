import { changeNames } from '../../analysis/overview/changes.ts';
import type { Row } from '../../model/query/table.ts';
import { counted, formatCount } from '../../util/words.ts';
import { capitalised, periodName } from '../page/format.ts';
import type { Item } from '../page/page.ts';
import { rankedBy, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { routeRow } from './network-map.ts';
import { placeRanking, routeRanking } from './ranking.ts';

/** What changed since the period before, or against `other`. Empty if that period is not loaded. */
export function changeFigures(results: PeriodResults, other?: PeriodResults): { lead: string[]; items: Item[] } {
  const against = other && periodName(other.data.period);
  // `changes` counts flights or trips. Another weight is known only where the other period is open.
  const weighed = other && results.showing.weight ? { after: results, before: other } : undefined;
  if (results.whySkipped('changes') !== null) return { lead: [], items: [] };
  const before = against ?? (results.data.months.length === 1 ? 'the month before' : 'the period before');
  const then = against === undefined ? before : `in ${against}`;
  const names = changeNames(results.data.kind);
  const ofKind = (...kinds: string[]): Row[] =>
    results.rows('changes').filter((row) => kinds.includes(textIn(row, 'kind')));
  const [opened, closed] = [ofKind(names.opened), ofKind(names.closed)];
  const [gained, lost] = [ofKind(names.gained), ofKind(names.lost)];
  const some = ({ length }: Row[], noun: string): string => (length === 0 ? `no ${noun}` : counted(length, noun));
  const others = ({ length }: Row[]): string => (length === 0 ? 'none' : formatCount(length));
  return {
    lead: [
      `${other && other.data.period.first > results.data.period.first ? 'Going back from' : 'Since'} ${before}, ${some(opened, 'route')} opened and ${others(closed)} closed.`,
      ...(gained.length + lost.length > 0
        ? [`The network gained ${some(gained, results.kind.node)} and lost ${others(lost)}.`]
        : []),
    ],
    items: [
      ...routeChanges(results, opened, { id: 'opened', key: 'after', when: `that had none ${then}` }, weighed?.after),
      ...routeChanges(
        results,
        closed,
        { id: 'closed', key: 'before', when: `${then} that now have none` },
        weighed?.before,
      ),
      ...movers(results, ofKind(names.up, names.down), before),
    ],
  };
}

function routeChanges(
  results: PeriodResults,
  changes: Row[],
  { id, key, when }: Record<'id' | 'key' | 'when', string>,
  weighed: PeriodResults | undefined,
): Item[] {
  if (changes.length === 0) return [];
  const plural = `${capitalised(weighed ? results.weight.word : results.kind.edge)}s`;
  const weights = new Map(
    weighed?.network.routes.map((route) => [
      `${route.origin}>${route.destination}`,
      routeRow(results.data.kind, route)[results.weight.key],
    ]),
  );
  const rows = changes.map((row) => {
    const [origin = '', destination = ''] = textIn(row, 'subject').split('>');
    return { origin, destination, count: weighed ? (weights.get(textIn(row, 'subject')) ?? 0) : (row[key] ?? null) };
  });
  return [
    routeRanking(results, {
      id,
      title: `Routes that ${id}`,
      subtitle: `${plural} on routes ${when}`,
      most: 8,
      rows: rankedBy(rows, 'count'),
      columns: { count: [plural, 'count'] },
      tone: id === 'opened' ? 'cool' : 'warm',
    }),
  ];
}

function movers(results: PeriodResults, changes: Row[], before: string): Item[] {
  if (changes.length === 0) return [];
  const figure = placeRanking(results, {
    id: 'movers',
    title: 'Hubs on the move',
    subtitle: `Places gained or lost by PageRank${results.showing.weight ? ` of ${results.kind.edge}s` : ''} since ${before}`,
    rows: changes.map((row) => ({ ...row, moved: Number(row.before) - Number(row.after) })),
    columns: { moved: ['Places gained', 'signed'], before: ['Place before', 'count'], after: ['Place now', 'count'] },
    codeKey: 'subject',
  });
  return [figure];
}
