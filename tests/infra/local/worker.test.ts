import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { rememberedWebhook } from '../../../infra/local/worker.ts';
import { readSettings } from '../../../infra/settings.ts';

it('stays until it is changed or turned off', () => {
  const home = mkdtempSync(join(tmpdir(), 'flightgraph-webhook-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  const after = (url) => rememberedWebhook(readSettings({ FLIGHTGRAPH_HOME: home, FLIGHTGRAPH_WEBHOOK_URL: url }));
  const [a, b] = ['http://127.0.0.1:1/a', 'http://127.0.0.1:1/b'];
  expect([undefined, a, undefined, b, 'off', undefined].map(after)).toEqual([null, a, a, b, null, null]);
});
