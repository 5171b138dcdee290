import { FlightgraphError } from '../model/errors.ts';
import { dueMigrations, type UpgradePlan } from '../model/upgrade.ts';
import type { JobOutcome } from '../model/workflow/jobs.ts';
import { upgradeWorkflowId } from '../model/workflow/names.ts';
import type { UpgradeRequest } from '../model/workflow/requests.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { findRereadings } from '../stores/rereadings.ts';
import { scopeOf, type WorkflowOptions } from './options.ts';
import { newJobId, resultOfWorkflow, runJob, startWorkflow } from './run-workflow.ts';
import type { Session } from './session.ts';

/** What `upgrade` would do, and what that costs. Nothing is changed. */
export async function planUpgrade(session: Session): Promise<UpgradePlan> {
  return (await findRereadings(await session.stores(), session.dataset)).plan;
}

/** Runs the migrations, reads the outdated months again, and loads those that come out different. */
export function upgrade(session: Session, options: WorkflowOptions): Promise<JobOutcome> {
  const request: UpgradeRequest = { ...scopeOf(session.dataset, options), reread: true };
  const workflowId = newJobId(session, 'upgrade', 'reread');
  return runJob(session, { type: 'upgrade', workflowId, request, what: 'upgrade', isBulk: true }, options);
}

/** Has the dataset's migrations run, if any are due. An operation that reads the records they rewrite calls this first. */
export async function ensureMigrated(session: Session): Promise<void> {
  const { dataset } = session;
  if (dueMigrations(await readLedger(await session.bucket(), dataset)).length === 0) return;
  const workflowId = upgradeWorkflowId(dataset);
  await startWorkflow(session, { type: 'upgrade', workflowId, request: { dataset } satisfies UpgradeRequest });
  await resultOfWorkflow(session, workflowId).catch((error: unknown) => {
    if (error instanceof FlightgraphError) error.message = `The dataset could not be upgraded. ${error.message}`;
    throw error;
  });
}
