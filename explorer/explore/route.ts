import { findPlace } from '../../analysis/running/find-place.ts';
import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import type { Route } from '../../model/network/network.ts';
import { capitalised, during } from '../../report/page/format.ts';
import type { Section } from '../../report/page/page.ts';
import { rankedBy } from '../../report/page/table.ts';
import { askFor } from '../../report/report.ts';
import { routeRow } from '../../report/sections/network-map.ts';
import { trafficFigure } from '../../report/sections/over-time.ts';
import { monthCautions } from '../../report/sections/trust.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import { at } from '../../util/at.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { PageFront } from '../protocol.ts';
import {
  destinations,
  measureTotals,
  monthByMonth,
  narrowedChapter,
  pluralOf,
  routeListing,
  throughTime,
  weighedRow,
} from './parts.ts';

type Ends = Record<'from' | 'to', string>;

const between = (routes: readonly Route[], from: string, to: string): Route | undefined =>
  routes.find(({ origin, destination }) => origin === from && destination === to);

async function routeIn(data: OpenPeriod, ends: Ends): Promise<Route> {
  const { places, routes } = await data.network();
  const [from = '', to = ''] = [ends.from, ends.to].map((typed) => at(places, findPlace(data, places, typed)).code);
  const route = between(routes, from, to);
  if (route) return route;
  throw new UsageError(`No ${KINDS[data.kind].edge} went from ${from} to ${to} in ${describeMonths(data.months)}.`, {
    absent: `${from}>${to}`,
  });
}

export async function routeFront(data: OpenPeriod, ends: Ends, by?: string): Promise<PageFront> {
  const [route, results, { routes }] = [
    await routeIn(data, ends),
    await askFor(data, [], {}, by),
    await data.network(),
  ];
  const { origin, destination, flights } = route;
  const [{ edge }, { word }] = [results.kind, results.weight];
  const weightOf = (each: Route): number => Number(weighedRow(results, each).count);
  const isRound = origin === destination;
  const back = isRound ? undefined : between(routes, destination, origin);
  const row = weighedRow(results, route);
  const rank = 1 + routes.filter((other) => weightOf(other) > Number(row.count)).length;
  const wayBack = back
    ? ` The other way had ${counted(weightOf(back), word)}.`
    : isRound
      ? ''
      : ` No ${edge} went the other way.`;
  const leaving = routes.filter((other) => other.origin === origin).map((other) => weighedRow(results, other));
  return {
    headline: `${results.mention(origin)} ${isRound ? 'and back' : `to ${results.mention(destination)}`}`,
    lead: `${capitalised(during(data.period))} it was No. ${formatCount(rank)} of ${counted(routes.length, 'route')} by ${word}s.${wayBack}`,
    cautions: monthCautions(results),
    totals: [
      { label: flights === 1 ? edge : `${edge}s`, text: formatCount(flights) },
      ...measureTotals(data.kind, row),
    ],
    findings: [],
    trace: {
      title: 'The route',
      subtitle: 'Choose either end to see its page.',
      legs: [{ origin, destination, count: Number(row.count) }],
      marked: [{ label: results.label(origin), tone: 'ink', codes: [origin] }],
    },
    items: leaving.length > 1 ? [destinations(results, origin, rankedBy(leaving, 'count'))] : [],
    ...(back && { listing: { title: 'Both ways', table: routeListing(results, [row, weighedRow(results, back)]) } }),
  };
}

export async function routeChapters(data: OpenPeriod, ends: Ends, loaded: Month[], by?: string): Promise<Section[]> {
  const [{ origin, destination }, results] = [await routeIn(data, ends), await askFor(data, [], {}, by)];
  const rows = await monthByMonth(data, loaded, (_, routes) => {
    const route = between(routes, origin, destination);
    return Promise.resolve({ count: route ? (routeRow(data.kind, route)[results.weight.key] ?? null) : 0 });
  });
  return [
    await narrowedChapter(data, { origin, destination }, by),
    throughTime(rows, loaded, () => [trafficFigure(rows, pluralOf(results))]),
  ];
}
