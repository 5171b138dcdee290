import { defaultPayloadConverter } from '@temporalio/client';
import { expect, it } from 'vitest';
import { progressOf } from '../../monitoring/workflow-runs.ts';

const runAt = (memo, ...heartbeats) => ({
  memo,
  raw: {
    pendingActivities: heartbeats.map((each) => ({
      heartbeatDetails: { payloads: [defaultPayloadConverter.toPayload(each)] },
    })),
  },
});
const loading = { subject: '2024-01', stage: 'publish', done: 0, total: 0 };
const following = { done: 0, total: 0, relayed: [loading] };

it('shows a download beside the months that are loaded meanwhile', () => {
  const fetching = { subject: '2024-02', stage: 'download' };
  expect(progressOf(runAt(fetching, following, { done: 3, total: 9 }))).toEqual([
    { ...fetching, done: 3, total: 9 },
    loading,
  ]);
});

it('shows the workflows that a run follows in place of its own stage', () => {
  expect(progressOf(runAt({ subject: 'flights', stage: 'read raw/' }, following))).toEqual([loading]);
});
