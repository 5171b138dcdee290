// What is told and started after a load.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, it, vi } from 'vitest';
import { textFile } from '../support/flight-files.ts';
import { closing, PATIENTLY, storesOf, temporalOf, uniqueName } from '../support/live.ts';
import { newRig } from '../support/rig.ts';

const withGate = (gate) =>
  textFile('flights.csv', `date,origin,dest,gate\n2024-01-05,SFO,LAX,${gate}\n2024-01-06,LAX,SFO,B\n`);

it('tells of each change once, though workers are killed between publishing and telling, and not of a rebuild', async () => {
  const posts = [];
  const server = createServer(async (request, response) =>
    response.end(String(posts.push(JSON.parse(await text(request))))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void server.close().closeAllConnections() });
  const [rig, temporal, { bucket }] = [await newRig(), await temporalOf(), storesOf()];
  const { client } = rig;
  const { dataset } = client;
  const start = () => rig.startWorker({ FLIGHTGRAPH_WEBHOOK_URL: `http://127.0.0.1:${server.address().port}/` });
  const taskQueue = uniqueName('theirs');
  await client.hook.set({ events: 'loaded,archived', workflow: 'refresh', taskQueue });

  /** The argument of each of the user's workflows, oldest first. They are then ended as failures would. */
  const started = async (count) => {
    const query = `TaskQueue = '${taskQueue}' AND WorkflowType = 'refresh'`;
    await vi.waitUntil(async () => (await temporal.workflow.count(query)).count >= count, PATIENTLY);
    const runs = [];
    for await (const { workflowId, startTime } of temporal.workflow.list({ query })) {
      const handle = temporal.workflow.getHandle(workflowId);
      const [{ workflowExecutionStartedEventAttributes: first }] = (await handle.fetchHistory()).events;
      runs.push({ startTime, change: JSON.parse(Buffer.from(first.input.payloads[0].data).toString()) });
      await handle.terminate().catch(() => undefined);
    }
    return runs.sort((a, b) => a.startTime - b.startTime).map(({ change }) => change);
  };

  // The first dies before it has told anybody, and the second before it has noted that it has.
  let worker = start();
  const loading = client.ingest(withGate('A'));
  await rig.s3.when('published/2024-01.parquet?x-id=PutObject', 1, () => undefined);
  for (const request of ['steps.json?x-id=GetObject', 'ledger.json?x-id=PutObject']) {
    await rig.s3.when(request, 1, async () => (await worker).close());
    worker = start();
  }
  expect(await loading).toMatchObject({ ok: true });
  const published = `${dataset}/published/2024-01.parquet`;
  const loaded = { event: 'loaded', dataset, month: '2024-01', totals: { flights: 2, routes: 2 }, keys: { published } };
  expect(await started(1)).toMatchObject([loaded]);
  await vi.waitFor(
    () => expect(posts).toMatchObject([loaded, { event: 'archived', period: '2024-01', totals: { flights: 2 } }]),
    PATIENTLY,
  );
  for (const key of [published, posts[1].keys.manifest, posts[1].keys.report])
    expect(await bucket.head(key)).not.toBeNull();

  await client.backfill('2024-01', '2024-01', { only: 'all' });
  for (const gate of ['A', 'C', 'A']) await client.ingest(withGate(gate), { routesOnly: true });
  await client.remove('2024-01');
  expect((await started(4)).map(({ event }) => event)).toEqual(['loaded', 'loaded', 'loaded', 'removed']);
  await vi.waitFor(
    () => expect(posts.filter(({ event }) => event !== 'archived')).toMatchObject(Array(3).fill(loaded)),
    PATIENTLY,
  );
  await (await worker).close();
});
