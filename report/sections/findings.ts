import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { type Format, formatCell, percent } from '../page/format.ts';
import type { Labelled } from '../page/page.ts';
import { columnTotal, numberIn, rankedBy, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';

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

/** `degrees` is the name of a result of `degree`, and `edge` is what that result counts, such as "passenger". */
export function busiestPlace(results: PeriodResults, degrees = 'degree', edge = results.kind.edge): Labelled | null {
  const first = leader(results.rows(degrees), 'total');
  if (!first) return null;
  const share = percent(Number(first.out) / columnTotal(results.rows(degrees), 'out'));
  return {
    label: `Busiest ${results.kind.node}`,
    text:
      `${results.mention(textIn(first, 'code'))} saw ${counted(Number(first.total), edge)} in and out, ` +
      `and ${share} of all ${edge === results.kind.edge ? 'departures' : 'who set out'}.`,
  };
}

export function busiestRoute(
  results: PeriodResults,
  routes: readonly Row[],
  edge = results.kind.edge,
): Labelled | null {
  const [route, next] = routes;
  if (!route) return null;
  const [origin, destination] = [textIn(route, 'origin'), textIn(route, 'destination')];
  const count = counted(Number(route.count), edge);
  const way = origin === destination ? 'and back again' : `to ${results.mention(destination)}`;
  const claim = !next
    ? ''
    : next.count === route.count
      ? ', as many as on any route'
      : ', more than on any other route';
  return {
    label: next ? 'Busiest route' : 'The only route',
    text: `${count} went from ${results.mention(origin)} ${way}${claim}.`,
  };
}
