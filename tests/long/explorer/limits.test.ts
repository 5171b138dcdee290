// A question that would take hours.
import { execFileSync } from 'node:child_process';
import { beforeAll, expect, inject, it, vi } from 'vitest';
import { startServer } from '../../support/explorer.ts';
import { newDataset, PATIENTLY } from '../../support/live.ts';

const client = newDataset();
const query = `/api/datasets/${client.dataset}/query`;
const ring = [...'abcdefg'].map((name, at, all) => `(${name})-[]->(${all[(at + 1) % all.length]})`).join(';');
const costly = `${query}/motif?count=true&distinct=true&pattern=${encodeURIComponent(ring)}`;

const childrenOf = ({ child }) =>
  execFileSync('ps', ['-A', '-o', 'ppid='], { encoding: 'utf8' })
    .split('\n')
    .filter((parent) => Number(parent) === child.pid).length;

beforeAll(() => client.ingest(inject('files').demo, { month: '2001-01', routesOnly: true }));

it('holds up no other question or page, and stops when its asker leaves', async () => {
  const server = await startServer(['--time-limit', '1h']);
  const leaving = new AbortController();
  const asking = server.ask(costly, { signal: leaving.signal }).catch((error) => error.name);
  await vi.waitUntil(() => childrenOf(server) === 1, PATIENTLY);
  expect((await server.ask(`${query}/summary`)).json).toMatchObject([{ flights: 508_239 }]);
  expect((await server.ask(`/page/datasets/${client.dataset}/front?of=network`)).status).toBe(200);
  expect(childrenOf(server)).toBe(3);
  leaving.abort();
  expect(await asking).toBe('AbortError');
  await vi.waitUntil(() => childrenOf(server) === 2, PATIENTLY);
  server.child.kill();
  expect((await server.child.ended).status).toBe(0);
});

it('is stopped at the time limit', async () => {
  const server = await startServer(['--time-limit', '3s']);
  expect(await server.ask(costly)).toMatchObject({
    status: 504,
    json: { error: expect.stringContaining('3 seconds') },
  });
  await vi.waitUntil(() => childrenOf(server) === 0, PATIENTLY);
});
