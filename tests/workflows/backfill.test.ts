// What the schedules run: `backfill` with its downloads, and `analyzeLatest`. Also the small workflows beside them.
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { outcomeRow } from '../../model/workflow/outcome.ts';
import {
  DAY_MS,
  done,
  endOf,
  inTurn,
  loadedMonth,
  outage,
  refusal,
  SOON,
  startTestServer,
  statesOf,
  withStandIns,
} from '../support/stand-ins.ts';

beforeAll(startTestServer);

const MONTHS = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `2024-0${number}`);
const due = (...months) => ({ load: months.map((month) => ({ month })), skipped: [], notices: [] });
const failed = (ending, error) => ({ ending, failure: { stage: 'a stage', error, workflowId: 'its-workflow' } });

describe('backfill', () => {
  const page = (unread, more = false) => ({ unread, again: [], more, notices: [] });
  const newBackfill = (activities) =>
    withStandIns({
      findDeliveries: () => page([]),
      followDelivery: () => done(outcomeRow('2024-01', 'available')),
      planMonths: () => due('2024-01'),
      followMonth: loadedMonth,
      ...activities,
    });

  it('reads page after page, downloads and loads once, and reports the failures of every page', async () => {
    const { start, names, requestsOf } = newBackfill({
      monthsToDownload: () => ['2024-02'],
      downloadMonth: () => 'not at BTS',
      findDeliveries: inTurn(page(['bad 1', 'a'], true), page(['b', 'c'], true), page(['bad 2'])),
      followDelivery: ({ delivery }) => (delivery.startsWith('bad') ? failed('failed', delivery) : done()),
    });
    const handle = await start('backfill', { only: 'missing', download: true });
    expect((await endOf(handle)).details[0].months).toMatchObject([
      { month: '2024-01', state: 'loaded' },
      { month: '2024-02', state: 'missing', note: 'not at BTS' },
      { month: null, error: 'bad 1' },
      { month: null, error: 'bad 2' },
    ]);
    expect(requestsOf('findDeliveries').map(({ readSoFar }) => readSoFar?.last)).toEqual([undefined, 'a', 'c']);
    expect(requestsOf('followDelivery').map(({ delivery }) => delivery)).toEqual(['bad 1', 'a', 'b', 'c', 'bad 2']);
    expect(names().filter((name) => /downloadMonth|planMonths/.test(name))).toEqual(['downloadMonth', 'planMonths']);
    expect((await handle.describe()).runId).not.toBe(handle.firstExecutionRunId);
  });

  it('reads a delivery again for its own period only, before the new ones', async () => {
    const period = { first: '2024-01', last: '2024-01' };
    const { run, dataset, requestsOf } = newBackfill({ findDeliveries: () => ({ ...page(['new']), again: ['old'] }) });
    await run('backfill', { only: 'all', period });
    expect(requestsOf('followDelivery')).toEqual([
      { dataset, delivery: 'old', period, load: false, loadIfLate: true },
      { dataset, delivery: 'new', load: false, loadIfLate: true },
    ]);
    expect(requestsOf('followMonth')).toEqual([{ dataset, month: '2024-01', redo: true }]);
  });

  it('goes on in its source where the last page ended, and leaves the source alone once it is through', async () => {
    const { run, requestsOf } = newBackfill({
      copyNew: inTurn({ months: [], copiedUpTo: 'm.csv' }, { months: [] }),
      findDeliveries: inTurn(page(['a']), page(['b'], true), page(['c'])),
    });
    expect(statesOf(await run('backfill', { only: 'missing', source: 's3://theirs/' }))).toEqual(['2024-01 loaded']);
    expect(requestsOf('copyNew').map(({ copiedUpTo }) => copiedUpTo)).toEqual([undefined, 'm.csv']);
    expect(requestsOf('findDeliveries')).toHaveLength(3);
  });

  it('hands a failed download to an operator without what must not happen twice', async () => {
    const { run, failedWork } = newBackfill({
      monthsToDownload: () => ['2024-02'],
      downloadMonth: inTurn(outage('HTTP 500')),
    });
    await run('backfill', { only: 'all', force: true, download: true, routesOnly: true });
    const [
      {
        key,
        failed: { again },
      },
      ...others
    ] = failedWork();
    expect([key, others]).toEqual([{ kind: 'download', subject: '2024-02' }, []]);
    expect(again.request).toEqual({ dataset: expect.any(String), only: 'missing', download: true, routesOnly: true });
  });

  it('loads what is in raw/ when its source fails', async () => {
    const { run } = newBackfill({ copyNew: inTurn(outage('The source is down.')) });
    expect((await run('backfill', { only: 'missing', source: 's3://theirs/' })).details[0].months).toMatchObject([
      { month: '2024-01', state: 'loaded' },
      { month: null, state: 'failed', stage: 'copy', error: 'The source is down.' },
    ]);
  });

  it.each([
    [undefined, 2],
    [1, 1],
    [3, 3],
  ])('with a concurrency of %s loads %i months at a time', async (concurrency, atOnce) => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const { start, requestsOf } = newBackfill({
      planMonths: () => due(...MONTHS.slice(0, 4)),
      followMonth: (request) => released.then(() => loadedMonth(request)),
    });
    const handle = await start('backfill', { only: 'missing', concurrency });
    // The months that start together are scheduled by one workflow task, so the first shows that all of them are.
    await vi.waitUntil(() => requestsOf('followMonth').length > 0, SOON);
    const { events } = await handle.fetchHistory().finally(release);
    const scheduled = events.map((event) => event.activityTaskScheduledEventAttributes?.activityType.name);
    expect(scheduled.filter((name) => name === 'followMonth')).toHaveLength(atOnce);
    expect(statesOf(await handle.result())).toEqual(MONTHS.slice(0, 4).map((month) => `${month} loaded`));
  });

  describe('that is long', () => {
    const newLong = (activities) =>
      newBackfill({
        followDelivery: ({ delivery }) => done(outcomeRow(delivery.slice(0, 7), 'available')),
        planMonths: ({ period }) => (period && period.first === period.last ? due(period.first) : due()),
        ...activities,
      });

    it('loads its first month before it reads its last file, and each month of its period once, over all pages', async () => {
      let release;
      const loading = new Promise((resolve) => (release = resolve));
      const { run, requestsOf } = newLong({
        findDeliveries: inTurn(
          page(['2024-01 a', '2024-01 b', '2023-12', '2024-02'], true),
          page(['2024-01 c', '2024-03']),
        ),
        followDelivery: async ({ delivery }) => {
          if (delivery === '2024-02') await loading;
          return done(outcomeRow(delivery.slice(0, 7), 'available'));
        },
        followMonth: (request) => release() ?? loadedMonth(request),
      });
      const end = await run('backfill', { only: 'missing', period: { first: '2024-01', last: '2024-12' } });
      expect(statesOf(end)).toEqual(MONTHS.slice(0, 3).map((month) => `${month} loaded`));
      expect(requestsOf('followMonth').map(({ month }) => month)).toEqual(MONTHS.slice(0, 3));
    });

    it('does not try a month twice that has just failed', async () => {
      const { run, requestsOf } = newLong({
        findDeliveries: () => page(MONTHS.slice(0, 4)),
        planMonths: ({ period }) => due(period?.first ?? '2024-01'),
        followMonth: (request) => (request.month === '2024-01' ? failed('waiting', 'It broke.') : loadedMonth(request)),
      });
      expect(statesOf(await run('backfill', { only: 'failed' }))[0]).toBe('2024-01 failed');
      expect(requestsOf('followMonth')).toHaveLength(4);
    });

    const downloading = (activities) => {
      const inRaw = [];
      return newLong({
        monthsToDownload: () => MONTHS.slice(0, 4),
        findDeliveries: () => page(inRaw.splice(0)),
        ...activities,
        downloadMonth: async (request) => {
          await activities.beforeDownload?.(request.month);
          inRaw.push(request.month);
          return 'downloaded';
        },
      });
    };

    it('loads its first month while it fetches the second', async () => {
      let release;
      const loading = new Promise((resolve) => (release = resolve));
      const { run, requestsOf } = downloading({
        beforeDownload: (month) => month === '2024-02' && loading,
        followMonth: (request) => release() ?? loadedMonth(request),
      });
      const end = await run('backfill', { only: 'missing', download: true });
      expect(statesOf(end)).toEqual(MONTHS.slice(0, 4).map((month) => `${month} loaded`));
      expect(requestsOf('followMonth')).toHaveLength(4);
      expect(requestsOf('findDeliveries').map(({ readSoFar }) => readSoFar?.last)).toEqual([
        undefined,
        ...MONTHS.slice(0, 4),
      ]);
    });

    it('fetches every month although raw/ cannot be read, and then says why', async () => {
      const { run, requestsOf } = downloading({ findDeliveries: inTurn(outage('S3 is down.')) });
      expect(await run('backfill', { only: 'missing', download: true })).toMatchObject({ message: 'S3 is down.' });
      expect(requestsOf('noteDownloads')[0].ended).toHaveLength(4);
      expect(requestsOf('findDeliveries')).toHaveLength(2);
    });

    it('reads all pieces first', async () => {
      const { run, requestsOf } = newLong({ findDeliveries: () => page(MONTHS) });
      await run('backfill', { only: 'missing', append: true });
      expect(requestsOf('planMonths')).toHaveLength(1);
    });
  });

  it('lets a month that waits stop no other', async () => {
    const { run } = newBackfill({
      planMonths: () => due(...MONTHS.slice(0, 3)),
      followMonth: inTurn(failed('waiting', 'Neo4j is down.'), loadedMonth),
    });
    const end = await run('backfill', { only: 'missing', concurrency: 1 });
    expect(end).toMatchObject({ type: 'SomeFailed', message: 'Failed: 2024-01. Neo4j is down.' });
    expect(statesOf(end)).toEqual(['2024-01 failed', '2024-02 loaded', '2024-03 loaded']);
  });
});

