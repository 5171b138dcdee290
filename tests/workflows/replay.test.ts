import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { expect, it } from 'vitest';
import { createActivities } from '../../activities/activities.ts';
import { builtFile } from '../../infra/package.ts';
import * as workflows from '../../workflows/index.ts';

Runtime.install({ logger: new DefaultLogger('ERROR', () => undefined) });

const FOLDER = new URL('histories/', import.meta.url);
const recorded = readdirSync(FOLDER).map((name) => ({
  workflowId: name,
  history: JSON.parse(gunzipSync(readFileSync(new URL(name, FOLDER))).toString()),
}));
const typeOf = ({ history }) => history.events[0].workflowExecutionStartedEventAttributes.workflowType.name;

async function failuresOf(runs) {
  const failures = [];
  for await (const { workflowId, error } of Worker.runReplayHistories(
    { workflowBundle: { codePath: builtFile('workflow-bundle.js') } },
    runs,
  )) {
    if (error) failures.push(`${workflowId}: ${error.message}`);
  }
  return failures;
}

it('has a recorded run of every workflow, and each replays against this code', async () => {
  expect([...new Set(recorded.map(typeOf))].sort()).toEqual(Object.keys(workflows).sort());
  expect(await failuresOf(recorded)).toEqual([]);
});

// A replay runs no activity, so it passes even if a workflow schedules one that no worker has.
it('registers every activity that a recorded run has scheduled', () => {
  const events = recorded.flatMap(({ history }) => history.events);
  const scheduled = new Set(
    events.flatMap((event) => event.activityTaskScheduledEventAttributes?.activityType.name ?? []),
  );
  const registered = createActivities({}, { slots: 1 });
  expect(scheduled).toContain('loadEdges');
  expect([...scheduled].filter((name) => !(name in registered))).toEqual([]);
});

it('would notice a stage that has changed', async () => {
  const run = recorded.find((each) => typeOf(each) === 'deliver');
  const history = JSON.parse(JSON.stringify(run.history).replace('{"name":"extract"}', '{"name":"fetch"}'));
  expect(await failuresOf([{ ...run, history }])).toEqual([expect.stringMatching(/nondeterminism/i)]);
});
