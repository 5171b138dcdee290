import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { formatCell, percent } from '../page/format.ts';
import type { Format } from '../page/format.ts';
import type { Labelled } from '../page/page.ts';
import { numberIn, rankedBy, sumOf, textIn } from '../page/table.ts';
import type { Source } from '../source.ts';

/** The totals that a summary row has a value for. */
export function totalsOf(summary: Row | undefined, totals: [key: string, label: string, format: Format][]): Labelled[] {
  return totals.flatMap(([key, label, format]) => {
    const value = numberIn(summary, key);
    if (value === null) return [];
    return [
      { label: value === 1 && format === 'count' ? label.replace(/s$/, '') : label, text: formatCell(value, format) },
    ];
  });
}

/** The row that is strictly first, with a value above zero. A tie is no finding. */
export function leader(rows: readonly Row[], key: string): Row | null {
  const [first, second] = rankedBy(rows, key);
  return first && Number(first[key]) > Math.max(0, Number(second?.[key] ?? 0)) ? first : null;
}

export function busiestPlace(source: Source): Labelled | null {
  const { node, edge } = source.kind;
  const first = leader(source.rows('degree'), 'total');
  if (!first) return null;
  const share = percent(Number(first.out) / sumOf(source.places, 'departures'));
  return {
    label: `Busiest ${node}`,
    text:
      `${source.mention(textIn(first, 'code'))} saw ${counted(Number(first.total), edge)} in and out, ` +
      `and ${share} of all departures.`,
  };
}

export function busiestRoute(source: Source, routes: readonly Row[]): Labelled | null {
  const [route, next] = routes;
  if (!route) return null;
  const [origin, destination] = [textIn(route, 'origin'), textIn(route, 'destination')];
  const count = counted(Number(route.count), source.kind.edge);
  const way = origin === destination ? 'and back again' : `to ${source.mention(destination)}`;
  const claim = !next
    ? ''
    : next.count === route.count
      ? ', as many as on any route'
      : ', more than on any other route';
  return {
    label: next ? 'Busiest route' : 'The only route',
    text: `${count} went from ${source.mention(origin)} ${way}${claim}.`,
  };
}
