import type { Row } from '../../model/query/table.ts';
import { BANDS } from '../../model/trips/columns.ts';
import { counted } from '../../util/words.ts';
import type { Item, Labelled, Section } from '../page/page.ts';
import { rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { byCode } from '../sections/network-map.ts';
import { placeRanking } from '../sections/ranking.ts';
import { bandName } from './demand.ts';
import { unsupported } from './unsupported.ts';

const STATIONS_BY_BAND = 10;

/** Largest imbalance first, as the analysis gives them. */
function banded(results: PeriodResults): Row[] {
  return results.rows('balance').filter(({ band }) => band !== null);
}

export function worstImbalance(results: PeriodResults): Labelled | null {
  const [worst] = banded(results);
  const balance = Number(worst?.balance ?? 0);
  if (balance === 0) return null;
  const [more, less] = balance > 0 ? ['arrived at', 'left'] : ['left', 'arrived'];
  return {
    label: balance > 0 ? 'Fills up most' : 'Runs empty most',
    text:
      `From ${bandName(textIn(worst, 'band'))}, ${counted(Math.abs(balance), 'more bike')} ${more} ` +
      `${results.mention(textIn(worst, 'code'))} than ${less}.`,
  };
}

export function balanceSection(results: PeriodResults): Section {
  const section = { id: 'balance', title: 'Balance' };
  if (banded(results).length === 0) {
    return {
      ...section,
      lead: [],
      items: [unsupported(results, 'Stations that fill up or run empty', 'balance', ['start'])],
    };
  }
  const stations = [...byCode(results.rows('balance')).values()];
  const filling = stations.filter((row) => Number(row.overallBalance) > 0);
  const emptying = stations.filter((row) => Number(row.overallBalance) < 0);
  return {
    ...section,
    lead: [
      `Over the period, riders left more bikes than they took at ${counted(filling.length, 'station')}, ` +
        `and fewer at ${counted(emptying.length, 'station')}. Bikes that staff move are not in the files.`,
    ],
    items: [drift(results, filling, true), drift(results, emptying, false), byBand(results)],
  };
}

function drift(results: PeriodResults, stations: Row[], filling: boolean): Item {
  const title = filling ? 'Stations that fill up' : 'Stations that run empty';
  if (stations.length === 0) return { title, reason: 'There are none.' };
  const subtitle = filling ? 'Arrivals less departures' : 'Departures less arrivals';
  return placeRanking(results, {
    id: filling ? 'filling' : 'emptying',
    title,
    subtitle: `${subtitle}, over the period`,
    rows: rankedBy(
      stations.map(({ code = null, overallBalance }) => ({ code, bikes: Math.abs(Number(overallBalance)) })),
      'bikes',
    ),
    columns: { bikes: [subtitle, 'count'] },
    tone: filling ? 'cool' : 'warm',
  });
}

function byBand(results: PeriodResults): Item {
  const codes = [...new Set(banded(results).map((row) => textIn(row, 'code')))].slice(0, STATIONS_BY_BAND);
  // Two stations can share a name, and each needs a row of its own.
  const labels = codes.map((code) => results.label(code));
  const names = labels.map((label, index) =>
    labels.indexOf(label) === index ? label : `${label} (${String(codes[index])})`,
  );
  const rows = banded(results).flatMap((row) => {
    const station = names[codes.indexOf(textIn(row, 'code'))];
    return station === undefined ? [] : [{ ...row, station }];
  });
  return {
    id: 'tides',
    title: 'The strongest tides',
    subtitle: 'Arrivals less departures, by hours of the day',
    note: 'An arrival counts in the hours in which its trip ended.',
    span: 'third',
    chart: {
      type: 'heatmap',
      x: 'band',
      y: 'station',
      xs: BANDS.map(({ name }) => name),
      ys: names,
      value: 'balance',
      ramp: 'diverging',
    },
    table: tableOf(rows, {
      station: ['Station', 'text'],
      band: ['Hours', 'text'],
      balance: ['Balance', 'signed'],
      arrivals: ['Arrivals', 'count'],
      departures: ['Departures', 'count'],
    }),
  };
}
