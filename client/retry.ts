import { parseMonth } from '../model/calendar/month.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { StatusRow } from '../model/ledger/status.ts';
import { deliveryWorkflowId, monthWorkflowId, RETRY_SIGNAL } from '../model/workflow/names.ts';
import { type Outcome, outcomeOfStatus, type OutcomeRow } from '../model/workflow/outcome.ts';
import { DOWNLOAD_STAGE, type Progress } from '../model/workflow/progress.ts';
import { DEFAULT_CONCURRENCY, type DeliveryRequest, type MonthRequest } from '../model/workflow/requests.ts';
import { readDeliveryRecord } from '../stores/bucket/deliveries.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { mapLimited } from '../util/async.ts';
import { backfill } from './backfill.ts';
import { scopeOf, type WorkflowOptions } from './options.ts';
import { runForOutcome, type WorkflowStart } from './run-workflow.ts';
import type { Session } from './session.ts';
import { knownStatus } from './status.ts';

/** Resumes a failed month, or everything that failed. A run that waits is woken, and one that has ended starts again. */
export async function retry(session: Session, given: string | undefined, options: WorkflowOptions): Promise<Outcome> {
  const { dataset, listener } = session;
  const month = given === undefined ? undefined : parseMonth(given);
  const scope = scopeOf(dataset, options);
  const { rows: all } = await knownStatus(session);
  const rows = all.filter((row) => (month === undefined ? row.state === 'failed' : row.month === month));
  if (month !== undefined && rows.length === 0) {
    const hint = all.some((row) => row.month === null && row.state === 'failed')
      ? 'A delivery failed before its months were known: resume it with `flightgraph retry`, with no month.'
      : '`flightgraph status` lists its months.';
    throw new FlightgraphError(`The dataset "${dataset}" has no month ${month}. ${hint}`, 'no-such-month', {
      dataset,
      month,
    });
  }
  const bucket = await session.bucket();
  const { deliveries } = await readLedger(bucket, dataset);
  const signal = { name: RETRY_SIGNAL, args: [] };

  const startOf = async (row: StatusRow): Promise<WorkflowStart | null> => {
    if (row.month !== null) {
      if (row.state !== 'failed' && row.state !== 'running') return null;
      const request: MonthRequest = { ...scope, month: row.month };
      return { type: 'loadMonth', workflowId: monthWorkflowId(dataset, row.month), request, signal };
    }
    const delivery = Object.keys(deliveries).find((id) => deliveryWorkflowId(dataset, id) === row.workflowId);
    if (delivery === undefined || deliveries[delivery]?.failure?.permanent) return null;
    const { load } = await readDeliveryRecord(bucket, dataset, delivery);
    const request: DeliveryRequest = { ...scope, delivery, load };
    return { type: 'deliver', workflowId: deliveryWorkflowId(dataset, delivery), request, signal };
  };

  const underWay = new Map<StatusRow, Progress[]>();
  const outcomes = await mapLimited(rows, DEFAULT_CONCURRENCY, async (row): Promise<OutcomeRow[]> => {
    if (row.month !== null && row.stage === DOWNLOAD_STAGE) {
      return (await backfill(session, row.month, row.month, { ...options, download: true })).months;
    }
    const start = await startOf(row);
    if (!start) return [{ ...outcomeOfStatus(row), note: 'nothing to retry' }];
    const outcome = await runForOutcome(session, start, { wait: options.wait, month: row.month }, (progress) =>
      listener.onProgress([...underWay.set(row, progress).values()].flat()),
    );
    return outcome.months;
  });
  return { months: outcomes.flat() };
}
