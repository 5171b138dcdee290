import type { Client } from '@temporalio/client';
import { ensureServices } from '../../infra/local/services.ts';
import type { SettingProblem } from '../../infra/settings.ts';
import type { ServiceName } from '../../model/connections.ts';
import { datasetFlag } from '../../model/dataset.ts';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import {
  type Check,
  type Checked,
  type Finding,
  type FindingRow,
  nothingChecked,
} from '../../model/verification/finding.ts';
import { awaitPollers } from '../../monitoring/workflow-runs.ts';
import { checkWritesOf, hasObjects } from '../../stores/bucket/datasets.ts';
import { datasetsInGraph } from '../../stores/graph/datasets.ts';
import { scratchOf } from '../../stores/stores.ts';
import { shellWord } from '../../util/words.ts';
import { periodOf } from '../options.ts';
import type { Session } from '../session.ts';
import type { Reachable } from './context.ts';
import { verifyDataset } from './dataset.ts';

export interface Verification {
  ok: boolean;
  findings: FindingRow[];
  checked: Checked;
}

/** Checks the services, and then that all that is stored of the dataset agrees. It changes nothing. */
export async function verify(
  session: Session,
  options: { period?: string },
  problems: readonly SettingProblem[] = [],
): Promise<Verification> {
  const { dataset, settings, listener } = session;
  const period = periodOf(options.period);
  const { findings, ...services } = await checkServices(session, problems);
  const checked = nothingChecked();
  try {
    const found = await verifyDataset(
      {
        ...services,
        dataset,
        checked,
        scratch: scratchOf(settings.home),
        onProgress: (step) => listener.onProgress([step]),
      },
      period,
    );
    const all = [...findings, ...found.map((finding) => rowOf(finding, dataset))];
    return { ok: all.length === 0, findings: all, checked };
  } finally {
    listener.onProgress([]);
  }
}

function rowOf({ mend, ...finding }: Finding, dataset: string): FindingRow {
  const commands = mend.map((words) => `flightgraph ${words.map(shellWord).join(' ')}${datasetFlag(dataset)}`);
  return { ...finding, command: commands.join(' && ') || null };
}

/** A worker that has only just started is not listed at once. */
/** Tries each service, the store's conditional writes and the worker. Local ones are started, as by any command. */
async function checkServices(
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
  if (!(await awaitPollers(client, taskQueue)))
    throw new FlightgraphError(`No worker is polling the task queue "${taskQueue}".`, 'set-up');
}
