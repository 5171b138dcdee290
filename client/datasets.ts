import { setTimeout as sleep } from 'node:timers/promises';
import { FlightgraphError, messageOf } from '../model/errors.ts';
import { type DatasetRow, rowOfLedger, rowOfLoads } from '../model/ledger/listings.ts';
import { HEARTBEAT_TIMEOUT_MS } from '../model/workflow/progress.ts';
import { terminateAll, workflowsOf } from '../monitoring/dataset-workflows.ts';
import { datasetsInBucket, objectsOfDataset } from '../stores/bucket/datasets.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { datasetsInGraph, deleteFromGraph, sizeInGraph } from '../stores/graph/datasets.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited } from '../util/async.ts';
import { changeSchedules, listSchedules } from './schedules.ts';
import type { Session } from './session.ts';

/** The bucket's datasets, and those that only the graph has, by name. */
export async function listDatasets(session: Session): Promise<DatasetRow[]> {
  const { say } = session.listener;
  const { bucket, graph } = await session.stores();
  const inBucket = await datasetsInBucket(bucket);
  const inGraph = await datasetsInGraph(graph).catch((error: unknown): string[] => {
    say(`${messageOf(error)} Until then, only the bucket's datasets are listed.`);
    return [];
  });
  return mapLimited([...new Set([...inBucket, ...inGraph])].sort(), 8, async (dataset) => {
    try {
      const ledger = inBucket.includes(dataset) ? await readLedger(bucket, dataset) : undefined;
      if (ledger?.kind) return rowOfLedger(dataset, ledger);
      return rowOfLoads(dataset, inGraph.includes(dataset) ? await listLoads(graph, dataset) : []);
    } catch (error) {
      // One damaged dataset must not hide the others.
      if (!(error instanceof FlightgraphError)) throw error;
      say(error.message);
      return rowOfLoads(dataset, []);
    }
  });
}

/** Temporal's list of workflows lags by about this much. */
const LISTING_LAG_MS = 1500;

const ROUNDS = 5;

/** All that there is of a dataset. */
export type DatasetContents = {
  dataset: string;
  objects: number;
  bytes: number;
  nodes: number;
  relationships: number;
  schedules: number;
  workflows: number;
};

/** What `dropDataset` would delete. */
export async function planDrop(session: Session): Promise<DatasetContents> {
  const contents = await contentsOf(session);
  if (!isEmpty(contents)) return contents;
  throw new FlightgraphError(
    `There is no dataset "${session.dataset}". \`flightgraph dataset list\` lists them.`,
    'no-such-dataset',
    { dataset: session.dataset },
  );
}

/** Deletes the session's dataset. It needs nothing of the dataset to be readable, so it can go on after an interruption. */
export async function dropDataset(session: Session): Promise<void> {
  const { dataset, listener } = session;
  try {
    for (let round = 1; round <= ROUNDS; round++) {
      await stopWork(session);
      await deleteData(session);
      if (isEmpty(await contentsOf(session))) return;
    }
  } finally {
    listener.onProgress([]);
  }
  throw new FlightgraphError(
    `Something keeps writing to the dataset "${dataset}". Stop it, and drop the dataset again.`,
    'changed-meanwhile',
  );
}

async function stopWork(session: Session): Promise<void> {
  const { dataset, settings, listener } = session;
  const client = await session.temporal();
  listener.onProgress([{ subject: dataset, stage: 'stop workflows', done: 0, total: 0 }]);
  if ((await listSchedules(session, undefined)).length > 0) await changeSchedules(session, 'remove', undefined);
  let quietFrom = Date.now() + LISTING_LAG_MS;
  for (let isQuiet = false; !isQuiet;) {
    isQuiet = Date.now() >= quietFrom;
    const open = await workflowsOf(client, settings.taskQueue, dataset);
    if (open.length > 0) {
      const hadStages = await terminateAll(client, open, 'Its dataset was dropped');
      // A stage hears of its workflow's end with its next heartbeat. Until then it can write.
      quietFrom = Math.max(quietFrom, Date.now() + (hadStages ? HEARTBEAT_TIMEOUT_MS : LISTING_LAG_MS));
      isQuiet = false;
    }
    if (!isQuiet) await sleep(LISTING_LAG_MS);
  }
}

async function deleteData(session: Session): Promise<void> {
  const { dataset, listener } = session;
  const { bucket, graph } = await session.stores();
  const counter = (stage: string, total: number): ((count: number) => void) => {
    let done = 0;
    return (count) => listener.onProgress([{ subject: dataset, stage, done: (done += count), total }]);
  };
  await deleteFromGraph(graph, dataset, counter('delete graph', (await sizeInGraph(graph, dataset)).relationships));
  const objects = await objectsOfDataset(bucket, dataset);
  const onDeleted = counter('delete files', objects.length);
  await mapLimited(objects, 16, ({ key }) => bucket.delete(key).then(() => onDeleted(1)));
}

async function contentsOf(session: Session): Promise<DatasetContents> {
  const { dataset, settings } = session;
  const [client, { bucket, graph }] = [await session.temporal(), await session.stores()];
  const [objects, size, schedules, workflows] = await Promise.all([
    objectsOfDataset(bucket, dataset),
    sizeInGraph(graph, dataset),
    listSchedules(session, undefined),
    workflowsOf(client, settings.taskQueue, dataset),
  ]);
  const bytes = sumOf(objects, (object) => object.size);
  return { dataset, objects: objects.length, bytes, ...size, schedules: schedules.length, workflows: workflows.length };
}

function isEmpty({ objects, nodes, schedules, workflows }: DatasetContents): boolean {
  return objects + nodes + schedules + workflows === 0;
}