describe('download', () => {
  it('asks for no more months after three failures in a row, and notes them all', async () => {
    const down = outage('BTS is down.');
    const { run, requestsOf } = withStandIns({
      monthsToDownload: () => MONTHS,
      downloadMonth: inTurn(down, down, 'downloaded', down, down, down, 'downloaded'),
    });
    const errors = (await run('download', {})).details[0].months.map(({ error }) => error);
    const asked = [down.message, down.message, null, down.message, down.message, down.message];
    const notAsked = MONTHS.slice(6).map((month) => expect.stringContaining(`${month} was not asked for, after 3`));
    expect(errors).toEqual([...asked, ...notAsked]);
    expect(requestsOf('downloadMonth').map(({ month }) => month)).toEqual(MONTHS.slice(0, 6));
    expect(requestsOf('noteDownloads')[0].ended.map(({ failure }) => failure?.error ?? null)).toEqual(errors);
  });

  it('takes a month that is not published for no failure, and gives its rows although the bucket is down', async () => {
    const { run, requestsOf } = withStandIns({
      monthsToDownload: () => MONTHS.slice(0, 5),
      downloadMonth: inTurn('already in raw/', 'not published yet'),
      noteDownloads: inTurn(new Error('S3 is down.')),
    });
    expect((await run('download', {})).months).toMatchObject([
      { state: 'available', note: 'already in raw/' },
      ...Array(4).fill({ state: 'missing', note: 'not published yet' }),
    ]);
    expect(requestsOf('noteDownloads')).toHaveLength(3);
  });
});

