// Work that nobody watches is not left undone, and someone is told when it cannot be done.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterEach, beforeAll, expect, it, vi } from 'vitest';
import { addMonths, monthAt } from '../../model/calendar/month.ts';
import { followWorkflow } from '../../monitoring/follow-workflow.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile, NOTHING, textFile } from '../support/flight-files.ts';
import { closing, graphTotals, newDataset, PATIENTLY, storesOf, temporalOf, uniqueName } from '../support/live.ts';
import { BATCH, newRig } from '../support/rig.ts';

const webhook = { posts: [], dropped: [], isDead: false };
const alertsOf = ({ dataset }, posts = webhook.posts) => posts.filter((post) => post.dataset === dataset);
const answers = {};
let rig, temporal;

beforeAll(async () => {
  const server = createServer(async (request, response) => {
    const post = JSON.parse(await text(request));
    (webhook.isDead ? webhook.dropped : webhook.posts).push(post);
    if (webhook.isDead) response.destroy();
    else response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void server.close().closeAllConnections() });
  [rig, temporal] = await Promise.all([newRig(), temporalOf()]);
  await rig.startWorker({
    FLIGHTGRAPH_WEBHOOK_URL: `http://127.0.0.1:${server.address().port}/secret`,
    FLIGHTGRAPH_BTS_URL: (await btsServer(answers)).url,
  });
});

afterEach(() => [rig.neo4j, rig.s3].forEach((relay) => relay.mend()));

it('tells the webhook of a held month and a failed file, also when the receiver is dead at first', async () => {
  const client = newDataset(rig.env);
  await client.upload(flightFile().path);
  webhook.isDead = true;
  await client.upload(flightFile({ count: 56, name: '<!channel>.csv' }).path);
  await client.upload(textFile('empty.csv', ''));
  await vi.waitUntil(() => new Set(alertsOf(client, webhook.dropped).map(({ event }) => event)).size === 2, PATIENTLY);
  webhook.isDead = false;
  await vi.waitFor(() => expect(alertsOf(client)).toHaveLength(2), PATIENTLY);
  expect(alertsOf(client).sort((a, b) => a.event.localeCompare(b.event))).toMatchObject([
    { event: 'failed', months: [], text: expect.stringMatching(/empty\.csv: .*empty/) },
    { event: 'held', months: ['2024-01'], text: expect.stringContaining('‹!channel>.csv: 2024-01 is held') },
  ]);

  // The webhook's address is a secret. Each history has the failed attempt, and names the address nowhere.
  const query = `WorkflowId STARTS_WITH 'notify-${client.dataset}-' AND ExecutionStatus = 'Completed'`;
  await vi.waitUntil(async () => (await temporal.workflow.count(query)).count === 2, PATIENTLY);
  const failures = [];
  for await (const { history } of temporal.workflow.list({ query }).intoHistories()) {
    failures.push(...history.events.flatMap((event) => event.activityTaskStartedEventAttributes?.lastFailure ?? []));
    // As JSON, the payloads would be Base64, in which no text can be found.
    const bytes = Buffer.from(history.constructor.encode(history).finish()).toString();
    expect(bytes).toContain(`"dataset":"${client.dataset}"`);
    expect(bytes).not.toContain('secret');
  }
  expect(failures).toMatchObject(Array(2).fill({ message: expect.stringContaining('The webhook cannot be reached') }));
});

it('shows a download that failed, asks for it again, and tells once what is overdue', async () => {
  const months = [-7, -6, -5, -4, -3, -2, -1].map((ago) => addMonths(monthAt(new Date()), ago));
  const [first, failing, absent, last] = months;
  const nameOf = (month) => month.replace(/-0?/, '_');
  const zip = (month) => zipOf(flightFile({ month }));
  Object.assign(answers, { [nameOf(failing)]: [403, zip(failing)], [nameOf(last)]: [zip(last)] });
  const client = newDataset(rig.env);
  await client.upload(flightFile({ month: first }).path);
  await client.schedule.install('ingest', { download: true, routesOnly: true });
  expect(await client.schedule.trigger('ingest')).toMatchObject([{ state: 'failed' }]);
  expect((await client.status())[1]).toMatchObject({ month: failing, state: 'failed', stage: 'download' });

  for (const again of [1, 2]) expect(await client.schedule.trigger('ingest'), again).toMatchObject([{ state: 'done' }]);
  await client.schedule.remove();
  expect(await client.status()).toMatchObject([first, failing, last].map((month) => ({ month, state: 'loaded' })));
  await vi.waitFor(
    () =>
      expect(
        alertsOf(client)
          .map(({ event, months }) => `${event} ${months}`)
          .sort(),
      ).toEqual([`failed ${failing}`, `overdue ${failing},${absent}`, `overdue ${absent}`, `recovered ${failing}`]),
    PATIENTLY,
  );
});

