// The names that Temporal knows flightgraph by, read from the server and from the runs that `observeOutputs` left.
import { randomUUID } from 'node:crypto';
import { Client, Connection } from '@temporalio/client';

const distinct = (names) => [...new Set(names)].sort();

/**
 * A worker that is asked for an activity which it lacks answers with those that it has. To ask, this function plays
 * the worker of a workflow of one step.
 */
async function registeredActivities(client, taskQueue) {
  const { workflowService: service, options } = client;
  const own = `probe-${randomUUID()}`;
  const handle = await client.workflow.start('probe', { workflowId: own, taskQueue: own });
  const nextTask = () =>
    client.withDeadline(Date.now() + 60_000, () =>
      service.pollWorkflowTaskQueue({ namespace: options.namespace, taskQueue: { name: own } }),
    );
  try {
    const scheduleActivityTaskCommandAttributes = {
      activityId: '1',
      activityType: { name: 'noSuchActivity' },
      taskQueue: { name: taskQueue },
      scheduleToCloseTimeout: { seconds: 50 },
      retryPolicy: { maximumAttempts: 1 },
    };
    await service.respondWorkflowTaskCompleted({
      namespace: options.namespace,
      taskToken: (await nextTask()).taskToken,
      commands: [{ commandType: 1, scheduleActivityTaskCommandAttributes }],
    });
    const failed = (await nextTask()).history.events.find((event) => event.activityTaskFailedEventAttributes);
    return JSON.parse(failed.activityTaskFailedEventAttributes.failure.message.match(/\[.*\]/)[0]).sort();
  } finally {
    await handle.terminate();
  }
}

async function runFacts(client, { workflowId, runId, searchAttributes }) {
  const handle = client.workflow.getHandle(workflowId, runId);
  const { events } = await handle.fetchHistory();
  const values = events
    .flatMap((event) =>
      Object.entries(event.upsertWorkflowSearchAttributesEventAttributes?.searchAttributes.indexedFields ?? {}),
    )
    .filter(([attribute]) => /Stage$|State$/.test(attribute))
    .map(([attribute, { data }]) => `${attribute} can be ${JSON.parse(Buffer.from(data))}`);
  const { definition } = await handle.query('__temporal_workflow_metadata');
  const named = (what, definitions) =>
    (definitions ?? []).filter(({ name }) => !name.startsWith('__')).map(({ name }) => `${what} ${name}`);
  return [
    ...named('signal', definition.signalDefinitions),
    ...named('query', definition.queryDefinitions),
    ...Object.keys(searchAttributes)
      .filter((attribute) => !/^(Temporal|BuildIds)/.test(attribute))
      .map((attribute) => `search attribute ${attribute}`),
    ...values,
  ];
}

export async function observeTemporal({ env, name }) {
  const connection = await Connection.connect({ address: env.TEMPORAL_ADDRESS });
  const client = new Client({ connection, namespace: env.TEMPORAL_NAMESPACE });
  try {
    const observed = { activities: await registeredActivities(client, env.TEMPORAL_TASK_QUEUE) };
    for await (const run of client.workflow.list()) {
      if (!run.workflowId.includes(name)) continue;
      const subject = `workflow ${run.type}`;
      const id = `id ${run.workflowId.split(name)[0]}DATASET-…`;
      observed[subject] = distinct([...(observed[subject] ?? []), id, ...(await runFacts(client, run))]);
    }
    return Object.fromEntries(Object.entries(observed).sort(([a], [b]) => (a < b ? -1 : 1)));
  } finally {
    await connection.close();
  }
}
