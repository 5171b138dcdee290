// What the workflows that load give back. A running workflow may hold a result of an earlier release, which must still fit.
import type { Month } from '../calendar/month.ts';
import type { PlanRow } from '../ledger/backfill-plan.ts';
import type { MonthVerdict } from '../ledger/deliveries.ts';
import type { Failure } from '../ledger/ledger.ts';
import { type State, WORK_COLUMNS, type WorkRow } from '../ledger/status.ts';
import type { MadeRun, RunRow } from '../records/archive.ts';
import type { ReadingReport } from '../records/reading.ts';

/** How a download can end, and the state in which each end leaves the month. */
export const STATE_AFTER_DOWNLOAD = {
  downloaded: 'available',
  'already in raw/': 'available',
  'changed at BTS': 'available',
  'unchanged at BTS': 'available',
  'not published yet': 'missing',
  'not at BTS': 'missing',
} as const;

export type DownloadNote = keyof typeof STATE_AFTER_DOWNLOAD;

/** These mark a failed or held month that is only reported: it is not the fault of the work that was asked for. */
const EXCUSES = ['skipped', 'stray', 'superseded', 'nothing to retry'] as const;

/** The codes of the `note` column. They are printed as they are. */
type Note = (typeof EXCUSES)[number] | DownloadNote | 'unchanged' | 'no file' | 'delivery withdrawn';

/** How one month, or one unreadable delivery, came out. `missing` is a month for which there is no file. */
export type OutcomeRow = Omit<WorkRow, 'state'> & { state: State | 'missing'; note: Note | null };

export interface Outcome {
  months: OutcomeRow[];
  /** What the reader found, for a delivery that was read. It may be cut short, and the manifest of `reading` has all of it. */
  report?: ReadingReport;
  reading?: string;
  /** Sentences for the user that are no failure, such as what a delivery replaced. */
  notices?: string[];
  /** From a month's workflow: the delivery without --append that it has loaded. */
  whole?: LoadedWhole;
}

export interface LoadedWhole {
  delivery: string;
  content: string;
  files: string;
}

/** What a backfill would copy from its source. */
export interface NewInSource {
  names: string[];
  /** How many more there are than are named. */
  more: number;
  notices: string[];
}

export const OUTCOME_COLUMNS = [...WORK_COLUMNS, 'note'];

/** Whether a row makes its command exit with status 1. */
export function isFailure({ state, note }: OutcomeRow): boolean {
  return (state === 'failed' || state === 'held') && !EXCUSES.some((excuse) => excuse === note);
}

/** Whether a delivery that was to be loaded was only read. A backfill that saw its record first had started its workflow. */
export function wasOnlyRead({ months }: Outcome): boolean {
  return months.some(({ state }) => state === 'available');
}

export function outcomeRow(
  month: Month | null,
  state: OutcomeRow['state'],
  rest: Partial<OutcomeRow> = {},
): OutcomeRow {
  const unknown = { stage: null, flights: null, rejected: null, workflowId: null, error: null, note: null };
  return { month, state, ...unknown, ...rest };
}

export function outcomeOfStatus({ month, state, stage, flights, rejected, workflowId, error }: WorkRow): OutcomeRow {
  return outcomeRow(month, state, { stage, flights, rejected, workflowId, error });
}

export function joinOutcomes(outcomes: readonly Outcome[]): Required<Pick<Outcome, 'months' | 'notices'>> {
  return { months: outcomes.flatMap(({ months }) => months), notices: outcomes.flatMap(({ notices = [] }) => notices) };
}

export function failedRow(month: Month | null, { stage, error, workflowId }: Failure): OutcomeRow {
  return outcomeRow(month, 'failed', { stage, error, workflowId });
}

const MOST_REFUSALS = 100;

/** A row for each folder that a backfill cannot read. */
export function refusedRows(refusals: readonly string[], stage: string): OutcomeRow[] {
  return refusals.slice(0, MOST_REFUSALS).map((error) => outcomeRow(null, 'failed', { stage, error }));
}

/** The row of a month that a delivery has entered in the ledger and has not loaded. */
export function verdictRow(decided: MonthVerdict, workflowId: string): OutcomeRow {
  const { month, flights, rejected } = decided;
  if (decided.verdict === 'accepted') return outcomeRow(month, 'available', { flights, rejected, workflowId });
  const note = decided.verdict === 'held' ? null : decided.verdict;
  const state = decided.verdict === 'stray' ? 'strays' : 'held';
  return outcomeRow(month, state, { flights, rejected, workflowId, error: decided.message, note });
}

/** The row of a command whose file lost its month to another, which was delivered a moment later. */
export function overtakenRow(
  { month, flights, rejected }: MonthVerdict,
  workflowId: string,
  cause: string,
): OutcomeRow {
  const error = `${cause} So this file is not loaded. If it is the right one, ingest it again.`;
  return outcomeRow(month, 'failed', { flights, rejected, workflowId, error });
}

/** How the months stand that a backfill leaves alone, and those in which it leaves a delivery held. */
export function skippedRows(plan: readonly PlanRow[], status: readonly WorkRow[]): OutcomeRow[] {
  const rows = new Map(status.map((row) => [row.month, row]));
  return plan
    .filter(({ month, action }) => action === 'skip' || rows.get(month)?.state === 'held')
    .map(({ month, reason }) => {
      if (reason === 'no file') return outcomeRow(month, 'missing', { note: 'no file' });
      if (reason === 'removed') return outcomeRow(month, 'removed', { note: 'skipped' });
      const row = rows.get(month);
      return { ...(row ? outcomeOfStatus(row) : outcomeRow(month, 'loaded')), note: 'skipped' };
    });
}

/** Temporal takes payloads of up to 2 MB, and a delivery can have thousands of files. */
const LONGEST_LIST_CHARACTERS = 100_000;

/** A report that fits a workflow's payload. Whoever needs all of it reads the reading's manifest. */
export function shortenedReport(report: ReadingReport): ReadingReport {
  const first = <Item>(items: Item[]): Item[] => {
    let left = LONGEST_LIST_CHARACTERS;
    return items.filter((item) => (left -= JSON.stringify(item).length) > 0);
  };
  return { ...report, tables: first(report.tables), warnings: first(report.warnings) };
}

/** What a workflow of any type gives back. */
export type WorkflowResult = Outcome | MadeRun | MadeRun[] | NewInSource;

export function outcomeOfResult(result: WorkflowResult): Outcome & { runs?: RunRow[] } {
  if ('months' in result) return result;
  if ('names' in result) return { months: [], notices: result.notices };
  const made = [result].flat();
  return {
    months: [],
    runs: made.map(({ run, period, createdAt }) => ({ run, period, createdAt })),
    notices: made.flatMap((run) => [...reportErrorNotice(run), ...(run.questionErrors ?? [])]),
  };
}

export function reportErrorNotice({ period, reportError }: MadeRun): string[] {
  return reportError === undefined
    ? []
    : [`The results of ${period} are archived, but its report could not be made: ${reportError}`];
}
