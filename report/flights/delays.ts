import { ON_TIME_MINUTES } from '../../model/flights/columns.ts';
import { formatCell, percent } from '../page/format.ts';
import { isFigure, type Section } from '../page/page.ts';
import { columnTotal, numberIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { carriers, causes, knockOn } from './delay-causes.ts';
import { type DelayBreakdown, type DelayMeasure, followsBts } from './delay-measure.ts';
import { hubDelays, stateMap } from './delay-places.ts';
import { dayByDay, hourByWeekday, spread } from './delay-times.ts';

export function delaysSection(
  results: PeriodResults,
  measure: DelayMeasure | null,
  breakdown: DelayBreakdown | null,
): Section {
  const section = { id: 'delays', title: 'Delays' };
  if (!measure) {
    const reason = results.holdsTotals
      ? 'Some of the period’s files hold totals, which have no delays. A report on its other months shows theirs.'
      : 'The files have no arrival or departure delays. Tick ArrDelay and DepDelay on the BTS download form.';
    return { ...section, lead: [], items: [{ title: 'Delays by place, time, carrier and cause', reason }] };
  }
  const week = hourByWeekday(results, measure);
  return {
    ...section,
    lead: lead(results, measure, breakdown),
    items: [
      dayByDay(results, measure, breakdown),
      stateMap(results, measure),
      hubDelays(results, measure),
      ...week,
      spread(measure, breakdown, week.some(isFigure) ? 'half' : 'third'),
      carriers(results, measure),
      causes(results),
      knockOn(results),
    ],
  };
}

function lead(results: PeriodResults, measure: DelayMeasure, breakdown: DelayBreakdown | null): string[] {
  const [summary] = results.rows('summary');
  const mean = numberIn(summary, measure.mean) ?? 0;
  const onTime = numberIn(summary, 'onTimeShare');
  const verb = measure.column.startsWith('arrival') ? 'arrived' : 'left';
  const counting = measure.column.endsWith('Late') ? ', if an early flight counts as 0' : '';
  const sentences = [
    `The average flight ${verb} ${formatCell(Math.abs(mean), 'tenths')} minutes ${mean < 0 ? 'early' : 'late'}${counting}.`,
    onTime === null
      ? 'The files have no arrival delays, by which BTS counts a flight as on time.'
      : followsBts(results)
        ? `By BTS’s measure, ${percent(onTime)} were on time: not cancelled, not diverted, and less than ${ON_TIME_MINUTES} minutes late.`
        : `Of the completed flights, ${percent(onTime)} were less than ${ON_TIME_MINUTES} minutes late. BTS’s measure would count the cancelled ones too.`,
  ];
  const minutes = breakdown?.minutes ?? [];
  const hourLate = columnTotal(
    minutes.filter((row) => Number(row.minutes) >= 60),
    'flights',
  );
  const oneIn = Math.round(columnTotal(minutes, 'flights') / hourLate);
  if (hourLate > 0 && oneIn > 2) sentences.push(`One in ${formatCell(oneIn, 'count')} was an hour late or more.`);
  return sentences;
}
