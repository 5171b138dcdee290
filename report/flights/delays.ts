import { ON_TIME_MINUTES } from '../../model/flights/columns.ts';
import type { Network } from '../../model/network/network.ts';
import { formatCell, percent } from '../page/format.ts';
import { isFigure, type Section } from '../page/page.ts';
import { numberIn, sumOf } from '../page/table.ts';
import type { Source } from '../source.ts';
import { carriers, causes, knockOn } from './delay-causes.ts';
import { hubDelays, stateMap } from './delay-places.ts';
import { dayByDay, hourByWeekday, spread } from './delay-times.ts';
import type { Measure } from './measure.ts';
import type { Scanned } from './scans.ts';

export function delaysSection(
  source: Source,
  network: Network,
  measure: Measure | null,
  scanned: Scanned | null,
): Section {
  const section = { id: 'delays', title: 'Delays' };
  if (!measure) {
    const reason =
      'The files have no arrival or departure delays. Tick ArrDelay and DepDelay on the BTS download form.';
    return { ...section, lead: [], items: [{ title: 'Delays by place, time, carrier and cause', reason }] };
  }
  const week = hourByWeekday(source, measure);
  return {
    ...section,
    lead: lead(source, measure, scanned),
    items: [
      dayByDay(source, measure, scanned),
      stateMap(source, measure, network),
      hubDelays(source, measure),
      ...week,
      spread(measure, scanned, week.some(isFigure) ? 'half' : 'third'),
      carriers(source, measure),
      causes(source),
      knockOn(source),
    ],
  };
}

function lead(source: Source, measure: Measure, scanned: Scanned | null): string[] {
  const [summary] = source.rows('summary');
  const mean = numberIn(summary, measure.mean) ?? 0;
  const onTime = numberIn(summary, 'onTimeShare');
  const verb = measure.column === 'arrivalDelay' ? 'arrived' : 'left';
  const sentences = [
    `The average flight ${verb} ${formatCell(Math.abs(mean), 'tenths')} minutes ${mean < 0 ? 'early' : 'late'}.`,
    onTime === null
      ? 'The files have no arrival delays, by which BTS counts a flight as on time.'
      : `By BTS’s measure, less than ${ON_TIME_MINUTES} minutes late, ${percent(onTime)} were on time.`,
  ];
  const minutes = scanned?.minutes ?? [];
  const hourLate = sumOf(
    minutes.filter((row) => Number(row.minutes) >= 60),
    'flights',
  );
  const oneIn = Math.round(sumOf(minutes, 'flights') / hourLate);
  if (hourLate > 0 && oneIn > 2) sentences.push(`One in ${formatCell(oneIn, 'count')} was an hour late or more.`);
  return sentences;
}
