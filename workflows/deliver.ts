import { isCancellation } from '@temporalio/workflow';
import type { Acceptance } from '../activities/delivery.ts';
import { mapLimited } from '../util/map-limited.ts';
import {
  DEFAULT_CONCURRENCY,
  type DeliveryRequest,
  type Outcome,
  type OutcomeRow,
  outcomeRow,
} from '../model/exchange/requests.ts';
import { deliveryWorkflowId } from '../model/exchange/workflow-ids.ts';
import { listSome } from '../util/words.ts';
import { conclude } from './failures.ts';
import { settleMonth } from './settle.ts';
import { StageRunner } from './stages.ts';

/** Reads a delivery into clean months, enters them in the ledger and, if asked, has each accepted one loaded. */
export async function deliver(request: DeliveryRequest): Promise<Outcome> {
  const stages = await StageRunner.begin(request, { delivery: request.delivery });
  try {
    const parts = await stages.run('extract', ({ extract }) => extract(request));
    stages.display.subject = listSome(
      parts.map(({ name }) => name),
      2,
    );
    const reading = await stages.run('transform', ({ transform }) => transform({ ...request, parts }));
    const { months, report } = await stages.run('accept', ({ accept }) => accept({ ...request, reading }));
    const load = request.load || (request.loadIfLate === true && stages.hasWaited);
    if (load) stages.display.running('load months');
    const rows = await mapLimited(months, DEFAULT_CONCURRENCY, (month) => outcomeOf({ ...request, load }, month));
    stages.display.done();
    return conclude({ months: rows, report });
  } catch (error) {
    if (isCancellation(error)) await stages.noteCancellation();
    throw error;
  }
}

async function outcomeOf(request: DeliveryRequest, decided: Acceptance['months'][number]): Promise<OutcomeRow> {
  const { dataset, delivery, load, retryForMs, waitForMs } = request;
  const { month, flights, rejected } = decided;
  const figures = { flights, rejected, workflowId: deliveryWorkflowId(dataset, delivery) };
  switch (decided.verdict) {
    case 'accepted':
      return load ? settleMonth({ dataset, month, retryForMs, waitForMs }) : outcomeRow(month, 'available', figures);
    case 'held':
      return outcomeRow(month, 'held', { ...figures, error: decided.message });
    case 'stray':
    case 'superseded':
      return outcomeRow(month, 'held', { ...figures, note: decided.verdict, error: decided.message });
  }
}
