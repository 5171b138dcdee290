import { activityInfo, getClient, log } from '@temporalio/activity';
import { codeOf, FlightgraphError } from '../model/errors.ts';
import { type Alert, type KeyedAlert, recoveredAlert, webhookBody, type Work } from '../model/workflow/alerts.ts';
import type { Scope } from '../model/workflow/requests.ts';
import { fetchThrough, proxyHint, rootCause } from '../sources/web.ts';
import { sha256Of } from '../stores/disk/hashing.ts';
import type { ActivityContext } from './context.ts';
import { formatPeriod, type Period } from '../model/calendar/period.ts';
import { btsMonthOf } from '../model/ledger/file-names.ts';
import type { Delivery } from '../model/records/delivery.ts';
import { deliveryWorkflowId } from '../model/workflow/names.ts';
import { readDeliveryRecord } from '../stores/bucket/deliveries.ts';
import type { Stores } from '../stores/stores.ts';
import type { Month } from '../model/calendar/month.ts';

const TIMEOUT_MS = 10_000;

/** Hands an alert to a workflow of its own, so that a slow or dead receiver holds up nothing. */
export function startNotify({ key, work, ...alert }: KeyedAlert): Promise<void> {
  const prefix = work ? prefixOf(work) : `notify-${alert.dataset}-${alert.event}-`;
  return startOnce(
    getClient().workflow.start('notify', {
      workflowId: prefix + sha256Of(key).slice(0, 16),
      taskQueue: activityInfo().taskQueue,
      args: [alert],
      workflowIdConflictPolicy: 'USE_EXISTING',
      workflowIdReusePolicy: 'ALLOW_DUPLICATE_FAILED_ONLY',
    }),
  );
}

/** The same for a stage that must not fail over it. */
export function startAlert(alert: KeyedAlert): Promise<void> {
  return startNotify(alert).catch(logUnsent);
}

/** The ids of the alerts say what had failed, so Temporal's list of them is all the memory that is needed. */
export async function tellIfRecovered(work: Work): Promise<void> {
  try {
    const query = `WorkflowId STARTS_WITH '${prefixOf(work)}'`;
    let latest: { startTime: Date; workflowId: string } | undefined;
    for await (const run of getClient().workflow.list({ query })) {
      if (!latest || run.startTime > latest.startTime) latest = run;
    }
    if (latest) await startNotify(recoveredAlert(work, latest.workflowId));
  } catch (error) {
    logUnsent(error);
  }
}

function prefixOf({ dataset, subject, stage }: Work): string {
  return `notify-${dataset}-failed-${sha256Of(subject).slice(0, 8)}-${stage === undefined ? '' : `${stage}-`}`;
}

function logUnsent(error: unknown): void {
  log.warn('Alert not sent', { error });
}

export function subjectOfDelivery({ id, dataset, parts, read }: Delivery): string {
  return read.month ?? btsMonthOf(parts.map(({ name }) => name)) ?? deliveryWorkflowId(dataset, id);
}

/** What an activity with this input works at. */
export async function workOf(
  {
    dataset,
    month,
    delivery,
    source,
    period,
  }: Scope & { month?: Month; delivery?: string; source?: string; period?: Period },
  { bucket }: Stores,
): Promise<Work> {
  const stage = activityInfo().activityType;
  if (delivery === undefined) {
    const rest = stage === 'copyNew' ? source : period && formatPeriod(period);
    return { dataset, stage, subject: month ?? rest ?? 'the work on all months' };
  }
  const record = await readDeliveryRecord(bucket, dataset, delivery).catch(() => null);
  return { dataset, stage, subject: record ? subjectOfDelivery(record) : deliveryWorkflowId(dataset, delivery) };
}

/** A workflow that an earlier attempt has started counts as started. */
export async function startOnce(starting: Promise<unknown>): Promise<void> {
  await starting.catch((error: unknown) => {
    if ((error as Error).name !== 'WorkflowExecutionAlreadyStartedError') throw error;
  });
}

/** A webhook's address is a secret. It stays in the worker's settings, and out of histories and messages. */
export async function postAlert(alert: Alert & Scope, { webhookUrl, proxies, signal }: ActivityContext): Promise<void> {
  if (!webhookUrl) throw new Error('This worker has no FLIGHTGRAPH_WEBHOOK_URL.');
  const response = await fetchThrough(proxies, webhookUrl, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(webhookBody(webhookUrl, alert)),
    redirect: 'manual',
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
  }).catch((error: unknown) => {
    if (error instanceof FlightgraphError) throw error;
    const reason = codeOf(rootCause(error)) ?? (error as Error).name;
    throw new Error(`The webhook cannot be reached (${reason}).${proxyHint(proxies)}`);
  });
  await response.body?.cancel();
  if (response.ok) return;
  const { status } = response;
  const message = `The webhook answered HTTP ${status}. Check FLIGHTGRAPH_WEBHOOK_URL.`;
  throw status >= 500 || status === 408 || status === 429
    ? new Error(message)
    : new FlightgraphError(message, 'refused-by-server');
}
