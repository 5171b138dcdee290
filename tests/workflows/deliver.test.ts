// The workflows that take files in: `deliver`, `append` and `copyAndDeliver`.
import { beforeAll, describe, expect, it } from 'vitest';
import { outcomeRow } from '../../model/workflow/outcome.ts';
import {
  done,
  endOf,
  inTurn,
  loadedMonth,
  outage,
  refusal,
  startTestServer,
  statesOf,
  untilWaiting,
  withStandIns,
} from '../support/stand-ins.ts';

beforeAll(startTestServer);

const verdict = (month, verdict = 'accepted') => ({ month, verdict, flights: 280, rejected: 0, message: 'Why.' });
const available = (month, flights) => outcomeRow(month, 'available', { flights });
const monthsOf = (requests) => requests.map(({ month }) => month).sort();

describe('deliver', () => {
  const newDelivery = (activities = {}) =>
    withStandIns({
      extract: () => ({ subject: 'a.csv', parts: [{ name: 'a.csv' }] }),
      transform: () => 'reading',
      accept: () => ({ months: [verdict('2024-01')], notices: ['It replaces b.csv.'] }),
      followMonth: loadedMonth,
      ...activities,
    });

  it('hands each stage what the last one gave, and has only the accepted months loaded', async () => {
    const months = [verdict('2023-12', 'stray'), verdict('2024-01'), verdict('2024-02', 'held'), verdict('2024-03')];
    const { run, requestsOf } = newDelivery({ accept: () => ({ months }) });
    expect((await run('deliver', { delivery: 'one', load: true, waitForMs: 5 })).months).toMatchObject([
      { month: '2023-12', state: 'strays', note: 'stray' },
      { month: '2024-01', state: 'loaded' },
      { month: '2024-02', state: 'held', error: 'Why.', note: null },
      { month: '2024-03', state: 'loaded' },
    ]);
    expect(requestsOf('transform')).toMatchObject([{ parts: [{ name: 'a.csv' }] }]);
    expect(requestsOf('accept')).toMatchObject([{ reading: 'reading' }]);
    expect(monthsOf(requestsOf('followMonth'))).toEqual(['2024-01', '2024-03']);
    expect(requestsOf('followMonth')).toMatchObject([{ waitForMs: 5 }, { waitForMs: 5 }]);
  });

  it('checks again when `accept` refuses the findings', async () => {
    const { run, requestsOf } = newDelivery({ accept: inTurn(null, { months: [verdict('2024-01')] }) });
    expect(statesOf(await run('deliver', { delivery: 'one', load: true }))).toEqual(['2024-01 loaded']);
    expect(requestsOf('check')).toMatchObject([{ again: false }, { again: true }]);
  });

  it('leaves the loading to its caller', async () => {
    const { run, names } = newDelivery();
    expect(await run('deliver', { delivery: 'one', load: false, loadIfLate: true })).toMatchObject({
      months: [{ state: 'available', flights: 280 }],
      notices: ['It replaces b.csv.'],
    });
    expect(names()).toEqual(['extract', 'transform', 'check', 'accept']);
  });

  it.each([
    [true, 'loaded'],
    [false, 'available'],
  ])('has outlived its caller after a wait, and with loadIfLate %s leaves the month %s', async (loadIfLate, state) => {
    const { start, requestsOf } = newDelivery({ transform: inTurn(outage('S3 is down.'), 'reading') });
    const handle = await start('deliver', { delivery: 'one', load: false, loadIfLate });
    expect(await untilWaiting(handle)).toMatchObject({ stage: 'transform', error: 'S3 is down.' });
    await handle.signal('retry');
    expect(statesOf(await handle.result())).toEqual([`2024-01 ${state}`]);
    expect(requestsOf('extract')).toHaveLength(1);
  });

  it('does not wait for a file that cannot be read', async () => {
    const { start, names, requestsOf } = newDelivery({ transform: inTurn(refusal('a.csv: it is empty.')) });
    const handle = await start('deliver', { delivery: 'one', load: true });
    expect(await endOf(handle)).toMatchObject({ type: 'StageFailed', message: 'a.csv: it is empty.' });
    expect(names()).toEqual(['extract', 'transform', 'noteFailure']);
    expect(requestsOf('noteFailure')).toMatchObject([{ subject: { delivery: 'one' }, failure: { permanent: true } }]);
    expect((await handle.fetchHistory()).events.filter((event) => event.timerStartedEventAttributes)).toEqual([]);
  });

  it('notes its cancellation', async () => {
    const { start, requestsOf } = newDelivery({ extract: inTurn(outage('S3 is down.')) });
    const handle = await start('deliver', { delivery: 'one', load: true });
    await untilWaiting(handle);
    await handle.cancel();
    expect(await endOf(handle)).toMatchObject({ name: 'CancelledFailure' });
    expect(requestsOf('noteFailure').at(-1).failure).toMatchObject({
      stage: 'extract',
      error: `${handle.workflowId} was cancelled.`,
    });
  });

  it.each([
    ['waiting', []],
    ['failed', []],
    ['terminated', ['noteFailure', 'cleanUp']],
  ])('fails for a month whose workflow is %s, and then runs %j', async (ending, after) => {
    const failure = { stage: 'publish', error: 'It went wrong.', workflowId: 'the-month' };
    const { run, names } = newDelivery({ followMonth: () => ({ ending, failure }) });
    expect(await run('deliver', { delivery: 'one', load: true })).toMatchObject({
      type: 'SomeFailed',
      message: 'Failed: 2024-01. It went wrong.',
      details: [{ months: [{ month: '2024-01', state: 'failed', ...failure }] }],
    });
    expect(names().slice(5)).toEqual(after);
  });
});

