import { activityInfo, getClient, log } from '@temporalio/activity';
import { codeOf, FlightgraphError } from '../model/errors.ts';
import type { Alert, KeyedAlert } from '../model/workflow/alerts.ts';
import type { Scope } from '../model/workflow/requests.ts';
import { fetchThrough, proxyHint, rootCause } from '../sources/web.ts';
import { sha256Of } from '../stores/disk/hashing.ts';
import type { ActivityContext } from './context.ts';

const TIMEOUT_MS = 10_000;

/** Hands an alert to a workflow of its own, so that a slow or dead receiver holds up nothing. */
export function startNotify({ key, ...alert }: KeyedAlert): Promise<void> {
  return startOnce(
    getClient().workflow.start('notify', {
      workflowId: `notify-${alert.dataset}-${alert.event}-${sha256Of(key).slice(0, 16)}`,
      taskQueue: activityInfo().taskQueue,
      args: [alert],
      workflowIdConflictPolicy: 'USE_EXISTING',
      workflowIdReusePolicy: 'ALLOW_DUPLICATE_FAILED_ONLY',
    }),
  );
}

/** The same for a stage that must not fail over it. */
export function startAlert(alert: KeyedAlert): Promise<void> {
  return startNotify(alert).catch((error: unknown) => {
    log.warn('Alert not sent', { error });
  });
}

/** A workflow that an earlier attempt has started counts as started. */
export async function startOnce(starting: Promise<unknown>): Promise<void> {
  await starting.catch((error: unknown) => {
    if ((error as Error).name !== 'WorkflowExecutionAlreadyStartedError') throw error;
  });
}

/** A webhook's address is a secret. It stays in the worker's settings, and out of histories and messages. */
export async function postAlert(
  { event, dataset, months, text, facts }: Alert & Scope,
  { webhookUrl, proxies, signal }: ActivityContext,
): Promise<void> {
  if (!webhookUrl) throw new Error('This worker has no FLIGHTGRAPH_WEBHOOK_URL.');
  const response = await fetchThrough(proxies, webhookUrl, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    // Chat services take <…> for a link or a mention, and a file's name must stay text.
    body: JSON.stringify({ text: text.replaceAll('<', '‹'), event, dataset, months, ...facts }),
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
