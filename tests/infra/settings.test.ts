import { expect, it } from 'vitest';
import { readSettings } from '../../infra/settings.ts';

const OWN = { TEMPORAL_ADDRESS: '127.0.0.1:1' };

it.each([
  [{}, { heartbeatEveryMs: 500, stallAfterMs: 1_800_000 }],
  [OWN, { heartbeatEveryMs: 5000 }],
  [{ ...OWN, FLIGHTGRAPH_HEARTBEAT_EVERY: '1s' }, { heartbeatEveryMs: 1000 }],
  [{ FLIGHTGRAPH_STALL_AFTER: '1h30m' }, { stallAfterMs: 5_400_000 }],
])('reads %j as %j', (env, settings) => {
  expect(readSettings(env)).toMatchObject(settings);
});

it.each(['0', '499ms', '15s', 'often'])('refuses %s between heartbeats', (value) => {
  expect(() => readSettings({ FLIGHTGRAPH_HEARTBEAT_EVERY: value })).toThrow(
    'FLIGHTGRAPH_HEARTBEAT_EVERY must be a duration from 500ms to 10s.',
  );
});
