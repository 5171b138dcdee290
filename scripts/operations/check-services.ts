import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import type { SettingProblem } from '../../infra/check-settings.ts';
import { ensureServices } from '../../infra/local/services.ts';
import type { ServiceName } from '../../model/connections.ts';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import type { Check, FindingRow } from '../../model/verification/finding.ts';
import { hasPollers } from '../../monitoring/workflow-runs.ts';
import { checkWritesOf, hasObjects } from '../../stores/bucket/datasets.ts';
import { datasetsInGraph } from '../../stores/graph/datasets.ts';
import type { Reachable } from '../../verification/context.ts';
import type { Session } from './session.ts';

/** A worker that has only just started is not listed at once. */
const POLLER_LOOKS = 8;

/** Tries each service, the store's conditional writes and the worker. Local ones are started, as by any command. */
export async function checkServices(
  session: Session,
  problems: readonly SettingProblem[],
): Promise<Reachable & { findings: FindingRow[] }> {
  const { dataset, settings, listener } = session;
  const findings = problems.map(({ message }): FindingRow => ({
    month: null,
    check: 'settings',
    problem: message,
    command: null,
  }));
  const attempt = async <T>(check: Check, command: string | null, work: () => Promise<T>): Promise<T | undefined> => {
    try {
      return await work();
    } catch (error) {
      return void findings.push({ month: null, check, problem: messageOf(error), command });
    }
  };
  const reach = async <T>(name: ServiceName, work: () => Promise<T>): Promise<T | undefined> =>
    problems.some(({ service }) => service === name)
      ? undefined
      : attempt(name, settings.configured[name] ? null : 'flightgraph up', work);

  // Starting all together is quicker, and starts the local worker. Whatever fails here fails again below, under its name.
  if (problems.length === 0) await session.connections().catch(() => undefined);
  const temporal = await reach('temporal', async () => {
    const client = await session.connect((await ensureServices(settings, ['temporal'], listener.say)).temporal);
    await client.workflowService.describeNamespace({ namespace: client.options.namespace });
    return client;
  });
  const graph = await reach('neo4j', async () => {
    await datasetsInGraph(await session.graph());
    return session.graph();
  });
  const bucket = await reach('s3', async () => {
    await hasObjects(await session.bucket(), dataset);
    return session.bucket();
  });
  if (bucket) await attempt('writes', null, () => checkWritesOf(bucket, dataset));
  if (temporal) {
    const command = settings.configured.temporal ? 'flightgraph worker' : 'flightgraph up';
    await attempt('worker', command, () => requireWorker(temporal, settings.taskQueue));
  }
  return { findings, temporal, graph, bucket };
}

async function requireWorker(client: Client, taskQueue: string): Promise<void> {
  for (let look = 1; !(await hasPollers(client, taskQueue)); look++) {
    if (look === POLLER_LOOKS) throw new FlightgraphError(`No worker is polling the task queue "${taskQueue}".`);
    await sleep(250);
  }
}
