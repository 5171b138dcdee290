import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { capitalised, formatCell, percent } from '../page/format.ts';
import type { Item, Labelled, Section } from '../page/page.ts';
import { tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { leader } from '../sections/findings.ts';
import { ranking } from '../sections/ranking.ts';
import { hourName, weekCells, weekHeatmap } from '../sections/week.ts';
import { unsupported } from './unsupported.ts';

const COLUMNS = {
  trips: ['Trips', 'count'],
  share: ['Share', 'percent'],
  tripsPerHour: ['Trips an hour', 'tenths'],
  meanMinutes: ['Mean trip', 'minutes'],
} as const;

const RATE = 'Trips begun in an average hour';

function known(results: PeriodResults, name: string): Row[] {
  return results.rows(name).filter(({ key }) => key !== null);
}

/** `06-09` as `06:00 to 09:59`. */
export function bandName(band: string): string {
  return band.replace(/^(\d\d)-(\d\d)$/, '$1:00 to $2:59');
}

export function peakHour(results: PeriodResults): Labelled | null {
  const peak = leader(known(results, 'demand-hour'), 'trips');
  if (!peak) return null;
  const hour = Number(peak.key);
  const between = `between ${hourName(hour)} and ${hourName((hour + 1) % 24)}`;
  return {
    label: 'Rush hour',
    text: `${percent(Number(peak.share), 0)} of trips began ${between}, more than in any other hour.`,
  };
}

export function demandSection(results: PeriodResults): Section {
  const section = { id: 'demand', title: 'Demand' };
  if (known(results, 'demand-weekday').length === 0) {
    return {
      ...section,
      lead: [],
      items: [unsupported(results, 'Trips by hour and day', 'demand-weekday', ['start'])],
    };
  }
  return {
    ...section,
    lead: lead(results),
    items: [
      byHour(results),
      byWeekHour(results),
      rates(results, 'demand', 'By time of day', bandName),
      rates(results, 'demand-weekday', 'By day of the week', capitalised),
      rates(results, 'demand-weekend', 'Weekdays and weekends', (key) => `${capitalised(key)}s`),
    ],
  };
}

function lead(results: PeriodResults): string[] {
  const band = leader(known(results, 'demand'), 'tripsPerHour');
  const [weekday, weekend] = known(results, 'demand-weekend').map((row) => Number(row.tripsPerHour) * 24);
  const daily = (trips: number): string => formatCell(trips, trips < 10 ? 'tenths' : 'count');
  return [
    ...(band
      ? [
          `Hour for hour, demand was highest from ${bandName(textIn(band, 'key'))}, when ${counted(Number(band.trips), 'trip')} began.`,
        ]
      : []),
    ...(weekday && weekend
      ? [`A weekday had ${daily(weekday)} trips on average, and a day at the weekend ${daily(weekend)}.`]
      : []),
  ];
}

function byHour(results: PeriodResults): Item {
  const title = 'Through the day';
  const rows = known(results, 'demand-hour').map((row) => ({ ...row, hour: hourName(Number(row.key)) }));
  if (rows.length === 0) return unsupported(results, title, 'demand-hour', ['start']);
  return {
    id: 'demand-hour',
    title,
    subtitle: 'Trips by the local hour in which they began',
    span: 'half',
    chart: { type: 'columns', x: 'hour', y: { key: 'trips', tone: 'cool' } },
    table: tableOf(rows, { hour: ['Hour', 'text'], ...COLUMNS }),
  };
}

function byWeekHour(results: PeriodResults): Item {
  const title = 'Hour by weekday';
  const rows = weekCells(results.rows('demand-weekday-hour')).filter(({ trips }) => Number(trips) > 0);
  if (rows.length === 0) return unsupported(results, title, 'demand-weekday-hour', ['start']);
  return {
    id: 'demand-week',
    title,
    subtitle: RATE,
    span: 'half',
    ...weekHeatmap(rows, COLUMNS, 'tripsPerHour', 'cool'),
  };
}

/** Bands differ in length, and weekdays outnumber weekends, so bars show the rate and the table has the counts. */
function rates(results: PeriodResults, name: string, title: string, nameOf: (key: string) => string): Item {
  const rows = known(results, name).map((row) => ({ ...row, when: nameOf(textIn(row, 'key')) }));
  if (rows.length === 0) return unsupported(results, title, name, ['start']);
  return ranking({
    id: name === 'demand' ? 'demand-band' : name,
    title,
    subtitle: RATE,
    rows,
    columns: { when: ['When', 'text'], ...COLUMNS },
    series: [{ key: 'tripsPerHour', tone: 'cool' }],
    label: 'when',
  });
}
