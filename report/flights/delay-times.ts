// When flights were late, and by how much.
import { ON_TIME_MINUTES } from '../../model/flights/columns.ts';
import type { Row } from '../../model/query/table.ts';
import type { Chart } from '../page/chart.ts';
import type { Figure, Item } from '../page/page.ts';
import { columnTotal, tableOf } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { weekCells, weekHeatmap } from '../sections/week.ts';
import {
  DELAY_COLUMNS,
  type DelayBreakdown,
  type DelayMeasure,
  overallLateness,
  withLateShare,
} from './delay-measure.ts';

const NO_DELAY = 'None of these flights has a known delay.';
const TOO_LONG = 'Drawn for periods of up to a year.';

function latenessChart(results: PeriodResults, measure: DelayMeasure, type: 'line' | 'columns', x: string): Chart {
  return { type, x, y: { key: measure.lateness, tone: 'warm' }, reference: overallLateness(results, measure) };
}

export function dayByDay(results: PeriodResults, measure: DelayMeasure, breakdown: DelayBreakdown | null): Item {
  const title = 'Day by day';
  if (!breakdown) return { title, reason: TOO_LONG };
  const days = breakdown.days.filter((day) => day[measure.lateness] !== null);
  if (days.length < 2)
    return (
      results.lacking(title, ['date']) ?? { title, reason: days[0] ? 'The flights are all of one day.' : NO_DELAY }
    );
  return {
    id: 'days',
    title,
    subtitle: measure.latenessWords,
    span: 'full',
    chart: latenessChart(results, measure, days.length > 62 ? 'line' : 'columns', 'date'),
    table: tableOf(days, { date: ['Day', 'day'], ...DELAY_COLUMNS }),
  };
}

/** An hour with less than this share of the busiest hour's flights is too thin to colour fairly. */
const THIN_SHARE = 0.01;

export function hourByWeekday(results: PeriodResults, measure: DelayMeasure): Item[] {
  const title = 'Hour by weekday';
  const cells = weekCells(withLateShare(results.rows('delays-weekday-hour'))).filter(
    (row) => row[measure.lateness] !== null,
  );
  const busiest = Math.max(...cells.map((cell) => Number(cell.flights)));
  const rows = cells.filter((cell) => Number(cell.flights) >= busiest * THIN_SHARE);
  if (new Set(rows.map(({ hour }) => hour)).size < 2) {
    const omission = results.lacking(title, ['date', 'scheduledDeparture']);
    return [
      omission ?? { title, reason: rows[0] ? 'The flights all leave in one hour.' : NO_DELAY },
      ...byWeekday(results, measure),
    ];
  }
  return [
    {
      id: 'hours',
      title,
      subtitle: `${measure.latenessWords}, by local hour of scheduled departure`,
      note:
        rows.length < cells.length ? 'Hours with under 1% of the busiest hour’s flights are left blank.' : undefined,
      span: 'half',
      ...weekHeatmap(rows, DELAY_COLUMNS, measure.lateness, 'warm'),
    },
  ];
}

/** Stands in where the files have days but no hours. */
function byWeekday(results: PeriodResults, measure: DelayMeasure): Item[] {
  const rows = withLateShare(results.rows('delays-weekday')).filter(
    (row) => row.key !== null && row[measure.lateness] !== null,
  );
  if (rows.length < 2) return [];
  return [
    {
      id: 'weekdays',
      title: 'Through the week',
      subtitle: measure.latenessWords,
      span: 'half',
      chart: latenessChart(results, measure, 'columns', 'key'),
      table: tableOf(rows, { key: ['Weekday', 'text'], ...DELAY_COLUMNS }),
    },
  ];
}

/** The edge between on time and late is one of the edges between bins. */
const BIN_MINUTES = ON_TIME_MINUTES / 3;
const [EARLIEST, LATEST] = [-45, 120];

export function spread(measure: DelayMeasure, breakdown: DelayBreakdown | null, span: Figure['span']): Item {
  const title = 'How late is late';
  if (!breakdown) return { title, reason: TOO_LONG };
  if (measure.column.endsWith('Late'))
    return { title, reason: 'The files give early flights 0 minutes, and not how early they were.' };
  const total = columnTotal(breakdown.minutes, 'flights');
  if (total === 0) return { title, reason: NO_DELAY };
  const signed = (minutes: number): string => String(minutes).replace('-', '−');
  const rows: Row[] = [];
  for (let from = EARLIEST; from <= LATEST; from += BIN_MINUTES) {
    const [low, high] = [from === EARLIEST ? -Infinity : from, from === LATEST ? Infinity : from + BIN_MINUTES];
    const flights = columnTotal(
      breakdown.minutes.filter(({ minutes }) => Number(minutes) >= low && Number(minutes) < high),
      'flights',
    );
    const last = signed(from + BIN_MINUTES - 1);
    const range =
      from === EARLIEST
        ? `${last} minutes or less`
        : from === LATEST
          ? `${from} minutes or more`
          : `${signed(from)} to ${last} minutes`;
    rows.push({ range, from, share: flights / total, flights });
  }
  return {
    id: 'spread',
    title,
    subtitle: `Share of flights by minutes of ${measure.column === 'arrivalDelay' ? 'arrival' : 'departure'} delay`,
    note: `The first and last columns hold everything beyond them. From ${ON_TIME_MINUTES} minutes on, a flight is late.`,
    span,
    chart: {
      type: 'columns',
      x: 'from',
      y: { key: 'share', tone: 'cool-pale' },
      warmFrom: (ON_TIME_MINUTES - EARLIEST) / BIN_MINUTES,
    },
    table: tableOf(rows, {
      range: ['Delay', 'text'],
      from: ['From minute', 'count'],
      share: ['Share', 'percent'],
      flights: ['Flights', 'count'],
    }),
  };
}

export function punctualityByMonth(results: PeriodResults, measure: DelayMeasure | null): Item {
  const title = 'Lateness by month';
  if (!measure) return { title, reason: 'The files have no delays.' };
  const rows = withLateShare(results.rows('delays-month')).filter((row) => row[measure.lateness] !== null);
  return {
    id: 'punctuality',
    title,
    subtitle: measure.latenessWords,
    span: 'half',
    chart: latenessChart(results, measure, rows.length > 24 ? 'line' : 'columns', 'key'),
    table: tableOf(rows, { key: ['Month', 'month'], ...DELAY_COLUMNS }, Infinity),
  };
}
