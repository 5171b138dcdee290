import { setFlagsFromString } from 'node:v8';
import { Client } from '@temporalio/client';
import { DefaultLogger, type Logger, type LogLevel, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import { createActivities } from '../activities/activities.ts';
import { WORKER_READY } from '../infra/local/worker.ts';
import { builtFile, VERSION } from '../infra/package.ts';
import type { Settings } from '../infra/settings.ts';
import { sourceConnections } from '../infra/source-settings.ts';
import { connectionOptions, whyUnreachable } from '../infra/temporal-client.ts';
import type { Connections } from '../model/connections.ts';
import { messageOf } from '../model/errors.ts';
import { SEARCH_ATTRIBUTES } from '../model/workflow/names.ts';
import { openStores, type Stores } from '../stores/stores.ts';
import { serveHealth } from './health.ts';
import { keepGauges } from './gauges.ts';
import { READ_ONLY } from '../stores/write-guard.ts';

interface Pace {
  /** How long running stages may go on once the worker is asked to stop. */
  graceMs?: number;
  /** The worker takes no work until this has ended. */
  beforeWork?: (stores: Stores) => Promise<void>;
}

/** Runs a worker until SIGINT or SIGTERM. Its stages are then interrupted, and go on from their markers elsewhere. */
export async function runWorker(
  settings: Settings,
  { temporal, neo4j, s3 }: Connections,
  { graceMs = 2000, beforeWork }: Pace = {},
): Promise<void> {
  // V8 would let a heap grow to four times what it holds, and a large month's routes fill 200 MB.
  setFlagsFromString('--heap-growing-percent=50');
  const logger = jsonLogger(settings.logLevel);
  Runtime.install({
    logger,
    telemetryOptions: {
      logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} },
      ...(settings.metricsAddress && { metrics: { prometheus: { bindAddress: settings.metricsAddress } } }),
    },
  });
  const stores = openStores({ home: settings.home, neo4j, s3 }, READ_ONLY);
  await stores.scratch.sweep();
  // A bucket that cannot be reached now fails each stage with its own message, where an operator sees it.
  await stores.bucket.ensure().catch((error: unknown) => void logger.warn(messageOf(error)));
  const connection = await NativeConnection.connect(connectionOptions(temporal)).catch(async (error: unknown) => {
    throw await whyUnreachable(temporal, error);
  });
  try {
    const { namespace, taskQueue } = temporal;
    const { btsUrl = settings.sources.bts, webhookUrl, proxies, stallAfterMs, slots } = settings;
    const sources = sourceConnections(settings.sources, s3);
    const searchable = await registerSearchAttributes(connection, namespace, logger);
    const worker = await Worker.create({
      connection,
      namespace,
      taskQueue,
      workflowBundle: { codePath: builtFile('workflow-bundle.js') },
      activities: createActivities(stores, {
        version: VERSION,
        btsUrl,
        webhookUrl,
        proxies,
        sources,
        stallAfterMs,
        slots,
        searchable,
      }),
      // An activity that follows a month holds a slot while it only waits. With too few, none is left for the stages.
      maxConcurrentActivityTaskExecutions: 2000,
      maxCachedWorkflows: 100,
      // However often an activity beats, Temporal hears of it only this often.
      maxHeartbeatThrottleInterval: settings.heartbeatEveryMs,
      stickyQueueScheduleToStartTimeout: '3s',
      shutdownGraceTime: graceMs,
      shutdownForceTime: '30s',
      // The SDK interrupts workflow code that has run for 5 s by the clock. A worker that was frozen meanwhile can crash of
      // that. The SDK reads this option, but its types leave it out.
      ...{ isolateExecutionTimeout: '1 hour' },
    });
    const health = settings.healthAddress ? await serveHealth(settings.healthAddress, worker, stores) : undefined;
    // Not through the logger, whose level could hide the line that `up` waits for.
    jsonLogger('INFO').info(WORKER_READY, { version: VERSION, namespace, taskQueue });
    await beforeWork?.(stores);
    const gauges = settings.metricsAddress
      ? keepGauges(stores, new Client({ connection, namespace }), logger)
      : undefined;
    await worker.run().finally(() => {
      health?.close();
      gauges?.abort();
    });
  } finally {
    await Promise.allSettled([connection.close(), stores.close(), stores.scratch.sweep()]);
  }
}

/** One JSON object a line on standard error. The SDK adds the workflow's and the activity's ids. */
function jsonLogger(level: LogLevel): Logger {
  return new DefaultLogger(level, ({ level, message, timestampNanos, meta }) => {
    const time = new Date(Number(timestampNanos / 1_000_000n)).toISOString();
    process.stderr.write(`${JSON.stringify({ time, level: level.toLowerCase(), message, ...meta }, loggable)}\n`);
  });
}

function loggable(key: string, value: unknown): unknown {
  // Whoever has a task's token can complete the task.
  if (key === 'taskToken') return undefined;
  if (value instanceof Error) return value.stack?.includes(value.message) ? value.stack : value.message;
  return typeof value === 'bigint' ? String(value) : value;
}

const KEYWORD = 2;
const NAMES = Object.values(SEARCH_ATTRIBUTES);

/** Adds the search attributes that the namespace lacks, and says whether it now has them all. */
async function registerSearchAttributes(
  connection: NativeConnection,
  namespace: string,
  logger: Logger,
): Promise<boolean> {
  // A query proves that they are usable, also where the operator service is closed, as on Temporal Cloud.
  const query = NAMES.map((name) => `${name} = 'none'`).join(' AND ');
  const usable = (): Promise<boolean> =>
    connection.workflowService.countWorkflowExecutions({ namespace, query }).then(
      () => true,
      () => false,
    );
  if (await usable()) return true;
  try {
    const { customAttributes } = await connection.operatorService.listSearchAttributes({ namespace });
    const missing = NAMES.filter((name) => !(name in customAttributes));
    if (missing.length > 0) {
      await connection.operatorService.addSearchAttributes({
        namespace,
        searchAttributes: Object.fromEntries(missing.map((name) => [name, KEYWORD])),
      });
    }
    return true;
  } catch (error) {
    if (await usable()) return true;
    logger.warn(`Workflows will run without search attributes. To have them, add ${NAMES.join(', ')} as Keyword.`, {
      error: messageOf(error),
    });
    return false;
  }
}
