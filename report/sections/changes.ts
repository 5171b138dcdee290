import type { Row } from '../../model/query/table.ts';
import { counted, formatCount } from '../../util/words.ts';
import { capitalised } from '../page/format.ts';
import type { Item } from '../page/page.ts';
import { textIn } from '../page/table.ts';
import type { Source } from '../source.ts';
import { placeRanking, routeRanking } from './ranking.ts';

/** What the run found against the period before. Nothing, where that is not loaded. */
export function changeFigures(source: Source): { lead: string[]; items: Item[] } {
  if (!source.manifest.results.some(({ name }) => name === 'changes')) return { lead: [], items: [] };
  const before = source.data.months.length === 1 ? 'the month before' : 'the period before';
  const ofKind = (pattern: RegExp): Row[] => source.rows('changes').filter((row) => pattern.test(textIn(row, 'kind')));
  const [opened, closed] = [ofKind(/opened$/), ofKind(/closed$/)];
  const [gained, lost] = [ofKind(/gained$/), ofKind(/lost$/)];
  const some = ({ length }: Row[], noun: string): string => (length === 0 ? `no ${noun}` : counted(length, noun));
  const others = ({ length }: Row[]): string => (length === 0 ? 'none' : formatCount(length));
  return {
    lead: [
      `Since ${before}, ${some(opened, 'route')} opened and ${others(closed)} closed.`,
      ...(gained.length + lost.length > 0
        ? [`The network gained ${some(gained, source.kind.node)} and lost ${others(lost)}.`]
        : []),
    ],
    items: [
      ...routeChanges(source, opened, { id: 'opened', key: 'after', when: `that had none ${before}` }),
      ...routeChanges(source, closed, { id: 'closed', key: 'before', when: `${before} that now have none` }),
      ...movers(source, ofKind(/^rank/), before),
    ],
  };
}

function routeChanges(
  source: Source,
  changes: Row[],
  { id, key, when }: Record<'id' | 'key' | 'when', string>,
): Item[] {
  if (changes.length === 0) return [];
  const plural = `${capitalised(source.kind.edge)}s`;
  const rows = changes.map((row) => {
    const [origin = '', destination = ''] = textIn(row, 'subject').split('>');
    return { origin, destination, count: row[key] ?? null };
  });
  return [
    routeRanking(source, {
      id,
      title: `Routes that ${id}`,
      subtitle: `${plural} on routes ${when}`,
      most: 8,
      rows,
      columns: { count: [plural, 'count'] },
      series: [{ key: 'count', tone: id === 'opened' ? 'cool' : 'warm' }],
    }),
  ];
}

function movers(source: Source, changes: Row[], before: string): Item[] {
  if (changes.length === 0) return [];
  const figure = placeRanking(
    source,
    {
      id: 'movers',
      title: 'Hubs on the move',
      subtitle: `Places gained or lost by PageRank since ${before}`,
      rows: changes.map((row) => ({ ...row, moved: Number(row.before) - Number(row.after) })),
      columns: { moved: ['Places gained', 'signed'], before: ['Place before', 'count'], after: ['Place now', 'count'] },
      series: [{ key: 'moved', tone: 'cool' }],
    },
    'subject',
  );
  return [figure];
}
