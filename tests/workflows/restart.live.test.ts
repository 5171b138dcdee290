// What an operator can do with a month whose stage has failed.
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { launchBrowser, noBrowser } from '../support/browser.ts';
import { flightFile, NOTHING, together } from '../support/flight-files.ts';
import { cli, closing, graphTotals, newDataset, PATIENTLY, temporalOf } from '../support/live.ts';
import { BATCH, completedStages, newRig } from '../support/rig.ts';

const file = flightFile({ count: 31_000 });
let rig, temporal, client, workflowId;

beforeAll(async () => {
  [rig, temporal] = await Promise.all([newRig(), temporalOf()]);
  await rig.startWorker();
});

beforeEach(() => {
  rig.neo4j.mend();
  rig.s3.mend();
  client = newDataset(rig.env);
  workflowId = `ingest-${client.dataset}-2024-01`;
});

/** Neo4j goes away at the last of four batches, and comes back once the month waits. */
async function failHalfWay() {
  void rig.neo4j.when(BATCH, 4, rig.neo4j.fail);
  const result = await client.ingest(file.path, { retryFor: '0' });
  rig.neo4j.mend();
  expect(result).toMatchObject({ ok: false, months: [{ state: 'failed', stage: 'load flights', workflowId }] });
  return temporal.workflow.getHandle(workflowId);
}

const untilLoaded = () =>
  vi.waitFor(async () => expect(await client.status()).toMatchObject([{ state: 'loaded' }]), PATIENTLY);

it('shows the failure, and `retry` goes on from the first missing batch', async () => {
  await failHalfWay();
  expect(await client.status()).toMatchObject([{ state: 'failed', error: expect.stringContaining('Neo4j') }]);
  rig.neo4j.fail();
  const env = { ...rig.env, NEO4J_URI: rig.neo4j.address };
  await expect(newDataset(env, client.dataset).status()).rejects.toThrow('cannot be reached');
  const { status, stdout, stderr } = await cli(['status', '--dataset', client.dataset, '--format', 'json'], { env });
  expect([status, JSON.parse(stdout), stderr]).toEqual([
    1,
    await client.status(),
    expect.stringContaining('cannot be reached'),
  ]);
  rig.neo4j.mend();
  await expect(client.query('summary')).rejects.toThrow('Nothing is loaded');
  const query = `FlightgraphState = 'failed' AND FlightgraphDataset = '${client.dataset}' AND FlightgraphMonth = '2024-01'`;
  await vi.waitFor(async () => expect((await temporal.workflow.count(query)).count).toBe(1), PATIENTLY);
  const [{ committed }] = await client.cypher('MATCH (l:Load {dataset: $dataset}) RETURN size(l.batches) AS committed');
  expect(committed).toBeGreaterThanOrEqual(2);

  expect(await cli(['retry', '2024-01', '--dataset', client.dataset], { env: rig.env })).toMatchObject({ status: 0 });
  const stages = (await completedStages(temporal, workflowId)).filter(({ name }) => name !== 'noteFailure');
  expect(stages.map(({ name }) => name)).toEqual([
    'plan',
    'loadNodes',
    'loadEdges',
    'publish',
    'connectPlaces',
    'publishParquet',
    'announce',
    'cleanUp',
    'rankNodes',
    'refreshNextRun',
  ]);
  expect(stages[2].result).toBe(4 - committed);
  expect(await graphTotals(client)).toEqual(file.totals);
});