describe('append', () => {
  const PIECES = {
    first: done(available('2024-02', 10)),
    second: done(available('2024-01', 5), available('2024-02', 30)),
    held: done(outcomeRow('2024-03', 'held')),
    broken: { ending: 'failed', failure: { stage: 'extract', error: 'It is empty.', workflowId: 'broken' } },
  };
  const newPieces = () =>
    withStandIns({ followDelivery: ({ delivery }) => PIECES[delivery], followMonth: loadedMonth });

  it('reads all pieces in their order, goes on past a bad one, and then has each month loaded once', async () => {
    const { run, names, requestsOf } = newPieces();
    const deliveries = ['first', 'broken', 'held', 'second'];
    const end = await run('append', { deliveries, load: true });
    expect(end.type).toBe('SomeFailed');
    expect(statesOf(end)).toEqual(['2024-01 loaded', '2024-02 loaded', 'null failed', '2024-03 held']);
    expect(requestsOf('followDelivery')).toMatchObject(
      deliveries.map((delivery) => ({ delivery, load: false, loadIfLate: true })),
    );
    expect(names().slice(4)).toEqual(['followMonth', 'followMonth']);
  });

  it('gives the figures of all pieces of a month that it does not load', async () => {
    const { run, requestsOf } = newPieces();
    const { months } = await run('append', { deliveries: ['first', 'second'], load: false });
    expect(months).toEqual([available('2024-01', 5), available('2024-02', 30)]);
    expect(requestsOf('followMonth')).toEqual([]);
  });
});

describe('copyAndDeliver', () => {
  const flags = { read: {}, load: true, force: false, routesOnly: false };
  const request = { delivery: 'one', addresses: ['s3://theirs/a.csv'], flags };

  it('reports a copy that failed, and reads nothing', async () => {
    const { run, names } = withStandIns({ copyDeliveries: inTurn(refusal('Access is denied.')) });
    expect((await run('copyAndDeliver', request)).details).toMatchObject([
      { months: [{ month: null, state: 'failed', stage: 'copy', error: 'Access is denied.' }] },
    ]);
    expect(names()).toEqual(['copyDeliveries']);
  });

  it('has a delivery loaded that a backfill got to first, and only read', async () => {
    const { run } = withStandIns({
      copyDeliveries: () => ['one'],
      followDelivery: inTurn(done(available('2024-01', 5)), loadedMonth({ month: '2024-01' })),
    });
    expect(statesOf(await run('copyAndDeliver', request))).toEqual(['2024-01 loaded']);
  });

  it('appends several pieces', async () => {
    const { run, names } = withStandIns({
      copyDeliveries: () => ['one', 'two'],
      followDelivery: () => done(available('2024-01', 5)),
      followMonth: loadedMonth,
    });
    expect(statesOf(await run('copyAndDeliver', request))).toEqual(['2024-01 loaded']);
    expect(names()).toEqual(['copyDeliveries', 'followDelivery', 'followDelivery', 'followMonth']);
  });
});
