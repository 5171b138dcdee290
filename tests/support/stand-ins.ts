// Runs the built workflows with stand-ins for their activities, on Temporal's test server. That server can skip
// time, so a retry or a wait of days takes none.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApplicationFailure, Client } from '@temporalio/client';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { inject, vi } from 'vitest';
import { createActivities } from '../../activities/activities.ts';
import { fetched } from '../../infra/local/downloads.ts';
import { findJava } from '../../infra/local/java.ts';
import { mavenDownload } from '../../infra/local/maven.ts';
import { builtFile } from '../../infra/package.ts';
import { outcomeRow } from '../../model/workflow/outcome.ts';
import { closing, newFolder } from './leftovers.ts';

const VERSION = '1.42.0';
const TEST_SERVER = mavenDownload(
  { folder: `temporal-test-server-${VERSION}`, title: "Temporal's test server", megabytes: 40 },
  [`io.temporal:temporal-test-server:${VERSION}`],
);
const TASK_QUEUE = 'stand-ins';
export const DAY_MS = 86_400_000;

/** Each test has a dataset of its own, by which the one worker finds that test's stand-ins. */
const tests = new Map();
let environment, client;

/** The testing package downloads a server of its own unless it is given a program to run. */
async function serverProgram() {
  const { downloads } = inject('files');
  const jars = join(await fetched(downloads, TEST_SERVER, console.error), '*');
  const java = [
    await findJava({ downloads }, console.error),
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-cp',
    jars,
  ];
  const words = [...java, 'io.temporal.testserver.TestServer'].map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  const path = join(newFolder(), 'test-server');
  writeFileSync(path, `#!/bin/sh\nexec ${words.join(' ')} "$1" 2>/dev/null\n`, { mode: 0o755 });
  return path;
}

/** Starts the server and the worker for one test file. */
export async function startTestServer() {
  const executable = { type: 'existing-path', path: await serverProgram() };
  // An earlier file may have left a runtime in this process, and the default one would log every stand-in's failure.
  await Runtime.instance().shutdown();
  Runtime.install({ logger: new DefaultLogger('ERROR'), telemetryOptions: { logging: { filter: { core: 'ERROR' } } } });
  environment = await TestWorkflowEnvironment.createTimeSkipping({ server: { executable, startupTimeout: '2m' } });
  // The environment's own client skips without limit while it awaits a result. This server never ends a child with its
  // parent, so `tidyUp` would time out after ten years. That leaves the server unable to skip time ever again.
  client = new Client({ connection: environment.connection });
  const standIns = Object.keys(createActivities({}, { slots: 1 })).map((name) => [
    name,
    (request) => answer(name, request),
  ]);
  const worker = await Worker.create({
    connection: environment.nativeConnection,
    taskQueue: TASK_QUEUE,
    workflowBundle: { codePath: builtFile('workflow-bundle.js') },
    activities: { ...Object.fromEntries(standIns), isSearchable: async () => false },
  });
  const running = worker.run();
  closing({
    async close() {
      worker.shutdown();
      await running.finally(() => environment.teardown());
    },
  });
}

async function answer(name, request) {
  const { calls, settled, activities } = tests.get(request.dataset);
  (name === 'settleWork' ? settled : calls).push({ name, request });
  return activities[name]?.(request);
}

/**
 * One test's workflows. `activities` has the stand-ins by name, and any other activity succeeds and gives nothing.
 * `calls` collects every attempt at an activity.
 */
export function withStandIns(activities = {}) {
  const [dataset, calls, settled] = [`d${tests.size}`, [], []];
  tests.set(dataset, { activities, calls, settled });
  const start = (type, request) =>
    client.workflow.start(type, {
      workflowId: `${type}-${dataset}`,
      taskQueue: TASK_QUEUE,
      args: [request && { dataset, ...request }],
    });
  const names = () => calls.map(({ name }) => name);
  return {
    dataset,
    start,
    run: async (type, request) => endOf(await start(type, request)),
    names,
    /** The work that was handed to an operator. */
    failedWork: () => settled.flatMap(({ request }) => (request.failed ? [request] : [])),
    requestsOf: (wanted) => calls.filter(({ name }) => name === wanted).map(({ request }) => request),
  };
}

export const SOON = { timeout: 60_000, interval: 20 };

/** A workflow's result, or else the cause of its failure. An hour is skipped for the pauses between attempts. */
export async function endOf(handle) {
  await skipTime(3_600_000);
  return handle.result().catch((error) => error.cause);
}

/** Waits until a workflow waits for an operator, and gives the failure that it shows. */
export const untilWaiting = (handle) => vi.waitUntil(async () => (await handle.query('stage')).failure, SOON);

export const skipTime = (milliseconds) => environment.sleep(milliseconds);

/** What an activity throws when it has retried for long enough. */
export const outage = (message, ...progress) => ApplicationFailure.nonRetryable(message, 'TransientError', ...progress);

/** What an activity throws at once, because trying again cannot help. */
export const refusal = (message, type = 'InputError') => ApplicationFailure.nonRetryable(message, type);

/** A stand-in that gives or throws these one after another, and then keeps to the last. */
export const inTurn =
  (...answers) =>
  (request) => {
    const next = answers.length > 1 ? answers.shift() : answers[0];
    if (next instanceof Error) throw next;
    return typeof next === 'function' ? next(request) : next;
  };

/** What `followMonth` and `followDelivery` give for a workflow that has ended with these rows. */
export const done = (...months) => ({ ending: 'done', result: { months } });

export const loadedMonth = ({ month }) => done(outcomeRow(month, 'loaded'));

/** The rows of an outcome, or of the failure of a workflow in which some months failed. */
export const statesOf = (end) => (end.details?.[0] ?? end).months.map(({ month, state }) => `${month} ${state}`);