it('rides out a short outage by itself', async () => {
  const small = flightFile();
  void rig.neo4j.when(BATCH, 1, () => {
    rig.neo4j.fail();
    setTimeout(rig.neo4j.mend, 2000);
  });
  expect((await client.ingest(small.path)).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(small.totals);
});

it('resumes a delivery that failed before its months were known', async () => {
  const small = flightFile();
  void rig.s3.when('.parquet?x-id=PutObject', 1, rig.s3.fail);
  const failed = { month: null, state: 'failed', stage: 'transform', error: expect.stringContaining('S3') };
  expect((await client.ingest(small.path, { retryFor: '0' })).months).toMatchObject([failed]);
  expect(await client.status()).toMatchObject([failed]);
  rig.s3.mend();
  expect(await client.retry()).toMatchObject({ ok: true, months: [{ month: '2024-01', state: 'loaded' }] });
  expect(await graphTotals(client)).toEqual(small.totals);
});

it('lets a new delivery supersede the wait', async () => {
  await failHalfWay();
  const newer = flightFile({ seed: 2 });
  expect((await client.ingest(newer.path, { force: true })).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(newer.totals);
});

it('clears away a cancelled load', async () => {
  const handle = await failHalfWay();
  await handle.cancel();
  await expect(handle.result()).rejects.toThrow('cancelled');
  expect(await graphTotals(client)).toEqual(NOTHING);
  expect(await client.status()).toMatchObject([{ state: 'failed', error: expect.stringContaining('cancelled') }]);
});

it('clears away a terminated load, starts afresh on `retry`, and is not harmed by a reset or by a run like this one', async () => {
  await (await failHalfWay()).terminate();
  await vi.waitFor(async () => expect(await graphTotals(client)).toEqual(NOTHING), PATIENTLY);
  expect(await client.status()).toMatchObject([{ state: 'failed' }]);
  expect((await client.retry('2024-01')).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(file.totals);

  const newer = flightFile({ seed: 2 });
  const { runId } = await temporal.workflow.getHandle(workflowId).describe();
  const { events } = await temporal.workflow.getHandle(workflowId, runId).fetchHistory();
  await client.ingest(newer.path, { force: true });
  // The reset goes back into the middle of a load that has since been replaced.
  const scheduled = events.find(
    (event) => event.activityTaskScheduledEventAttributes?.activityType.name === 'loadEdges',
  );
  await temporal.workflowService.resetWorkflowExecution({
    namespace: 'default',
    workflowExecution: { workflowId, runId },
    workflowTaskFinishEventId: scheduled.activityTaskScheduledEventAttributes.workflowTaskCompletedEventId,
    requestId: workflowId,
  });
  await temporal.workflow.getHandle(workflowId).result();
  const args = [{ dataset: client.dataset, month: '2024-01', redo: true }];
  const copy = (suffix) =>
    temporal.workflow.execute('loadMonth', {
      workflowId: `${workflowId}-${suffix}`,
      taskQueue: rig.env.TEMPORAL_TASK_QUEUE,
      args,
    });
  await Promise.all([copy('a'), copy('b')]);
  expect(await graphTotals(client)).toEqual(newer.totals);
});

it('lets one bad month stop no other in a backfill, and `--only failed` mends it', async () => {
  const files = ['2024-01', '2024-02', '2024-03'].map((month) => flightFile({ month }));
  await client.upload(files.map(({ path }) => path));
  void rig.neo4j.when(BATCH, 1, ({ client: socket, upstream }) => void [socket.destroy(), upstream.destroy()]);
  const flags = ['--dataset', client.dataset, '--retry-for', '0', '--concurrency', '1', '--format', 'json'];
  const { status, stdout, stderr } = await cli(['backfill', '2024-01', '2024-04', ...flags], { env: rig.env });
  expect(JSON.parse(stdout).map(({ state }) => state)).toEqual(['failed', 'loaded', 'loaded', 'missing']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('flightgraph retry 2024-01')]);

  const actions = async (only) =>
    (await client.planBackfill('2024-01', '2024-02', { only })).map(({ action }) => action);
  expect([await actions('missing'), await actions('failed'), await actions('all')]).toEqual([
    ['skip', 'skip'],
    ['load', 'skip'],
    ['load', 'load'],
  ]);
  expect((await client.backfill('2024-01', '2024-03', { only: 'failed' })).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(together(...files));
});

describe.skipIf(noBrowser)('in the Temporal UI', () => {
  it('an operator reads what failed, sends `retry`, and the month loads', async () => {
    await failHalfWay();
    const page = await closing(await launchBrowser()).newPage({ viewport: { width: 1500, height: 860 } });
    page.setDefaultTimeout(90_000);
    const workflows = `${rig.env.FLIGHTGRAPH_TEMPORAL_UI}/namespaces/default/workflows`;
    await page.goto(
      `${workflows}?query=${encodeURIComponent(`FlightgraphState="failed" AND FlightgraphDataset="${client.dataset}"`)}`,
    );
    await page.getByRole('link', { name: workflowId }).first().click();
    await page.getByRole('tab', { name: 'User Metadata' }).click();
    const details = page.frameLocator('iframe').last().locator('body');
    await details.getByText('What to do').waitFor();
    expect(await details.innerText()).toMatch(
      new RegExp(`${client.dataset}.*2024-01.*load flights, failed at \\d+%.*Neo4j.*retry`, 's'),
    );

    await page.getByRole('button', { name: 'More Actions' }).click();
    const item = page.getByText('Send a Signal').filter({ visible: true });
    await item.hover();
    if (process.env.FLIGHTGRAPH_SCREENSHOT) await page.screenshot({ path: process.env.FLIGHTGRAPH_SCREENSHOT });
    await item.click();
    const dialog = page.getByRole('dialog', { name: 'Send a Signal' });
    await dialog.getByTestId('signal-select').click({ force: true });
    await dialog.getByRole('option', { name: 'retry' }).click();
    await dialog.getByRole('button', { name: 'Submit' }).click();
    await untilLoaded();
    expect(await graphTotals(client)).toEqual(file.totals);
  });
});
