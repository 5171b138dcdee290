import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { rememberedSources } from '../../infra/local/worker.ts';
import { checkSettings, readSettings } from '../../infra/settings.ts';
import { sourceConnections } from '../../infra/source-settings.ts';

const own = { bucket: 'b', endpoint: 'http://own', region: 'r', credentials: { accessKeyId: 'own' } };
const KEYS = { FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID: 'id', FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY: 'secret' };
const LOGIN = { FLIGHTGRAPH_KAFKA_USERNAME: 'u', FLIGHTGRAPH_KAFKA_PASSWORD: 'p' };
const connectionsOf = (env) => sourceConnections(readSettings(env).sources, own);

it("uses the pipeline's store and keys, and gives those keys to no other store", () => {
  expect(connectionsOf({}).s3).toEqual({ ...own, bucket: undefined, isOwn: true });
  expect(connectionsOf(KEYS).s3).toMatchObject({ endpoint: 'http://own', credentials: { accessKeyId: 'id' } });
  expect(connectionsOf({ FLIGHTGRAPH_SOURCE_ENDPOINT: 'aws' }).s3).toEqual({ region: 'us-east-1', isOwn: false });
});

it('sends a Kafka password in the clear only when told to', () => {
  expect(connectionsOf(LOGIN).kafka).toEqual({ tls: {}, sasl: { mechanism: 'PLAIN', username: 'u', password: 'p' } });
  expect(connectionsOf({ ...LOGIN, FLIGHTGRAPH_KAFKA_TLS: 'false' }).kafka.tls).toBeUndefined();
});

it.each([
  [{ FLIGHTGRAPH_SOURCE_ENDPOINT: 'http://other' }, 'needs FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID'],
  [{ FLIGHTGRAPH_SOURCE_ENDPOINT: 'http://u:p@other', ...KEYS }, 'without a password'],
  [{ FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID: 'id' }, 'go together'],
  [{ FLIGHTGRAPH_SOURCE_ANONYMOUS: 'true', ...KEYS }, 'Set either'],
  [{ FLIGHTGRAPH_KAFKA_PASSWORD: 'p' }, 'go together'],
  [{ FLIGHTGRAPH_KAFKA_SASL_MECHANISM: 'GSSAPI' }, 'one of PLAIN'],
])('refuses %j', (env, message) => {
  expect(() => readSettings(env)).toThrow(message);
});

it('checks the variables of a source together', () => {
  expect(checkSettings({ ...KEYS, ...LOGIN }).problems).toEqual([]);
});

it('remembers the settings of each type of source for the local worker, until others are given', () => {
  const home = mkdtempSync(join(tmpdir(), 'flightgraph-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  const run = (env) => rememberedSources(readSettings({ FLIGHTGRAPH_HOME: home, ...env }));
  run(KEYS);
  expect(run(LOGIN)).toMatchObject({ s3: { credentials: { accessKeyId: 'id' } }, kafka: { sasl: { username: 'u' } } });
  expect(statSync(join(home, 'sources.json')).mode & 0o777).toBe(0o600);
  run({ FLIGHTGRAPH_SOURCE_ENDPOINT: 'own', FLIGHTGRAPH_KAFKA_TLS: 'false' });
  expect(run({})).toEqual({ s3: {}, kafka: {} });
});
