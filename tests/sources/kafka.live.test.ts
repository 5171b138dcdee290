import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';
import { expect, it } from 'vitest';
import { parseSource } from '../../model/sources/address.ts';
import { Topic } from '../../sources/kafka/topic.ts';
import { newCertificates } from '../support/certificates.ts';

const reset = (socket) => socket.on('error', () => undefined).once('data', () => socket.resetAndDestroy());
const end = (socket) => socket.on('error', () => undefined).once('data', () => socket.destroy());

// An error that nobody listens for fails the whole run of the tests, as it would end a worker.
it.each([
  ['is reset during the login', () => createServer(reset), undefined],
  ['is closed during the login', () => createServer(end), undefined],
  ['is reset during the handshake', () => createServer(reset), {}],
  [
    'is closed during a login over TLS',
    () => createTlsServer(newCertificates().server, end),
    { rejectUnauthorized: false },
  ],
])('fails only the request when the connection %s', async (_, serve, tls) => {
  const server = serve();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = parseSource(`kafka://127.0.0.1:${server.address().port}/t`);
  const sasl = { mechanism: 'PLAIN', username: 'me', password: 'secret' };
  const topic = new Topic(address, { tls, sasl, brokers: [`127.0.0.1:${server.address().port}`] });
  const error = await topic.state().catch((thrown) => thrown);
  expect([error.message, error.retryForMs > 0]).toEqual([expect.stringContaining('with a login'), true]);
  await sleep(50);
  await topic.close();
  server.close();
});
