import * as z from 'zod';
import { FlightgraphError } from '../model/errors.ts';
import { JOB_PREFIXES, type JobOutcome, type JobRow, type StageRow } from '../model/workflow/jobs.ts';
import type { Progress } from '../model/workflow/progress.ts';
import { datasetOf } from '../monitoring/dataset-workflows.ts';
import { stagesOf } from '../monitoring/job-stages.ts';
import { findJob, type FoundJob, listJobs } from '../monitoring/jobs.ts';
import { describeOpen, describeRun, ifOpen, progressOf } from '../monitoring/workflow-runs.ts';
import { mapLimited } from '../util/async.ts';
import { announce, outcomeOfJob, urlOfWorkflow } from './run-workflow.ts';
import { BorrowedSession, type Session } from './session.ts';
import { checkOptions, wholeNumber } from './options.ts';

const USUAL_JOBS_LISTED = 50;

export async function jobs(session: Session, { limit = USUAL_JOBS_LISTED }: { limit?: number }): Promise<JobRow[]> {
  checkOptions(z.object({ limit: wholeNumber() }), { limit });
  const rows = await listJobs(await session.temporal(), session.dataset, limit + 1);
  if (rows.length > limit) session.listener.say(`There are more jobs than these ${limit}. Raise --limit to see them.`);
  return rows.slice(0, limit);
}

/** A job's id is enough to find it, whichever dataset it is of. */
async function open(given: Session, job: string): Promise<FoundJob & { session: Session }> {
  const client = await given.temporal();
  const latest = await describeRun(client, job);
  const isOurs = latest && (latest.type in JOB_PREFIXES || ['loadMonth', 'awaitRetry'].includes(latest.type));
  const dataset = isOurs && (await datasetOf(client, job));
  if (!latest || typeof dataset !== 'string') {
    const message = `There is no job "${job}", or Temporal has forgotten it. \`flightgraph job list\` lists the jobs.`;
    throw new FlightgraphError(message, 'no-such-job', { job });
  }
  return { ...(await findJob(client, dataset, latest)), session: new BorrowedSession(given, { dataset }) };
}

export type JobDescription = JobRow & {
  dataset: string;
  /** Its page in the Temporal UI. */
  url: string | null;
};

export async function describeJob(given: Session, job: string): Promise<JobDescription> {
  const { row, session } = await open(given, job);
  return { ...row, dataset: session.dataset, url: urlOfWorkflow((await session.connections()).temporal, job) };
}

export async function stagesOfJob(session: Session, job: string): Promise<StageRow[]> {
  const [{ runIds }, client] = [await open(session, job), await session.temporal()];
  return (await mapLimited(runIds, 1, (runId) => stagesOf(client, job, runId))).flat();
}

/** Empty unless the job is at work. */
export async function progressOfJob(session: Session, job: string): Promise<Progress[]> {
  const { row } = await open(session, job);
  const run = row.state === 'running' && (await describeOpen(await session.temporal(), job));
  return run ? progressOf(run) : [];
}

export async function waitForJob(given: Session, job: string): Promise<JobOutcome> {
  const { row, runId, session } = await open(given, job);
  if (row.state === 'running') await announce(session, job);
  return outcomeOfJob(session, job, runId);
}

/** Gives how far the job had come, once it has stopped. One that has ended is left as it is. */
export async function cancelJob(given: Session, job: string): Promise<JobOutcome> {
  const { row, runId, session } = await open(given, job);
  if (row.state === 'running' || row.state === 'waiting') {
    const handle = (await session.temporal()).workflow.getHandle(job, runId);
    await ifOpen(handle.cancel());
    await announce(session, job);
    // Following would end at once, at the failure that it waits with.
    if (row.state === 'waiting') await handle.result().catch(() => undefined);
  }
  return outcomeOfJob(session, job, runId);
}
