import { beforeAll, describe, expect, it } from 'vitest';
import {
  DAY_MS,
  endOf,
  inTurn,
  outage,
  refusal,
  skipTime,
  startTestServer,
  untilWaiting,
  withStandIns,
} from '../support/stand-ins.ts';

beforeAll(startTestServer);

const month = '2024-01';
const PLANNED = { action: 'load', load: 'first', kind: 'flights', flights: 280, rejected: 1 };
const AFTER_LOAD = [
  'connectPlaces',
  'publishParquet',
  'announce',
  'cleanUp',
  'rankNodes',
  'archiveRun',
  'refreshNextRun',
];
/** The number by which a history names that policy for closing a child. */
const REQUEST_CANCEL = 3;
const down = () => outage('Neo4j is down.', '75%');

function newMonth(activities = {}) {
  const test = withStandIns({ plan: () => PLANNED, archiveRun: () => ({ period: month }), ...activities });
  return {
    ...test,
    load: (request) => test.start('loadMonth', { month, ...request }),
    noted: () => test.requestsOf('noteFailure').map(({ failure }) => failure),
  };
}

async function waitingMonth(activities = {}, request = {}) {
  const test = newMonth({ loadEdges: inTurn(down(), 4), ...activities });
  const handle = await test.load(request);
  return { ...test, handle, failure: await untilWaiting(handle) };
}

describe('the plan', () => {
  it.each([
    ['a load', {}, ['loadNodes', 'loadEdges', 'publish', ...AFTER_LOAD], { state: 'loaded', flights: 280, note: null }],
    ['routes only', { routesOnly: true }, ['loadNodes', 'publish', ...AFTER_LOAD], { state: 'loaded', rejected: 1 }],
    ['no change', { action: 'keep' }, AFTER_LOAD, { state: 'loaded', note: 'unchanged' }],
    ['a removal', { action: 'remove' }, AFTER_LOAD.filter((name) => name !== 'archiveRun'), { state: 'removed' }],
  ])('decides the stages of %s', async (_, planned, stages, row) => {
    const test = newMonth({ plan: () => ({ ...PLANNED, ...planned }) });
    const handle = await test.load();
    expect(await handle.result()).toMatchObject({ months: [{ month, workflowId: handle.workflowId, ...row }] });
    expect(test.names()).toEqual(['plan', ...stages]);
  });

  it('is made again when its load is lost', async () => {
    const test = newMonth({
      plan: inTurn(PLANNED, { ...PLANNED, load: 'second' }),
      loadEdges: inTurn(refusal('The load is gone.', 'LoadGoneError'), 4),
    });
    expect(await endOf(await test.load())).toMatchObject({ months: [{ state: 'loaded' }] });
    expect(test.requestsOf('publish')).toMatchObject([{ load: 'second' }]);
    expect(test.noted()).toEqual([]);
  });

  it('is made again when `replan` comes during a load, and a month that was loaded on the way is not "unchanged"', async () => {
    const test = newMonth({
      plan: inTurn(PLANNED, { ...PLANNED, action: 'keep' }),
      publish: async () => (await started).signal('replan', { redo: true, month: '1999-12' }),
    });
    const started = test.load();
    expect(await endOf(await started)).toMatchObject({ months: [{ month, state: 'loaded', note: null }] });
    const { dataset } = test;
    expect(test.requestsOf('plan')).toEqual([
      { dataset, month },
      { dataset, month, redo: true },
    ]);
  });
});

it('says that a month is partial, and that its report could not be made', async () => {
  const test = newMonth({
    plan: () => ({ ...PLANNED, partial: { partialThrough: '2024-01-05', missingDays: null } }),
    archiveRun: () => ({ period: month, reportError: 'no map' }),
  });
  expect((await endOf(await test.load())).notices).toEqual([
    expect.stringMatching(/2024-01 is partial.*2024-01-05/),
    expect.stringContaining('its report could not be made: no map'),
  ]);
  expect(test.requestsOf('archiveRun')).toMatchObject([{ period: { first: month, last: month }, ifChanged: true }]);
});

