import { compareText, counted, listSome } from '../../util/words.ts';
import { type Month, monthsBetween } from '../calendar/month.ts';
import { datasetFlag } from '../dataset.ts';
import { deliveryWorkflowId, failedWorkPrefix, monthWorkflowId } from '../workflow/names.ts';
import { DOWNLOAD_STAGE } from '../workflow/progress.ts';
import { btsMonthOf } from './file-names.ts';
import type { Failure, Ledger, MonthEntry } from './ledger.ts';
import { type Load, satisfies } from './load.ts';
import { type PartialColumns, partialOf } from './pieces.ts';

/** A month of `strays` has only a few rows from the file of another month. Unlike a held one, it needs no decision. */
export const STATES = ['loaded', 'running', 'failed', 'held', 'available', 'strays', 'removed'] as const;
export type State = (typeof STATES)[number];

/** A month; or with no month, a delivery that has not been read or other work that has failed. */
export type WorkRow = {
  month: Month | null;
  state: State;
  stage: string | null;
  /** The published flights; for a month with none, those delivered. */
  flights: number | null;
  rejected: number | null;
  workflowId: string | null;
  error: string | null;
};

export type StatusRow = WorkRow &
  PartialColumns & {
    /** Whether Neo4j has the month's routes and none of its single flights. Null if it has nothing of the month. */
    routesOnly: boolean | null;
  };

export const WORK_COLUMNS = ['month', 'state', 'stage', 'flights', 'rejected', 'workflowId', 'error'];
export const STATUS_COLUMNS = [...WORK_COLUMNS, 'partialThrough', 'missingDays', 'routesOnly'];

/** What an open workflow says of itself. With a failure, it waits for an operator. */
export interface WorkflowStage {
  stage: string | null;
  failure: Failure | null;
}

/** What the three services know of a dataset. Temporal adds only what is open now, so its forgetting changes nothing. */
export interface DatasetState {
  ledger: Ledger;
  loads: Load[];
  /** By workflow id. */
  open: ReadonlyMap<string, WorkflowStage>;
  /** Whether a job is open that has yet to read deliveries. */
  isReading?: boolean;
  /** Whether a job is open that may be about to remove a month. */
  isRemoving?: boolean;
}

/** The stage of a delivery that waits for its turn. */
export const QUEUED_STAGE = 'queued';

export function statusRows(state: DatasetState): StatusRow[] {
  const { ledger, loads } = state;
  const months = [...new Set([...Object.keys(ledger.months), ...loads.map(({ month }) => month)])];
  const deliveries = Object.entries(ledger.deliveries).map(([id, delivery]): WorkRow => {
    const month = btsMonthOf(delivery?.files ?? []);
    const isNew = month !== undefined && !months.includes(month);
    return { month: isNew ? month : null, flights: null, rejected: null, ...standingOfDelivery(state, id) };
  });
  const rows = [...months.map((month) => monthRow(state, month)), ...deliveries, ...failedWorkRows(state)];
  return rows
    .sort((a, b) => compareText(a.month ?? '~', b.month ?? '~'))
    .map((row) => {
      const entry = row.month === null ? undefined : ledger.months[row.month];
      const partial = row.month && entry?.accepted && !entry.removed ? partialOf(row.month, entry.accepted) : undefined;
      const published = loads.find(({ month, state }) => month === row.month && state === 'published');
      return { ...row, partialThrough: null, missingDays: null, ...partial, routesOnly: published?.routesOnly ?? null };
    });
}

function standingOfDelivery(
  { ledger, open, isReading }: DatasetState,
  id: string,
): Pick<WorkRow, 'state' | 'stage' | 'workflowId' | 'error'> {
  const { files = [], failure: noted, isPostponed } = ledger.deliveries[id] ?? {};
  const workflowId = deliveryWorkflowId(ledger.dataset, id);
  const running = open.get(workflowId);
  if (running && !running.failure) return { state: 'running', stage: running.stage, workflowId, error: null };
  const failure = running?.failure ?? noted;
  if (failure) return { state: 'failed', stage: failure.stage, workflowId, error: failure.error };
  if (isReading) return { state: 'running', stage: QUEUED_STAGE, workflowId, error: null };
  const [state, why] = isPostponed
    ? (['available', 'its job was cancelled before it was read. The next backfill reads it.'] as const)
    : (['failed', 'its workflow ended before it was read. Run `flightgraph retry`.'] as const);
  return { state, stage: isPostponed ? QUEUED_STAGE : null, workflowId, error: `${listSome(files, 3)}: ${why}` };
}

