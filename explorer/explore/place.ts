import { findPlace } from '../../analysis/running/find-place.ts';
import type { Month } from '../../model/calendar/month.ts';
import type { Row } from '../../model/query/table.ts';
import { during, percent } from '../../report/page/format.ts';
import type { Figure, Section } from '../../report/page/page.ts';
import { columnTotal, rankedBy, tableOf, textIn } from '../../report/page/table.ts';
import { askFor, WEIGHED_PAGERANK } from '../../report/report.ts';
import { totalsOf } from '../../report/sections/findings.ts';
import { originMeasures } from '../../report/sections/network-map.ts';
import { codesByPageRank, trafficFigure } from '../../report/sections/over-time.ts';
import { monthCautions } from '../../report/sections/trust.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { PageFront } from '../protocol.ts';
import { KIND_PAGES } from './kinds.ts';
import {
  destinations,
  measureTotals,
  monthByMonth,
  narrowedChapter,
  routeListing,
  throughTime,
  weighedRow,
} from './parts.ts';

async function codeIn(data: OpenPeriod, typed: string): Promise<string> {
  const { places } = await data.network();
  return at(places, findPlace(data, places, typed)).code;
}

export async function placeFront(data: OpenPeriod, typed: string, by?: string): Promise<PageFront> {
  const code = await codeIn(data, typed);
  const results = await askFor(data, [WEIGHED_PAGERANK], {}, by);
  const [{ node }, { word, pagerank }] = [results.kind, results.weight];
  const leaving = (await data.network()).routes.filter(({ origin }) => origin === code);
  const rows = rankedBy(
    leaving.map((route) => weighedRow(results, route)),
    'count',
  );
  const place = results.places.find((row) => row.code === code);
  const traffic = results.trafficAt(place ?? {});
  const rank = 1 + results.places.filter((other) => results.trafficAt(other) > traffic).length;
  const standing = 1 + results.rows(pagerank).findIndex((row) => row.code === code);
  const name = results.naming.labelsAreNames ? '' : textIn(place, 'name');
  const share = percent(Number(place?.departures) / columnTotal(results.places, 'departures'));
  return {
    headline: `${results.mention(code)} ${during(data.period)}`,
    lead:
      `${name || 'It'} was No. ${formatCount(rank)} of ${counted(results.places.length, node)} by ${word}s, ` +
      `and No. ${formatCount(standing)} by PageRank. It had ${share} of all departures.`,
    cautions: monthCautions(results),
    totals: [
      ...(results.showing.weight ? [{ label: `${word}s in and out`, text: formatCount(traffic) }] : []),
      ...totalsOf({ ...place, destinations: rows.length }, [
        ['departures', 'departures', 'count'],
        ['arrivals', 'arrivals', 'count'],
        ['destinations', 'destinations', 'count'],
      ]),
      ...measureTotals(data.kind, originMeasures(data.kind, leaving)[0], KIND_PAGES[data.kind].departing),
    ],
    findings: [],
    trace: {
      title: `Where its ${word}s went`,
      subtitle: 'Lines are routes, as thick as they are busy. Choose the other end of one to open its page.',
      legs: rows.map((row) => ({ origin: code, destination: textIn(row, 'destination'), count: Number(row.count) })),
      marked: [{ label: results.label(code), tone: 'ink', codes: [code] }],
    },
    items: rows.length > 0 ? [destinations(results, code, rows)] : [],
    ...(rows.length > 0 && { listing: { title: 'Every route from here', table: routeListing(results, rows) } }),
  };
}

export async function placeChapters(data: OpenPeriod, typed: string, loaded: Month[], by?: string): Promise<Section[]> {
  const [code, results] = [await codeIn(data, typed), await askFor(data, [], {}, by)];
  const { weight } = results.showing;
  const rows = await monthByMonth(data, loaded, async (month, routes) => {
    if (weight && !month.columns.has(weight.key)) return { code, count: null, rank: null };
    const count = sumOf(routes, (route) => (route.origin === code ? Number(weighedRow(results, route).count) : 0));
    return { code, count, rank: (await codesByPageRank(month, weight?.key)).indexOf(code) + 1 || null };
  });
  return [
    await narrowedChapter(data, { origin: code }, by),
    throughTime(rows, loaded, () => [
      trafficFigure(rows, weight ? `Departing ${weight.word}s` : 'Departures'),
      ...rankFigure(rows),
    ]),
  ];
}

function rankFigure(all: Row[]): Figure[] {
  const rows = all.filter(({ rank }) => rank !== null);
  if (rows.length < 2) return [];
  const ranks = rows.map(({ rank }) => Number(rank));
  const [first, most] = [Math.max(1, Math.min(...ranks) - 1), Math.max(...ranks) + 1];
  return [
    {
      id: 'rank',
      title: 'Its rank',
      subtitle: 'Place by PageRank in each month',
      span: 'half',
      chart: { type: 'ranks', x: 'month', rank: 'rank', label: 'code', first, most },
      table: tableOf(rows, { code: ['Code', 'text'], month: ['Month', 'month'], rank: ['Place', 'count'] }),
    },
  ];
}