describe('a stage that fails', () => {
  it('is tried again for as long as its activity asks for that', async () => {
    const test = newMonth({ loadEdges: inTurn(...Array(12).fill(new Error('Neo4j is down.')), 4) });
    expect(await endOf(await test.load())).toMatchObject({ months: [{ state: 'loaded' }] });
    expect([test.requestsOf('loadEdges').length, test.noted()]).toEqual([13, []]);
  });

  it('waits with its failure in the ledger, and `retry` runs only that stage again', async () => {
    const { handle, failure, noted, names } = await waitingMonth();
    const { workflowId } = handle;
    expect(failure).toEqual({
      stage: 'load flights',
      error: 'Neo4j is down.',
      workflowId,
      permanent: false,
      progress: '75%',
    });
    await handle.signal('retry');
    expect(await handle.result()).toMatchObject({ months: [{ state: 'loaded' }] });
    expect(noted()).toEqual([failure, null]);
    expect(names().filter((name) => name !== 'noteFailure')).toEqual([
      'plan',
      'loadNodes',
      'loadEdges',
      'loadEdges',
      'publish',
      ...AFTER_LOAD,
    ]);
  });

  it('waits also when its failure is permanent, and when the ledger cannot be told', async () => {
    const { handle, failure } = await waitingMonth({
      loadEdges: inTurn(refusal('The file has changed.'), 4),
      noteFailure: inTurn(new Error('S3 is down.'), undefined),
    });
    expect(failure).toMatchObject({ error: 'The file has changed.', permanent: true });
    await handle.signal('retry');
    expect(await handle.result()).toMatchObject({ months: [{ state: 'loaded' }] });
  });

  it('does not count a `retry` that came before the failure', async () => {
    const test = newMonth({ loadNodes: async () => (await started).signal('retry'), loadEdges: inTurn(down(), 4) });
    const started = test.load();
    await untilWaiting(await started);
    await skipTime(DAY_MS);
    expect(test.requestsOf('loadEdges')).toHaveLength(1);
  });

  it('clears its failure after the stage, if S3 was down at `retry`', async () => {
    const { handle, failure, noted, names } = await waitingMonth({
      noteFailure: inTurn(undefined, new Error('S3 is down.'), undefined),
    });
    await handle.signal('retry');
    expect(await handle.result()).toMatchObject({ months: [{ state: 'loaded' }] });
    expect(noted()).toEqual([failure, null, null]);
    expect(names().slice(4, 8)).toEqual(['noteFailure', 'loadEdges', 'noteFailure', 'publish']);
  });

  it.each([
    ['its argument', { redo: true }, { redo: true }],
    ['the old request, if its argument is wrong', { retryForMs: -1 }, { retryForMs: 5 }],
  ])('ends its wait at `replan`, and plans with %s', async (_, argument, planned) => {
    const { handle, dataset, requestsOf } = await waitingMonth({}, { retryForMs: 5 });
    await handle.signal('replan', argument);
    expect(await handle.result()).toMatchObject({ months: [{ state: 'loaded' }] });
    expect(requestsOf('plan').slice(1)).toEqual([{ dataset, month, ...planned }]);
  });

  it.each([
    ['seven days', {}, 7 * DAY_MS],
    ['as long as it was told to', { waitForMs: DAY_MS }, DAY_MS],
  ])('waits %s, and then fails and discards its load', async (_, request, deadline) => {
    const { handle, failure, noted, requestsOf } = await waitingMonth({}, request);
    await skipTime(deadline - 600_000);
    expect((await handle.query('stage')).failure).toEqual(failure);
    expect(await endOf(handle)).toMatchObject({ type: 'StageFailed', message: 'Neo4j is down.' });
    expect([noted(), requestsOf('cleanUp')]).toMatchObject([[failure], [{ month, abandon: true }]]);
  });

  it('fails with its own error when the load cannot be discarded either', async () => {
    const { handle, requestsOf } = await waitingMonth({ cleanUp: inTurn(new Error('Still down.')) });
    await skipTime(7 * DAY_MS);
    expect(await endOf(handle)).toMatchObject({ type: 'StageFailed', message: 'Neo4j is down.' });
    expect(requestsOf('cleanUp')).toHaveLength(3);
  });

  it('waits at `analyze` when the workflow of that name has failed', async () => {
    const { handle, failure, requestsOf } = await waitingMonth({
      loadEdges: () => 4,
      archiveRun: inTurn(outage('S3 is down.'), { period: month }),
    });
    expect(failure).toMatchObject({ stage: 'analyze', error: 'S3 is down.', permanent: false });
    await handle.signal('retry');
    expect(await handle.result()).toMatchObject({ months: [{ state: 'loaded' }] });
    expect(requestsOf('publish')).toHaveLength(1);
  });
});

describe('a month that is stopped', () => {
  it('notes its cancellation and discards its load', async () => {
    const { handle, failure, noted, requestsOf } = await waitingMonth();
    await handle.cancel();
    expect(await endOf(handle)).toMatchObject({ name: 'CancelledFailure' });
    expect(noted()).toMatchObject([failure, { stage: 'load flights', error: `${handle.workflowId} was cancelled.` }]);
    expect([requestsOf('cleanUp'), requestsOf('publish')]).toMatchObject([[{ abandon: true }], []]);
  });

  it('has one `tidyUp` beside it, which Temporal is to cancel however the month ends', async () => {
    const { handle, dataset } = await waitingMonth();
    const { events } = await handle.fetchHistory();
    const children = events.flatMap((event) => event.startChildWorkflowExecutionInitiatedEventAttributes ?? []);
    expect(children).toMatchObject([{ workflowType: { name: 'tidyUp' }, parentClosePolicy: REQUEST_CANCEL }]);
    expect(JSON.parse(Buffer.from(children[0].input.payloads[0].data).toString())).toEqual({
      dataset,
      month,
      retryForMs: DAY_MS,
    });
  });

  it('is cleared away by `tidyUp` when that is cancelled, and not before', async () => {
    const { start, names } = withStandIns({ clearOrphans: inTurn(new Error('Neo4j is down.'), undefined) });
    const handle = await start('tidyUp', { month });
    await skipTime(30 * DAY_MS);
    expect(names()).toEqual([]);
    await handle.cancel();
    expect([await endOf(handle), names()]).toEqual([undefined, ['clearOrphans', 'clearOrphans']]);
  });
});