it('reads page after page of new objects in one backfill, and reports the failures of every page', async () => {
  const [client, { bucket }] = [newDataset(rig.env), storesOf()];
  const texts = [
    'a,b\n1,2\n',
    ...['2024-01', '2024-02', '2024-03', '2024-04'].map((month) => flightFile({ month }).text),
  ];
  for (const [index, each] of texts.entries()) await bucket.putText(`${keys.raw(client.dataset)}${index}.csv`, each);
  const request = {
    dataset: client.dataset,
    only: 'failed',
    pageSize: 2,
    period: { first: '2024-04', last: '2024-04' },
  };
  const handle = await temporal.workflow.start('backfill', {
    workflowId: uniqueName('backfill'),
    taskQueue: rig.env.TEMPORAL_TASK_QUEUE,
    args: [request],
  });
  const { cause } = await handle.result().catch((error) => error);
  expect(cause.details[0].months).toMatchObject([
    { month: '2024-04', state: 'loaded' },
    { month: null, state: 'failed' },
  ]);
  expect((await client.status()).map(({ state }) => state)).toEqual([
    ...Array(3).fill('available'),
    'loaded',
    'failed',
  ]);
  expect(
    (await temporal.workflow.getHandle(handle.workflowId, handle.firstExecutionRunId).describe()).status.name,
  ).toBe('CONTINUED_AS_NEW');
});

it('deletes the flights of a month that is terminated while nothing follows it', async () => {
  const client = newDataset(rig.env);
  await client.upload(flightFile({ count: 31_000 }).path);
  const handle = temporal.workflow.getHandle(`ingest-${client.dataset}-2024-01`);
  const terminated = rig.neo4j.when(BATCH, 4, () => handle.terminate());
  const args = [{ dataset: client.dataset, month: '2024-01' }];
  await temporal.workflow.start('loadMonth', {
    workflowId: handle.workflowId,
    taskQueue: rig.env.TEMPORAL_TASK_QUEUE,
    args,
  });
  await terminated;
  await vi.waitFor(async () => expect(await graphTotals(client)).toEqual(NOTHING), PATIENTLY);
  expect(await client.status()).toMatchObject([{ state: 'failed' }]);
});

it('stops following a month whose workflow is deleted', async () => {
  const client = newDataset(rig.env);
  const workflowExecution = { workflowId: `ingest-${client.dataset}-2024-01` };
  void rig.neo4j.when(BATCH, 1, async () => {
    await temporal.workflowService.deleteWorkflowExecution({ namespace: 'default', workflowExecution });
    await vi.waitFor(
      () => expect(temporal.workflow.getHandle(workflowExecution.workflowId).describe()).rejects.toThrow(),
      PATIENTLY,
    );
  });
  expect((await client.ingest(flightFile().path)).months).toMatchObject([
    { state: 'failed', error: expect.stringMatching(/was (deleted|terminated)/) },
  ]);
  expect(await followWorkflow(temporal, uniqueName('gone'), {})).toMatchObject({
    failure: { error: expect.stringContaining('was deleted') },
  });
});

it('stops a stage that hangs, although its worker is alive', async () => {
  const own = await newRig();
  const worker = await own.startWorker({ FLIGHTGRAPH_STALL_AFTER: '3s' });
  void own.s3.when('/raw/sha256-', 1, () => new Promise(() => undefined));
  expect((await own.client.upload(flightFile().path, { retryFor: '0' })).months).toMatchObject([
    { state: 'failed', stage: 'extract', error: expect.stringContaining('no progress for 3 s') },
  ]);
  await worker.close();
});
