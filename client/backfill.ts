import * as z from 'zod';
import { formatPeriod, parsePeriod, type Period } from '../model/calendar/period.ts';
import { describeCost } from '../model/ledger/backfill-cost.ts';
import { forceMonths, planBackfill, type PlanRow, unreadDeliveries } from '../model/ledger/backfill-plan.ts';
import { hasWholeFile } from '../model/ledger/pieces.ts';
import { withoutQuery } from '../model/sources/address.ts';
import { ONLY_CHOICES } from '../model/workflow/choices.ts';
import type { NewInSource } from '../model/workflow/outcome.ts';
import type { BackfillRequest, DownloadRequest } from '../model/workflow/requests.ts';
import { readDatasetState } from '../monitoring/dataset-workflows.ts';
import { heldParts } from '../stores/bucket/deliveries.ts';
import { findNewObjects } from '../stores/bucket/raw-objects.ts';
import { formatCount, listSome } from '../util/words.ts';
import {
  appendFlag,
  backfillReadOf,
  backfillSourceOf,
  checkOptions,
  readFlags,
  scopeOf,
  sourceFlags,
  wholeNumber,
  workflowOptions,
  type WorkflowOptions,
} from './options.ts';
import { newJobId, resultOfWorkflow, runJob, startWorkflow } from './run-workflow.ts';
import type { Session } from './session.ts';
import { ensureMigrated } from './upgrade.ts';
import type { JobOutcome } from '../model/workflow/jobs.ts';

const MOST_AT_ONCE = 64;

export const downloadOptions = workflowOptions.extend({
  /** Asks BTS again for the months that have a file. One that BTS has replaced is a new delivery. */
  refresh: z.boolean().optional(),
});

export type DownloadOptions = z.infer<typeof downloadOptions>;

export const backfillOptions = downloadOptions.extend({
  ...readFlags.shape,
  ...appendFlag.shape,
  ...sourceFlags.shape,
  /** `missing` loads what is due, `failed` adds the months that failed, and `all` redoes everything. */
  only: z.enum(ONLY_CHOICES).optional(),
  /** Accepts held deliveries and brings back removed months. */
  force: z.boolean().optional(),
  /** False gives routes-only months their single flights. Without it, each month stays as it is. */
  routesOnly: z.boolean().optional(),
  /** How many months load at once. */
  concurrency: wholeNumber(MOST_AT_ONCE).optional(),
});

export type BackfillOptions = z.infer<typeof backfillOptions>;

/** A month, or a file in raw/ whose months are not known before it is read. */
export type PlannedStep = Omit<PlanRow, 'month' | 'action' | 'reason'> & {
  month: string | null;
  action: PlanRow['action'] | 'download' | 'copy' | 'read';
  reason: string;
};

function requestOf(
  { dataset, settings }: Session,
  from: string,
  to: string,
  options: BackfillOptions,
): BackfillRequest & { period: Period } {
  const { only = 'missing', force, routesOnly, concurrency, refresh } = checkOptions(backfillOptions, options);
  return {
    ...scopeOf(dataset, options),
    period: parsePeriod(`${from}..${to}`),
    only,
    ...backfillSourceOf(refresh ? { ...options, download: true } : options, settings),
    refresh,
    force,
    routesOnly,
    concurrency,
    ...backfillReadOf(options),
  };
}

async function startForPeriod(
  session: Session,
  type: 'backfill' | 'download',
  request: { period: Period },
  options: WorkflowOptions,
): Promise<JobOutcome> {
  await session.connections();
  await (await session.bucket()).ensure();
  const label = formatPeriod(request.period);
  const start = { type, workflowId: newJobId(session, type, label), request, what: `${type} ${label}`, isBulk: true };
  return runJob(session, start, options);
}

export async function backfill(
  session: Session,
  from: string,
  to: string,
  options: BackfillOptions,
): Promise<JobOutcome> {
  const request = requestOf(session, from, to, options);
  await session.allowSource(request.source);
  return startForPeriod(session, 'backfill', request, options);
}

export async function download(
  session: Session,
  from: string,
  to: string,
  options: DownloadOptions,
): Promise<JobOutcome> {
  const { dataset, settings } = session;
  const request = {
    ...scopeOf(dataset, options),
    period: parsePeriod(`${from}..${to}`),
    btsUrl: withoutQuery(settings.btsUrl),
    refresh: options.refresh,
  };
  return startForPeriod(session, 'download', request satisfies DownloadRequest, options);
}

/** What a backfill would do now. It delivers and loads nothing. */
export async function plan(
  session: Session,
  from: string,
  to: string,
  options: BackfillOptions,
): Promise<PlannedStep[]> {
  const request = requestOf(session, from, to, options);
  await session.allowSource(request.source);
  const [client, stores] = await Promise.all([session.temporal(), session.connections().then(session.stores)]);
  await ensureMigrated(session);
  const [state, found, held, offered] = await Promise.all([
    readDatasetState(stores, client, session.dataset),
    findNewObjects(stores.bucket, session.dataset, request.read),
    request.append ? heldParts(stores.bucket, session.dataset) : [],
    newInSource(session, request),
  ]);
  for (const notice of [...offered.notices, ...found.notices]) session.listener.say(notice);
  if (request.force) forceMonths(state.ledger, request.period);
  const unread = [
    ...unreadDeliveries(state.ledger, request.only).map((id) => state.ledger.deliveries[id]?.files ?? []),
    ...held.map(({ parts }) => parts.map(({ name }) => name)),
    ...found.deliveries,
  ];
  const steps: PlannedStep[] = [
    ...planBackfill(state, request).map((row): PlannedStep => {
      const entry = state.ledger.months[row.month];
      const isLacking =
        row.reason === 'no file' ||
        (entry?.removed === null && entry.accepted && !hasWholeFile(row.month, entry.accepted));
      return request.download && (isLacking === true || (request.refresh && !entry?.removed))
        ? { ...row, action: 'download' }
        : row;
    }),
    ...[...offered.names, ...(offered.more > 0 ? [`${formatCount(offered.more)} more`] : [])].map(
      (name): PlannedStep => {
        return { month: null, action: 'copy', reason: `new or changed: ${name}`, flights: null };
      },
    ),
    ...unread.map((files): PlannedStep => {
      return { month: null, action: 'read', reason: `new in raw/: ${listSome(files, 3)}`, flights: null };
    }),
  ];
  const countOf = (wanted: (step: PlannedStep) => boolean): number => steps.filter(wanted).length;
  // A file that has not been read may be of any month that has none.
  const filed = Math.min(
    unread.length + offered.names.length + offered.more,
    countOf(({ action, reason }) => action === 'skip' && reason === 'no file'),
  );
  const loaded = steps.flatMap(({ action, flights }) => (action === 'load' || action === 'download' ? [flights] : []));
  for (const line of describeCost([...loaded, ...Array<null>(filed).fill(null)])) session.listener.say(line);
  return steps;
}

/** A worker looks, since this process may not be able to reach the source. */
async function newInSource(session: Session, request: BackfillRequest): Promise<NewInSource> {
  if (request.source === undefined) return { names: [], more: 0, notices: [] };
  const workflowId = newJobId(session, 'listSource');
  await startWorkflow(session, {
    type: 'listSource',
    workflowId,
    request: { ...request, retryForMs: request.retryForMs ?? 0 },
    what: `list ${request.source}`,
  });
  return resultOfWorkflow<NewInSource>(session, workflowId);
}
