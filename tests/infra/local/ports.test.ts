import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { choosePort, isFree, LOOPBACK } from '../../../infra/local/ports.ts';

it('gives a program its port again, unless it is promised to another or in use', async () => {
  const port = await choosePort([], new Set());
  expect(await choosePort([undefined, port], new Set())).toBe(port);

  const taken = new Set();
  const [first, second] = await Promise.all([choosePort([port], taken), choosePort([port], taken)]);
  expect([first, second === port]).toEqual([port, false]);

  const server = createServer().listen(port, LOOPBACK);
  await once(server, 'listening');
  try {
    expect(await isFree(port)).toBe(false);
    expect(await choosePort([port], new Set())).not.toBe(port);
  } finally {
    server.close();
  }
});
