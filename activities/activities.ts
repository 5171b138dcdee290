import PQueue from 'p-queue';
import type { Stores } from '../stores/stores.ts';
import { postAlert, startAlert, tellIfRecovered } from './alerts.ts';
import { AnalysisPool } from './analyze/pool.ts';
import { archiveRun, findStale, latestMonth, loadedMonths, rankNodes, refreshNextRun } from './analyze/stages.ts';
import {
  downloadMonth,
  findDeliveries,
  monthsToDownload,
  noteDownloads,
  planMonths,
  postponeDeliveries,
  pruneDataset,
} from './backfill.ts';
import { joinParts } from './delivery/join-parts.ts';
import type { WorkerResources, WorkerSettings } from './context.ts';
import { accept } from './delivery/accept.ts';
import { check } from './delivery/check.ts';
import { RawFiles } from './delivery/raw-files.ts';
import { extract, transform } from './delivery/read.ts';
import { followDelivery, followJob, followMonth } from './follow.ts';
import { withHeartbeats } from './heartbeats.ts';
import { announce } from './month/announce.ts';
import { cleanUp, clearOrphans, noteFailure } from './month/clean-up.ts';
import { connectPlaces, loadEdges, loadNodes, publish, publishParquet } from './month/load.ts';
import { plan } from './month/plan.ts';
import { copyDeliveries, copyNew, listNew } from './sources.ts';
import { afterMigrations, findMigrations, findOutdated, runMigration } from './upgrade.ts';
import { type Settlement, settleWork } from './failed-work.ts';

/** Every activity that does work, by the name that running workflows know it by. Renaming one strands them. */
const WORK = {
  // The stages of `deliver`
  extract,
  transform,
  check,
  accept,
  // The stages of `loadMonth`
  plan,
  loadNodes,
  loadEdges,
  publish,
  connectPlaces,
  publishParquet,
  announce,
  cleanUp,
  rankNodes,
  // `analyze`, `analyzeLatest` and `analyzeMonths`
  archiveRun,
  refreshNextRun,
  latestMonth,
  loadedMonths,
  findStale,
  // `backfill` and `download`
  monthsToDownload,
  downloadMonth,
  noteDownloads,
  findDeliveries,
  joinParts,
  planMonths,
  pruneDataset,
  postponeDeliveries,
  // Sources
  copyNew,
  listNew,
  copyDeliveries,
  // `upgrade`
  findMigrations,
  runMigration,
  findOutdated,
  // After a failure
  noteFailure,
  clearOrphans,
  postAlert,
};

/** If one of these fails, the webhook is not told. It has been told of the failure that came before. */
const UNANNOUNCED: unknown[] = [noteFailure, noteDownloads, postponeDeliveries, clearOrphans, postAlert];

/** These run on a dataset that is not migrated yet: they migrate it, or deal with a failure, which may be a migration's. */
const BEFORE_MIGRATIONS: unknown[] = [findMigrations, runMigration, ...UNANNOUNCED];

type Work = typeof WORK;

/** The activities as a workflow calls them: with the request alone. */
export type Activities = { [Name in keyof Work]: (request: Parameters<Work[Name]>[0]) => ReturnType<Work[Name]> } & {
  followMonth: typeof followMonth;
  followDelivery: typeof followDelivery;
  followJob: typeof followJob;
  settleWork: (settlement: Settlement) => Promise<void>;
  isSearchable: () => Promise<boolean>;
};

interface WorkerFacts extends WorkerSettings {
  /** Whether the namespace has flightgraph's search attributes. A workflow that sets an unknown one is stuck. */
  searchable: boolean;
}

export function createActivities(stores: Stores, { searchable, ...facts }: WorkerFacts): Activities {
  const { slots } = facts;
  const resources: WorkerResources = {
    ...facts,
    stores,
    rawFiles: new RawFiles(stores),
    analysisPool: new AnalysisPool(slots),
    heavyWork: new PQueue({ concurrency: slots }),
    alert: facts.webhookUrl ? startAlert : () => Promise.resolve(),
    recover: facts.webhookUrl ? tellIfRecovered : () => Promise.resolve(),
  };
  const work = Object.entries(WORK).map(([name, activity]) => {
    const gated = BEFORE_MIGRATIONS.includes(activity) ? activity : afterMigrations<never>(activity);
    return [name, withHeartbeats<never>(gated, resources, !UNANNOUNCED.includes(activity) && activity !== listNew)];
  });
  return {
    ...(Object.fromEntries(work) as Pick<Activities, keyof Work>),
    followMonth,
    followDelivery,
    followJob,
    settleWork: (settlement) => settleWork(settlement, facts),
    isSearchable: () => Promise.resolve(searchable),
  };
}