describe('analyzeLatest', () => {
  const periods = ['month', 'twelve-months', 'year'];
  const archiveRun = ({ period }) => ({ run: 'r', period: `${period.first} ${period.last}` });

  it.each([
    ['2024-03', ['2024-03 2024-03', '2023-04 2024-03', '2024-01 2024-12']],
    ['2024-12', ['2024-12 2024-12', '2024-01 2024-12']],
    [null, []],
  ])('archives each period once when the latest month is %s', async (latest, archived) => {
    const { run } = withStandIns({ findStale: () => [], latestMonth: () => latest, archiveRun });
    expect((await run('analyzeLatest', { periods })).map(({ period }) => period)).toEqual(archived);
  });

  it('goes on past a period that fails, and names it', async () => {
    const { run, requestsOf } = withStandIns({
      findStale: () => [],
      latestMonth: () => '2024-03',
      archiveRun: inTurn(outage('Neo4j is down.'), archiveRun),
    });
    expect(await run('analyzeLatest', { periods })).toMatchObject({
      type: 'StageFailed',
      message: '2024-03: Neo4j is down.',
    });
    expect(requestsOf('archiveRun')).toHaveLength(3);
  });
});

it('gives every attempt at a run the same stamp, so that they write one run', async () => {
  const { run, requestsOf } = withStandIns({ archiveRun: inTurn(new Error('S3 is down.'), { period: '2024' }) });
  await run('analyze', {});
  const [first, second] = requestsOf('archiveRun').map(({ stamp }) => stamp);
  expect([first, second]).toEqual([expect.stringMatching(/^\d{8}T\d{9}Z$/), first]);
});

it('keeps trying to post an alert', async () => {
  const { run, dataset, requestsOf } = withStandIns({
    postAlert: inTurn(...Array(5).fill(new Error('No answer.')), undefined),
  });
  const alert = { event: 'held', months: ['2024-01'], text: 'It is held.' };
  await run('notify', alert);
  expect(requestsOf('postAlert')).toEqual(Array(6).fill({ dataset, ...alert, retryForMs: DAY_MS }));
});

it.each([
  ['backfill', 'findDeliveries', { only: 'missing' }],
  ['listSource', 'listNew', { only: 'missing', source: 's3://theirs/' }],
  ['analyze', 'archiveRun', {}],
])('fails %s with the very error of %s', async (type, activity, request) => {
  const { run } = withStandIns({ [activity]: inTurn(refusal('It is damaged.', 'FlightgraphError')) });
  expect(await run(type, request)).toMatchObject({ type: 'FlightgraphError', message: 'It is damaged.' });
});

it.each([
  ['loadMonth', { month: 'January' }, 'its field month is wrong (expected a month such as 2024-01)'],
  ['backfill', {}, 'its field only is missing'],
  ['deliver', undefined, 'it is missing'],
])('fails %s at once when its input is %j', async (type, request, cause) => {
  const { run, names } = withStandIns();
  expect(await run(type, request)).toMatchObject({ type: 'BadRequest', message: expect.stringContaining(cause) });
  expect(names()).toEqual([]);
});
