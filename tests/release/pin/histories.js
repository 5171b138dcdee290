// Records a release's workflows as they were while they ran, for tests/workflows/replay.test.ts.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Client, Connection } from '@temporalio/client';
import { historyToJSON } from '@temporalio/common/lib/proto-utils';

const FOLDER = new URL('../../workflows/histories/', import.meta.url);

/** The workflows that wait when the dataset is full: the month that failed, and the one that watches it. */
const WAITING = ['loadMonth', 'tidyUp'];

/** The others are recorded as they were while these activities ran. */
const IN_ACTIVITY = {
  loadMonth: ['loadEdges', 'refreshNextRun'],
  deliver: ['transform', 'followMonth'],
  append: ['followDelivery', 'followMonth'],
  backfill: ['followDelivery', 'followMonth'],
  analyze: ['archiveRun'],
  tidyUp: ['clearOrphans'],
};

/**
 * A history only grows, and Temporal writes an activity's start into it when the activity ends. So the events before
 * that start are the whole history as it stood while the activity ran.
 */
function whileIn(events, activity) {
  const scheduled = events.findLast(
    (event) => event.activityTaskScheduledEventAttributes?.activityType.name === activity,
  );
  const isStart = (event) => event.activityTaskStartedEventAttributes?.scheduledEventId === scheduled.eventId;
  const start = scheduled ? events.findIndex(isStart) : -1;
  return start < 0 ? undefined : events.slice(0, start);
}

export async function recordHistories(checkout, env, dataset) {
  const connection = await Connection.connect({ address: env.TEMPORAL_ADDRESS });
  const { workflow } = new Client({ connection });
  const runs = [];
  try {
    for await (const { workflowId, runId, type, status } of workflow.list()) {
      if (!workflowId.includes(dataset)) continue;
      const json = historyToJSON(await workflow.getHandle(workflowId, runId).fetchHistory());
      // Stack traces name the checkout's folder.
      const { events } = JSON.parse(json.replaceAll(checkout.root, '/flightgraph'));
      runs.push({ type, isRunning: status.name === 'RUNNING', events });
    }
  } finally {
    await connection.close();
  }
  const save = (type, moment, events) => {
    assert(events, `No ${type} was ever ${moment}.`);
    const name = `${type}-${checkout.version}-${moment}.json.gz`;
    writeFileSync(new URL(name, FOLDER), gzipSync(JSON.stringify({ events })));
  };
  for (const type of WAITING) save(type, 'waiting', runs.find((run) => run.type === type && run.isRunning)?.events);
  for (const [type, activities] of Object.entries(IN_ACTIVITY)) {
    const ended = runs.filter((run) => run.type === type && !run.isRunning);
    for (const activity of activities) {
      save(type, `in-${activity}`, ended.map(({ events }) => whileIn(events, activity)).find(Boolean));
    }
  }
}
