// A month's workflow is not its caller's child: it may be running already, and it may wait for an operator long after
// the caller has gone. These activities start or wake it, relay its progress, and return when it ends or waits.
import { Context } from '@temporalio/activity';
import { deliveryWorkflowId, monthWorkflowId, REPLAN_SIGNAL, RETRY_SIGNAL } from '../model/workflow/names.ts';
import type { Outcome } from '../model/workflow/outcome.ts';
import type { Heartbeat } from '../model/workflow/progress.ts';
import type { DeliveryRequest, MonthRequest } from '../model/workflow/requests.ts';
import { type Ending, followWorkflow } from '../monitoring/follow-workflow.ts';

export function followMonth(request: MonthRequest): Promise<Ending<Outcome>> {
  return follow('loadMonth', monthWorkflowId(request.dataset, request.month), request, REPLAN_SIGNAL, [request]);
}

export function followDelivery(request: DeliveryRequest): Promise<Ending<Outcome>> {
  return follow('deliver', deliveryWorkflowId(request.dataset, request.delivery), request, RETRY_SIGNAL, []);
}

async function follow(
  type: string,
  workflowId: string,
  request: object,
  signal: string,
  signalArgs: object[],
): Promise<Ending<Outcome>> {
  const context = Context.current();
  const { client, info, cancellationSignal } = context;
  const state: Heartbeat = { done: 0, total: 0, best: 0, relayed: [] };
  // Only an attempt that has signalled sends heartbeats. The next one must not wake a workflow that has since failed.
  if (!info.heartbeatDetails) {
    await client.workflow.signalWithStart(type, {
      workflowId,
      taskQueue: info.taskQueue,
      args: [request],
      signal,
      signalArgs,
    });
  }
  context.heartbeat(state);
  const timer = setInterval(() => context.heartbeat(state), 500);
  try {
    return await followWorkflow<Outcome>(client, workflowId, {
      onProgress: (progress) => (state.relayed = progress),
      signal: cancellationSignal,
    });
  } finally {
    clearInterval(timer);
  }
}
