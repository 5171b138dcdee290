import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { flightFile, together } from '../support/flight-files.ts';
import { cliRows, graphTotals, newDataset, PATIENTLY, storesOf, temporalOf } from '../support/live.ts';

const states = (rows) => rows.map(({ month, state }) => `${month} ${state}`);

it('loads uploads and the objects of other programs, as its dry run said, and lists months with no file', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const [january, march] = [flightFile(), flightFile({ month: '2024-03' })];
  expect(states((await client.upload(january.path)).months)).toEqual(['2024-01 available']);
  await bucket.putText(`${client.dataset}/raw/theirs/march.csv`, march.text);
  await bucket.putText(`${client.dataset}/raw/theirs/notes.txt`, 'Not flights at all.\n');
  await bucket.putText(`${client.dataset}/raw/theirs/_SUCCESS`, '\n');
  const plan = await client.planBackfill('2024-01', '2024-03');
  expect(plan.map(({ action }) => action)).toEqual(['load', 'skip', 'skip', 'read', 'read']);
  expect(states(await client.status())).toEqual(['2024-01 available']);

  const result = await client.backfill('2024-01', '2024-03');
  expect(states(result.months)).toEqual(['2024-01 loaded', '2024-02 missing', '2024-03 loaded', 'null failed']);
  expect([result.ok, result.months[3].error]).toEqual([false, expect.stringContaining('theirs/notes.txt')]);
  expect(await graphTotals(client)).toEqual(together(january, march));

  const again = await client.backfill('2024-01', '2024-03');
  expect(again).toMatchObject({ ok: true, months: [{ note: 'skipped' }, { note: 'no file' }, { note: 'skipped' }] });
  const loads = () => client.cypher('MATCH (l:Load {dataset: $dataset}) RETURN l.id AS id ORDER BY l.month');
  const before = await loads();
  await client.backfill('2024-03', '2024-03', { only: 'all' });
  expect((await loads()).map(({ id }, index) => id === before[index].id)).toEqual([true, false]);
  expect(await graphTotals(client)).toEqual(together(january, march));
});

it('ends a long backfill with the later file of a month that it had loaded, and adds single flights afterwards', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const files = ['01', '02', '03', '01'].map((month, at) => flightFile({ month: `2024-${month}`, seed: at + 1 }));
  for (const [at, { text }] of files.entries()) {
    // S3's times are whole seconds.
    await sleep(1100);
    await bucket.putText(`${client.dataset}/raw/${at}.csv`, text);
  }
  await client.planBackfill('2024-01', '2024-12', { download: true });
  expect(client.messages).toContainEqual(
    expect.stringMatching(/12 months take .* with --routes-only, or .* with single/),
  );

  const { months } = await client.backfill('2024-01', '2024-03', { routesOnly: true });
  expect(months).toMatchObject(Array(3).fill({ state: 'loaded', note: null }));
  expect(await client.status()).toMatchObject(Array(3).fill({ routesOnly: true }));
  await cliRows(['backfill', '2024-01', '2024-02', '--no-routes-only', '--dataset', client.dataset]);
  expect((await client.status()).map(({ routesOnly }) => routesOnly)).toEqual([false, false, true]);
  expect(await graphTotals(client)).toEqual({ ...together(files[3], files[1]), routeFlights: 840 });
});

it('reads a refused object again when it is given the flag that the refusal named', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  await bucket.putText(`${client.dataset}/raw/year=2024/month=1/ord.csv`, 'day,carrier,dest\n5,AA,LAX\n');
  const refused = await client.backfill('2024-01', '2024-01');
  expect(refused.months.at(-1).error).toContain('--set origin=VALUE');

  const flags = { set: ['origin=ORD'] };
  expect((await client.planBackfill('2024-01', '2024-01', flags)).at(-1).action).toBe('read');
  expect((await client.backfill('2024-01', '2024-01', flags)).ok).toBe(true);
  expect(states(await client.status())).toEqual(['2024-01 loaded']);
  expect(await client.planBackfill('2024-01', '2024-01', { set: ['origin=SFO'] })).toMatchObject([{ action: 'skip' }]);
});

it('undoes neither a hold nor a removal, unless forced', async () => {
  const client = newDataset();
  const [january, february] = [flightFile(), flightFile({ month: '2024-02' })];
  const small = flightFile({ count: 56, seed: 2 });
  await client.ingest([january.path, february.path]);
  await client.ingest(small.path);
  expect(states((await client.remove('2024-02')).months)).toEqual(['2024-02 removed']);
  await client.backfill('2024-01', '2024-02', { only: 'all' });
  expect(await graphTotals(client)).toEqual(january.totals);
  expect(states(await client.status())).toEqual(['2024-01 held', '2024-02 removed']);

  await client.backfill('2024-01', '2024-02', { force: true });
  expect(await graphTotals(client)).toEqual(together(small, february));
});

it('has a status that does not change when Temporal forgets the runs', async () => {
  const [client, temporal] = [newDataset(), await temporalOf()];
  await client.ingest(flightFile().path);
  await client.upload(flightFile({ month: '2024-02' }).path);
  await client.ingest(flightFile({ month: '2024-03', extraLines: Array(50).fill('x,,,,,,,,,') }).path);
  const before = await client.status();
  expect(states(before)).toEqual(['2024-01 loaded', '2024-02 available', 'null failed']);
  for (const { workflowId } of before.filter((row) => row.workflowId)) {
    await temporal.workflowService.deleteWorkflowExecution({ namespace: 'default', workflowExecution: { workflowId } });
    await vi.waitFor(() => expect(temporal.workflow.getHandle(workflowId).describe()).rejects.toThrow(), PATIENTLY);
  }
  expect(await client.status()).toEqual(before);
});
