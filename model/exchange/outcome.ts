// What the workflows that load give back. Histories hold these, so fields may be added but never changed.
import { compareText } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import type { PlanRow } from '../ledger/backfill-plan.ts';
import type { MonthVerdict } from '../ledger/deliveries.ts';
import type { Failure } from '../ledger/ledger.ts';
import { type State, STATUS_COLUMNS, type StatusRow } from '../ledger/status.ts';
import type { ReadingReport } from '../records/reading.ts';

/** How a download can end, and the state in which each end leaves the month. */
export const STATE_AFTER_DOWNLOAD = {
  downloaded: 'available',
  'already in raw/': 'available',
  'not published yet': 'missing',
  'not at BTS': 'missing',
} as const;

export type DownloadNote = keyof typeof STATE_AFTER_DOWNLOAD;

/** These mark a failed or held month that is only reported: it is not the fault of the work that was asked for. */
const EXCUSES = ['skipped', 'stray', 'superseded', 'nothing to retry'] as const;

/** The codes of the `note` column. They are printed as they are. */
type Note = (typeof EXCUSES)[number] | DownloadNote | 'unchanged' | 'no file' | 'delivery withdrawn';

/** How one month, or one unreadable delivery, came out. `missing` is a month for which there is no file. */
export type OutcomeRow = Omit<StatusRow, 'state'> & { state: State | 'missing' | 'removed'; note: Note | null };

export interface Outcome {
  months: OutcomeRow[];
  /** What the reader found, for a delivery that was read. */
  report?: ReadingReport;
}

export const OUTCOME_COLUMNS = [...STATUS_COLUMNS, 'note'];

/** Whether a row makes its command exit with status 1. */
export function isFailure({ state, note }: OutcomeRow): boolean {
  return (state === 'failed' || state === 'held') && !EXCUSES.some((excuse) => excuse === note);
}

export function outcomeRow(
  month: Month | null,
  state: OutcomeRow['state'],
  rest: Partial<OutcomeRow> = {},
): OutcomeRow {
  const unknown = { stage: null, flights: null, rejected: null, workflowId: null, error: null, note: null };
  return { month, state, ...unknown, ...rest };
}

export function failedRow(month: Month | null, { stage, error, workflowId }: Failure): OutcomeRow {
  return outcomeRow(month, 'failed', { stage, error, workflowId });
}

/** The row of a month that a delivery has entered in the ledger and has not loaded. */
export function verdictRow(decided: MonthVerdict, workflowId: string): OutcomeRow {
  const { month, flights, rejected } = decided;
  if (decided.verdict === 'accepted') return outcomeRow(month, 'available', { flights, rejected, workflowId });
  const note = decided.verdict === 'held' ? null : decided.verdict;
  return outcomeRow(month, 'held', { flights, rejected, workflowId, error: decided.message, note });
}

/** How the months stand that a backfill leaves alone. */
export function skippedRows(plan: readonly PlanRow[], status: readonly StatusRow[]): OutcomeRow[] {
  const rows = new Map(status.map((row) => [row.month, row]));
  return plan
    .filter(({ action }) => action === 'skip')
    .map(({ month, reason }) => {
      if (reason === 'no file') return outcomeRow(month, 'missing', { note: 'no file' });
      if (reason === 'removed') return outcomeRow(month, 'removed', { note: 'skipped' });
      return { ...outcomeRow(month, 'loaded'), ...rows.get(month), note: 'skipped' };
    });
}

/** A backfill's row for each month, then the unreadable deliveries. A failure on the way outranks how a month stands. */
export function backfillRows(planned: OutcomeRow[], downloads: OutcomeRow[], read: OutcomeRow[]): OutcomeRow[] {
  const months = new Map(planned.map((row) => [row.month, row]));
  for (const row of downloads) {
    const isMissing = (months.get(row.month)?.state ?? 'missing') === 'missing';
    if (row.state !== 'available' && isMissing) months.set(row.month, row);
  }
  for (const row of read) {
    if (row.month !== null && isFailure(row) && months.get(row.month)?.note === 'skipped') months.set(row.month, row);
  }
  const sorted = [...months.values()].sort((a, b) => compareText(a.month ?? '', b.month ?? ''));
  return [...sorted, ...read.filter(({ month }) => month === null)];
}
