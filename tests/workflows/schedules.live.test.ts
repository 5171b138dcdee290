import { expect, it, vi } from 'vitest';
import { COMMAND } from '../../infra/package.ts';
import { addMonths } from '../../model/calendar/month.ts';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { cli, cliRows, graphTotals, launch, newDataset, PATIENTLY, storesOf, temporalOf } from '../support/live.ts';
import { newRig } from '../support/rig.ts';

it('are installed once, updated in place, paused, resumed and removed', async () => {
  const { dataset } = newDataset();
  const schedule = (...args) => cliRows(['schedule', ...args, '--dataset', dataset]);
  expect(await schedule('install')).toMatchObject([
    { schedule: 'ingest', cron: '0 6 15 * *', paused: false, nextRun: expect.stringMatching(/-15T06:00/) },
    { schedule: 'analyze', cron: '0 6 16 * *', timeZone: 'UTC' },
  ]);
  await schedule('pause', 'analyze');
  expect(await schedule('install', '--ingest-cron', '30 9 1 * *', '--time-zone', 'Asia/Tokyo')).toMatchObject([
    { cron: '30 9 1 * *', timeZone: 'Asia/Tokyo', nextRun: expect.stringMatching(/-01T00:30/) },
    { paused: true },
  ]);
  for (const flags of [
    ['--ingest-cron', 'monthly'],
    ['--time-zone', 'Mars/Olympus'],
  ]) {
    expect(await cli(['schedule', 'install', ...flags, '--dataset', dataset])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(flags[1]),
    });
  }
  expect(await schedule('resume')).toMatchObject([{ cron: '30 9 1 * *' }, { paused: false }]);
  expect(await schedule('remove')).toEqual([]);
});

it('load a late file by the clock, after a run that failed, and leave a removed month out', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const [late, removed, march] = ['2023-12', '2024-02', '2024-03'].map((month) => flightFile({ month }));
  await client.ingest([removed.path, march.path]);
  await client.remove('2024-02');
  await bucket.putText(`${client.dataset}/raw/broken.csv`, 'a,b\n1,2\n');
  await client.schedule.install('ingest', { ingestCron: '*/2 * * * * * *' });
  const rows = async () => (await client.status()).map(({ month, state }) => `${month} ${state}`);
  await vi.waitFor(async () => expect(await rows()).toContain('null failed'), PATIENTLY);
  await bucket.putText(`${client.dataset}/raw/late.csv`, late.text);
  await vi.waitFor(async () => expect(await rows()).toContain('2023-12 loaded'), PATIENTLY);
  await client.schedule.remove();
  expect(await graphTotals(client)).toEqual(together(late, march));

  const before = await client.archive.list();
  await client.schedule.install('analyze');
  expect(await client.schedule.trigger()).toMatchObject([{ schedule: 'analyze', state: 'done' }]);
  const after = await client.archive.list();
  expect(
    after
      .slice(0, 3)
      .map(({ period }) => period)
      .sort(),
  ).toEqual(['2023-04..2024-03', '2024', '2024-03']);
  expect(after.slice(3)).toEqual(before);
  await client.schedule.remove();
});

it('ask BTS for the months after the newest, and one that is not published yet is no failure', async () => {
  const [newest, published, pending] = [-3, -2, -1].map((ago) => addMonths(new Date().toISOString().slice(0, 7), ago));
  const files = [newest, published].map((month) => flightFile({ month }));
  const nameOf = (month) => month.replace(/-0?/, '_');
  const bts = await btsServer({ [nameOf(published)]: [zipOf(files[1])] });
  const { client, startWorker } = await newRig();
  await startWorker({ FLIGHTGRAPH_BTS_URL: bts.url });
  await client.ingest(files[0].path);
  await client.schedule.install('ingest', { download: true });
  expect(await client.schedule.trigger('ingest')).toMatchObject([{ state: 'done', error: null }]);
  await client.schedule.remove();
  expect(bts.requests).toEqual([published, pending].map(nameOf));
  expect(await graphTotals(client)).toEqual(together(...files));
});

it('are listed as the commands that install them, with how their last runs ended', async () => {
  const [client, copy] = [newDataset(), newDataset()];
  const flags = { ingestCron: '5 4 1 * *', timeZone: 'Asia/Tokyo', routesOnly: true, append: true, retryFor: '90m' };
  await client.schedule.install(undefined, {
    ...flags,
    set: { carrier: "O'Hare Air" },
    maxRejects: 2,
    periods: ['year'],
  });
  await client.schedule.trigger('ingest');
  await storesOf().bucket.putText(`${client.dataset}/raw/broken.csv`, 'a,b\n1,2\n');
  const [{ job }] = await client.schedule.trigger('ingest');
  const rows = await client.schedule.list();
  const zone = '--time-zone Asia/Tokyo';
  expect(rows).toMatchObject([
    {
      lastStates: 'failed, done',
      lastJob: job,
      lastError: expect.stringContaining('broken.csv'),
      command: `flightgraph schedule install ingest --ingest-cron '5 4 1 * *' ${zone} --append --routes-only --max-rejects 2 --set 'carrier=O'\\''Hare Air' --retry-for 1h30m --dataset ${client.dataset}`,
    },
    {
      lastStates: null,
      command: expect.stringContaining(`analyze --analyze-cron '0 6 16 * *' ${zone} --periods year`),
    },
  ]);
  const commands = rows.map(({ command }) => command.replace(client.dataset, copy.dataset));
  const script = `flightgraph() { "${process.execPath}" "${COMMAND}" "$@"; }; ${commands.join(' && ')}`;
  expect(await launch('sh', ['-c', script]).ended).toMatchObject({ status: 0 });
  expect((await copy.schedule.list()).map(({ command }) => command)).toEqual(commands);
  await Promise.all([client.schedule.remove(), copy.schedule.remove()]);
});

it('work for the time that they were scheduled for', async () => {
  const [client, temporal] = [newDataset(), await temporalOf()];
  await client.upload(['2023-05', '2023-06', '2023-07', '2023-08'].map((month) => flightFile({ month }).path));
  await client.schedule.install(undefined, { periods: ['month', 'year'], routesOnly: true });
  const makeUp = async (name, from, to, runs) => {
    const range = { start: new Date(from), end: new Date(to), overlap: 'BUFFER_ALL' };
    await temporal.schedule.getHandle(`flightgraph-${client.dataset}-${name}`).backfill(range);
    await vi.waitFor(async () => expect((await client.schedule.list(name))[0].lastStates).toBe(runs), PATIENTLY);
  };
  await makeUp('ingest', '2023-07-01', '2023-07-31', 'done');
  expect((await client.status()).map(({ state }) => state)).toEqual(['loaded', 'loaded', 'loaded', 'available']);
  const before = (await client.archive.list()).length;
  await makeUp('analyze', '2023-05-01', '2023-06-30', 'done, done');
  expect((await client.archive.list()).slice(0, -before).map(({ period }) => period)).toEqual([
    '2023-01..2023-06',
    '2023-06',
    '2023-01..2023-05',
    '2023-05',
  ]);
  await client.schedule.remove();
});