/** A download that has failed is left out if it has the row of its month, as that of a month with no file does. */
function failedWorkRows({ ledger, open }: DatasetState): WorkRow[] {
  return [...open].flatMap(([workflowId, { stage, failure }]): WorkRow[] => {
    if (!workflowId.startsWith(failedWorkPrefix(ledger.dataset))) return [];
    if (stage === DOWNLOAD_STAGE && !ledger.months[workflowId.slice(-'YYYY-MM'.length)]?.accepted) return [];
    const [state, error] = failure ? (['failed', failure.error] as const) : (['running', null] as const);
    return [{ month: null, state, stage, flights: null, rejected: null, workflowId, error }];
  });
}

/** The months between the first and the last that have no row. A month that is held, strays or removed ends no gap. */
export function gapsIn(rows: readonly StatusRow[]): Month[] {
  const ends = rows.flatMap(({ month, state }) =>
    month && !['held', 'strays', 'removed'].includes(state) ? [month] : [],
  );
  const [first, last] = [ends[0], ends.at(-1)];
  const listed = new Set(rows.map(({ month }) => month));
  return first && last ? monthsBetween(first, last).filter((month) => !listed.has(month)) : [];
}

/** Whether the graph has yet to follow the ledger for this month. */
export function isDue(entry: MonthEntry | undefined, loads: readonly Load[]): boolean {
  if (!entry) return false;
  if (entry.removed !== null) return loads.length > 0;
  return (
    entry.accepted !== null &&
    !(loads.length > 0 && loads.every((load) => load.state === 'published' && satisfies(load, entry)))
  );
}

function monthRow({ ledger, loads: allLoads, open, isRemoving }: DatasetState, month: Month): WorkRow {
  const entry = ledger.months[month];
  const loads = allLoads.filter((load) => load.month === month);
  const published = loads.find((load) => load.state === 'published');
  const delivered = entry?.accepted ?? entry?.held.at(-1);
  const workflowId = monthWorkflowId(ledger.dataset, month);
  const row = {
    month,
    stage: null,
    flights: published?.flights ?? (entry?.accepted?.isUncounted ? null : (delivered?.flights ?? null)),
    rejected: delivered?.rejected ?? null,
    workflowId,
    error: null,
  };
  const running = open.get(workflowId);
  if (running && !running.failure) return { ...row, state: 'running', stage: running.stage };
  const failure = running?.failure ?? entry?.failure;
  if (failure) {
    const { stage, error } = failure;
    return {
      ...row,
      state: 'failed',
      stage,
      error,
      workflowId: stage === DOWNLOAD_STAGE ? failure.workflowId : workflowId,
    };
  }
  if (loads.some((load) => load.state !== 'published')) {
    return {
      ...row,
      state: 'failed',
      error: `The workflow of ${month} ended early. Run \`flightgraph retry ${month}\`.`,
    };
  }
  // Strays do not mark a month that was removed, or whose own delivery has them.
  const strays = (entry?.accepted ?? entry?.removed) ? undefined : entry?.held.at(-1);
  const hold = entry?.held.findLast(({ stray, isLacked }) => !stray || isLacked) ?? strays;
  if (entry?.removed && !hold) {
    if (published && isRemoving) return { ...row, state: 'running', stage: QUEUED_STAGE };
    const error = `${month} was removed, and Neo4j still has it. Run \`flightgraph retry ${month}\`.`;
    return published ? { ...row, state: 'failed', error } : { ...row, state: 'removed' };
  }
  if (hold) {
    const pieces = entry?.held.filter(({ appended, stray }) => appended && !stray) ?? [];
    const others = pieces.some((piece) => piece !== hold)
      ? ` In all, ${month} has ${counted(pieces.length, 'held piece')}. \`flightgraph pieces ${month}${datasetFlag(ledger.dataset)}\` lists them.`
      : '';
    const held = deliveryWorkflowId(ledger.dataset, hold.delivery);
    return {
      ...row,
      state: hold === strays && hold.stray ? 'strays' : 'held',
      workflowId: held,
      error: hold.message + others,
    };
  }
  return published && !isDue(entry, loads)
    ? { ...row, state: 'loaded' }
    : { ...row, state: 'available', workflowId: null };
}
