import { describeMonths } from '../../model/calendar/month.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import { UsageError } from '../../model/errors.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { Row } from '../../model/query/table.ts';
import { KIND_REPORTS } from '../../report/kinds.ts';
import { capitalised, percent, periodName } from '../../report/page/format.ts';
import type { Figure, Labelled } from '../../report/page/page.ts';
import { rankedBy, textIn } from '../../report/page/table.ts';
import type { PeriodResults } from '../../report/period-results.ts';
import { askFor } from '../../report/report.ts';
import { changeFigures } from '../../report/sections/changes.ts';
import { placeRanking } from '../../report/sections/ranking.ts';
import { monthCautions } from '../../report/sections/trust.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';
import type { PageFront } from '../protocol.ts';
import { pluralOf } from './parts.ts';

export async function comparisonFront(data: OpenPeriod, against: string, asked?: string): Promise<PageFront> {
  const other = await data.other(parsePeriod(against));
  if (other.carrier !== null && (await other.network()).routes.length === 0) {
    throw new UsageError(
      `The carrier "${other.carrier}" has nothing in ${describeMonths(other.months)} to compare with.`,
      { absent: other.carrier },
    );
  }
  const report = KIND_REPORTS[data.kind];
  if (other.months.join() === data.months.join())
    throw new UsageError('Both periods are the same. Choose another for one of them.', { absent: against });
  // A weight counts only if every month of both periods has it.
  const key = asked ?? report.weight?.key ?? COUNT_COLUMN;
  const isKnown = [data, other].every((each) => each.monthsWith(key).length === each.months.length);
  const by = isKnown && (await askFor(other, [], {}, key)).showing.weight ? key : COUNT_COLUMN;
  const after = await askFor(data, ['summary', 'changes'], { changes: { against } }, by);
  const before = await askFor(other, ['summary'], {}, after.weight.key);
  const named = after.withPlacesOf(before);
  const [then, now] = [periodName(other.period), periodName(data.period)];
  const [{ node }, { word }] = [after.kind, after.weight];
  const isBackwards = other.period.first > data.period.first;

  const traffic = trafficOf(before, after);
  const growth = sumOf(traffic, ({ after }) => Number(after)) / sumOf(traffic, ({ before }) => Number(before)) - 1;
  const change = growth === 0 ? 'as many' : `${percent(Math.abs(growth))} ${growth > 0 ? 'more' : 'fewer'}`;
  const lengths = `The periods differ in length: ${counted(data.months.length, 'month')} against ${other.months.length}.`;
  const changes = changeFigures(named, before);
  const skipped = after.outcomes
    .filter((outcome) => 'reason' in outcome)
    .map(({ reason }) => ({ title: 'Routes that opened or closed', reason }));
  return {
    headline: `${now} against ${then}`,
    lead: [
      ...(Number.isFinite(growth) ? [`${now} had ${change} ${word}s ${growth === 0 ? 'as' : 'than'} ${then}.`] : []),
      ...changes.lead,
    ].join(' '),
    cautions: [
      ...(isBackwards ? [`${now} is the earlier period, so every change here runs backwards in time.`] : []),
      ...monthCautions(after),
      ...monthCautions(before),
      ...(data.months.length === other.months.length ? [] : [lengths]),
    ],
    totals: sideBySide(await report.totals(after), await report.totals(before)),
    findings: [],
    shade: {
      title: `Where ${word}s came and went`,
      subtitle: `Circles are the ${node}s of ${now}, coloured by the ${word}s in and out that they gained or lost.`,
      column: { key: 'change', label: `${capitalised(word)}s gained`, format: 'signed' },
      ramp: 'diverging',
      values: traffic.map((row) => [textIn(row, 'code'), Number(row.change)]),
    },
    items: [...movers(named, traffic, 1), ...movers(named, traffic, -1), ...changes.items, ...skipped],
  };
}

function sideBySide(now: Labelled[], then: Labelled[]): Labelled[] {
  return now.map(({ label, text }) => {
    const was = then.find((total) => total.label === label)?.text;
    return { label: was === undefined ? label : `${label}\nfrom ${was}`, text };
  });
}

function trafficOf(...periods: [PeriodResults, PeriodResults]): Row[] {
  const [before, after] = periods.map(
    (results) => new Map(results.places.map((place) => [textIn(place, 'code'), results.trafficAt(place)])),
  );
  const codes = new Set(periods.flatMap(({ places }) => places.map((place) => textIn(place, 'code'))));
  return [...codes].map((code) => {
    const [then, now] = [before?.get(code) ?? 0, after?.get(code) ?? 0];
    return { code, before: then, after: now, change: now - then };
  });
}

function movers(results: PeriodResults, traffic: Row[], sign: 1 | -1): Figure[] {
  const { node } = results.kind;
  const rows = rankedBy(
    traffic.map((row) => ({ ...row, moved: sign * Number(row.change) })),
    'moved',
  ).filter(({ moved }) => Number(moved) > 0);
  const word = sign > 0 ? 'gained' : 'lost';
  const figure = placeRanking(results, {
    id: `${word}-most`,
    title: `The ${node}s that ${word} most`,
    subtitle: `${pluralOf(results)} in and out`,
    rows,
    columns: { moved: [capitalised(word), 'count'], before: ['Before', 'count'], after: ['After', 'count'] },
    tone: sign > 0 ? 'cool' : 'warm',
  });
  return rows.length > 0 ? [figure] : [];
}
