// What a backfill remembers of the deliveries that it has read. It is carried from page to page, so it must not grow.
import { compareText, counted } from '../../util/words.ts';
import { includesMonth, type Period } from '../calendar/period.ts';
import { describeColumns } from '../records/describe-reading.ts';
import type { ReadingReport } from '../records/reading.ts';
import { isFailure, joinOutcomes, type Outcome, type OutcomeRow } from './outcome.ts';

const MOST_KEPT = 300;
const LONGEST_LINE = 1000;

export interface ReadSummary {
  /** The id of the last delivery that was read. */
  last: string;
  downloads: OutcomeRow[];
  /** The latest failure of each month, and the first unreadable deliveries. */
  failures: OutcomeRow[];
  moreFailures: number;
  notices: string[];
  moreNotices: number;
  /** The months that were loaded during the reading, each once. */
  loaded?: Outcome;
}

export function emptySummary(): ReadSummary {
  return { last: '', downloads: [], failures: [], moreFailures: 0, notices: [], moreNotices: 0 };
}

export function withPage(summary: ReadSummary, read: readonly Outcome[], last = summary.last): ReadSummary {
  const page = joinOutcomes(read);
  const failures = [...summary.failures, ...page.months.filter(isFailure)];
  const ofMonths = new Map(failures.flatMap((row) => (row.month === null ? [] : [[row.month, row] as const])));
  const unreadable = failures.filter(({ month }) => month === null);
  const notices = [
    ...summary.notices,
    ...read.flatMap(({ report }) => (report ? doubtsIn(report) : [])),
    ...page.months.flatMap((row) => (row.error === null || isFailure(row) ? [] : [row.error])),
    ...page.notices,
  ];
  return {
    last,
    downloads: summary.downloads,
    failures: [...ofMonths.values(), ...unreadable.slice(0, MOST_KEPT)],
    moreFailures: summary.moreFailures + unreadable.slice(MOST_KEPT).length,
    notices: notices.slice(0, MOST_KEPT),
    moreNotices: summary.moreNotices + notices.slice(MOST_KEPT).length,
  };
}

/** What was guessed and what was left out, for where a full account of each file would be too long. */
export function doubtsIn({ tables, warnings }: ReadingReport): string[] {
  const lines = tables.flatMap(({ file, guesses, columns }) => {
    const unusual = columns && {
      ...columns,
      used: columns.used.filter(({ by }) => by === 'meaning'),
      usualSpares: [],
      renamed: [],
    };
    const sentences = [
      ...guesses,
      ...(unusual ? describeColumns(unusual) : []).map(([heading, list]) => `${heading}: ${list}.`),
    ];
    return sentences.length > 0 ? [`${file}: ${sentences.join(' ')}`] : [];
  });
  return [...lines, ...warnings].map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
}

/**
 * A row for each month, then the unreadable deliveries. A failure on the way outranks how a month stands.
 * A month that was loaded without a delivery that is held has a row for each.
 */
export function backfillOutcome(summary: ReadSummary, planned: Outcome, period: Period | undefined): Outcome {
  const months = new Map(planned.months.map((row) => [row.month, row]));
  const besideLoads: OutcomeRow[] = [];
  for (const row of summary.downloads) {
    const isMissing = (months.get(row.month)?.state ?? 'missing') === 'missing';
    if (row.state !== 'available' && isMissing) months.set(row.month, row);
    else if (row.state === 'failed' && months.get(row.month)?.state !== 'failed') besideLoads.push(row);
  }
  // The status knows the month of a file from BTS that could not be read.
  const failures = summary.failures.map((failure) => {
    const own = planned.months.find(({ workflowId }) => workflowId !== null && workflowId === failure.workflowId);
    return { ...failure, month: failure.month ?? own?.month ?? null };
  });
  for (const failure of failures) {
    if (failure.month === null || (period && !includesMonth(period, failure.month))) continue;
    const hold = planned.months.find(({ month, state }) => month === failure.month && state === 'held');
    const row = { ...failure, error: hold?.error ?? failure.error };
    if (months.get(row.month)?.note === 'skipped') months.set(row.month, row);
    else if (hold) besideLoads.push(row);
  }
  const { moreFailures, moreNotices } = summary;
  return {
    months: [
      ...[...months.values(), ...besideLoads].sort((a, b) => compareText(a.month ?? '', b.month ?? '')),
      ...failures.filter(({ month }) => month === null),
    ],
    notices: [
      ...summary.downloads.flatMap(({ month, note }) =>
        note === 'changed at BTS' ? `BTS has replaced its file of ${month ?? ''}.` : [],
      ),
      ...summary.notices,
      ...(moreNotices > 0
        ? [`Left out here: ${counted(moreNotices, 'more notice')}. Each month's report says how its files were read.`]
        : []),
      ...(moreFailures > 0
        ? [`${counted(moreFailures, 'more file')} could not be read. \`flightgraph status\` lists all.`]
        : []),
      ...(planned.notices ?? []),
    ],
  };
}
