// BTS is slow and often down, so each month is an activity of its own, with its own retries.
import { getClient } from '@temporalio/activity';
import { type Month, monthAt } from '../model/calendar/month.ts';
import {
  acceptedDeliveries,
  forceMonths,
  planBackfill,
  type PlanRow,
  unreadDeliveries,
} from '../model/ledger/backfill-plan.ts';
import { enterDownload, overdueMonths } from '../model/ledger/download-plan.ts';
import { entryOf } from '../model/ledger/entries.ts';
import type { Failure } from '../model/ledger/ledger.ts';
import { statusRows } from '../model/ledger/status.ts';
import { overdueAlert } from '../model/workflow/alerts.ts';
import { type DownloadNote, type OutcomeRow, refusedRows, skippedRows } from '../model/workflow/outcome.ts';
import {
  type BackfillRequest,
  DEFAULT_PAGE_SIZE,
  type DownloadRequest,
  type Scope,
} from '../model/workflow/requests.ts';
import { readDatasetState, workUnderWay } from '../monitoring/dataset-workflows.ts';
import { withSource } from '../sources/sources.ts';
import { reopenHeldParts } from '../stores/bucket/deliveries.ts';
import { readLedger, updateLedger } from '../stores/bucket/ledger.ts';
import { recordNewObjects, stillInRaw } from '../stores/bucket/raw-objects.ts';
import { clearLeftovers } from '../stores/graph/leftovers.ts';
import type { ActivityContext } from './context.ts';
import { reaching } from './sources.ts';
import { readOr } from '../model/errors.ts';
import { READ_STAGE } from '../model/workflow/progress.ts';
import { renderArchiveIndex } from '../report/archive-index.ts';
import { prune } from '../stores/prune.ts';
import { suspectedParts } from './delivery/join-parts.ts';

export async function monthsToDownload(
  request: DownloadRequest & { undelivered: boolean },
  context: ActivityContext,
): Promise<Month[]> {
  const { items } = await withSource('bts', request, context, (bts) => bts.findNew());
  return items.map(({ name }) => name);
}

export async function downloadMonth(
  request: DownloadRequest & { month: Month },
  context: ActivityContext,
): Promise<DownloadNote> {
  const { month } = request;
  const copy = async (): Promise<DownloadNote> => {
    const { months } = await withSource('bts', request, context, (bts) => bts.copy([{ name: month, order: month }]));
    return months[0]?.note as DownloadNote;
  };
  return reaching({ ...request, source: 'bts' }, context, copy, (note) => note !== 'already in raw/');
}

/** Keeps in the ledger which downloads failed, so that `status` shows them and the schedule asks again. */
export async function noteDownloads(
  { dataset, ended }: Scope & { ended: { month: Month; failure: Failure | null }[] },
  { stores }: ActivityContext,
): Promise<void> {
  await updateLedger(stores.bucket, dataset, (ledger) => {
    for (const { month, failure } of ended) enterDownload(ledger, month, failure);
  });
}

/** After a job is cancelled, the deliveries that it has not read wait for the next backfill. They have not failed. */
export async function postponeDeliveries({ dataset }: Scope, { stores }: ActivityContext): Promise<void> {
  await updateLedger(stores.bucket, dataset, ({ deliveries }) => {
    for (const open of Object.values(deliveries)) if (open && !open.failure) open.isPostponed = true;
  });
}

interface Found {
  /** Oldest first. */
  unread: string[];
  /** Accepted deliveries that are to be read again. */
  again: string[];
  /** Whether there is another page. A workflow that 0.1.0 started may have a result without it. */
  more?: boolean;
  /** Sentences on what has to wait. A workflow that 0.1.0 started may have a result without them. */
  notices?: string[];
  /** The folders in raw/ that cannot be read. */
  refused?: OutcomeRow[];
  /** Whether some of the unread ones may be parts of one export. */
  mayHaveParts?: boolean;
}

/** Records the new objects in raw/ as deliveries, and gives the next page of the deliveries that are to be read. */
export async function findDeliveries(
  { dataset, period, only, read, append, pageSize = DEFAULT_PAGE_SIZE, readSoFar }: BackfillRequest,
  { stores: { bucket }, signal, onProgress }: ActivityContext,
): Promise<Found> {
  const transfer = { signal, onProgress: () => onProgress(0, 0) };
  if (append && !readSoFar) await reopenHeldParts(bucket, dataset, transfer);
  const { more, notices, refusals } = await recordNewObjects(bucket, dataset, {
    most: pageSize,
    flags: read,
    append,
    ...transfer,
  });
  const ledger = await readLedger(bucket, dataset);
  // A delivery that failed on an earlier page is still unread, and must not be tried again and again.
  const unread = unreadDeliveries(ledger, only).filter(
    (id) => id > (readSoFar?.last ?? '') || !ledger.deliveries[id]?.failure,
  );
  const page = unread.slice(0, pageSize);
  return {
    unread: page,
    mayHaveParts: (await suspectedParts(bucket, ledger, page)).length > 0,
    refused: refusedRows(readSoFar ? [] : refusals, READ_STAGE),
    again: only === 'all' && !readSoFar ? await stillInRaw(bucket, dataset, acceptedDeliveries(ledger, period)) : [],
    more: more || unread.length > pageSize,
    notices: readSoFar ? [] : notices.slice(0, pageSize),
  };
}

/** Gives the months that a backfill is to load, and how the others stand. */
export async function planMonths(
  request: BackfillRequest,
  { stores, alert, onProgress }: ActivityContext,
): Promise<{ load: PlanRow[]; skipped: OutcomeRow[]; notices?: string[] }> {
  const { dataset, period, force, routesOnly } = request;
  const notices = force ? await updateLedger(stores.bucket, dataset, (ledger) => forceMonths(ledger, period)) : [];
  if (request.only === 'all') await clearLeftovers(stores.graph, dataset, onProgress);
  const state = await readDatasetState(stores, getClient(), dataset);
  const plan = planBackfill(state, request);
  const load = plan.filter(({ action }) => action === 'load');
  if (routesOnly !== undefined) {
    await updateLedger(stores.bucket, dataset, (ledger) => {
      for (const { month } of load) entryOf(ledger, month).routesOnly = routesOnly;
    });
  }
  // Only the schedule has no period.
  const overdue = (period ?? request.asOf) ? [] : overdueMonths(state.ledger, monthAt(new Date()));
  if (overdue.length > 0) await alert(overdueAlert(dataset, overdue));
  return { load, skipped: skippedRows(plan, statusRows(state)), notices };
}

/** Applies a schedule's retention. While other work is under way, that waits for its next run. */
export async function pruneDataset(
  { dataset, retainMs }: Scope & { retainMs: number },
  { stores, onProgress }: ActivityContext,
): Promise<string[]> {
  const pruning = { dataset, retainMs, onProgress, renderIndex: renderArchiveIndex };
  const notices: string[] = [];
  await readOr(
    prune(stores, pruning, () => workUnderWay(stores, getClient(), dataset)),
    (problem) => notices.push(problem),
  );
  return notices;
}
