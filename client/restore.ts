import type { Month } from '../model/calendar/month.ts';
import { FlightgraphError, UsageError } from '../model/errors.ts';
import { isDue } from '../model/ledger/status.ts';
import { fullDigestOf } from '../model/records/clean-files.ts';
import type { JobOutcome } from '../model/workflow/jobs.ts';
import { isFailure } from '../model/workflow/outcome.ts';
import type { ResumeRequest } from '../model/workflow/requests.ts';
import { listKnownRuns } from '../stores/bucket/archive.ts';
import { datasetsInBucket } from '../stores/bucket/datasets.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { mendLedger } from '../stores/rebuild-ledger.ts';
import { mapLimited } from '../util/async.ts';
import { scopeOf, type WorkflowOptions } from './options.ts';
import { newJobId, runJob } from './run-workflow.ts';
import { restoreSchedules } from './schedules.ts';
import { BorrowedSession, type Session } from './session.ts';

export type RestoredRow = {
  dataset: string;
  /** Whether the ledger had to be made again. Null if that is not known. */
  ledger: 'kept' | 'rebuilt' | null;
  /** How many months the graph lacked, and how many schedules Temporal did. */
  months: number | null;
  schedules: number | null;
  state: JobOutcome['state'];
  job: string | null;
  error: string | null;
};

/** Gives Neo4j and Temporal what the bucket says that they had, for every dataset. What they still have is left alone. */
export async function restore(given: Session, options: WorkflowOptions): Promise<RestoredRow[]> {
  await given.connections();
  return mapLimited(await datasetsInBucket(await given.bucket()), 1, async (dataset): Promise<RestoredRow> => {
    const session = new BorrowedSession(given, { dataset });
    try {
      const unknown = await mendLedger(await session.stores(), dataset);
      for (const line of unknown ? ['its ledger was made again from what was last loaded.', ...unknown] : [])
        session.listener.say(`${dataset}: ${line}`);
      const ledger = unknown ? 'rebuilt' : 'kept';
      const [schedules, months] = [await restoreSchedules(session), await lostMonths(session)];
      if (months.length === 0) return { dataset, ledger, months: 0, schedules, state: 'done', job: null, error: null };
      const request: ResumeRequest = { ...scopeOf(dataset, options), months };
      const start = {
        type: 'resume',
        workflowId: newJobId(session, 'resume'),
        request,
        what: 'restore',
        isBulk: true,
      } as const;
      const { job, state, months: rows } = await runJob(session, start, options);
      return {
        dataset,
        ledger,
        months: months.length,
        schedules,
        state,
        job,
        error: rows.find(isFailure)?.error ?? null,
      };
    } catch (error) {
      // One damaged dataset must not hold up the others.
      if (!(error instanceof FlightgraphError) || error instanceof UsageError) throw error;
      return { dataset, ledger: null, months: null, schedules: null, state: 'failed', job: null, error: error.message };
    }
  });
}

/** A month that was only uploaded was never in the graph. Where the ledger does not say, an archived run shows that it was. */
async function lostMonths({ dataset, stores }: Session): Promise<Month[]> {
  const { bucket, graph } = await stores();
  const [{ months }, loads, runs] = await Promise.all([
    readLedger(bucket, dataset),
    listLoads(graph, dataset),
    listKnownRuns(bucket, dataset),
  ]);
  const isLost = (month: Month): boolean =>
    isDue(
      months[month],
      loads.filter((load) => load.month === month),
    ) &&
    !loads.some(
      (load) => load.month === month && load.state === 'published' && months[month]?.planned === fullDigestOf(load),
    ) &&
    (Boolean(months[month]?.planned) || runs.some(({ period }) => period === month));
  return Object.keys(months).filter(isLost).sort();
}
