import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { giveKafkaLogin, rememberedSources } from '../../infra/local/worker.ts';
import { checkSettings, readSettings } from '../../infra/settings.ts';
import { sourceConnections } from '../../infra/source-settings.ts';
import { parseSource, strangersIn } from '../../model/sources/address.ts';
import { S3Requests } from '../../stores/bucket/s3-requests.ts';
import { newFolder } from '../support/leftovers.ts';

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

it.each([
  ['in the environment', own, 'of-profile'],
  ['in a profile', { ...own, credentials: undefined }, 'There are no credentials.'],
  ['for AWS itself', { ...own, endpoint: undefined }, 'own'],
])("would sign for a source at AWS with another key, when the pipeline's is %s", async (_, pipelines, key) => {
  const profiles = join(newFolder(), 'credentials');
  writeFileSync(profiles, '[default]\naws_access_key_id=of-profile\naws_secret_access_key=s\n');
  onTestFinished(() => vi.unstubAllEnvs());
  const variables = { AWS_ACCESS_KEY_ID: 'own', AWS_SECRET_ACCESS_KEY: 's', AWS_SHARED_CREDENTIALS_FILE: profiles };
  for (const [name, value] of Object.entries({
    ...variables,
    AWS_PROFILE: undefined,
    AWS_EC2_METADATA_DISABLED: 'true',
  }))
    vi.stubEnv(name, value);
  const { s3 } = sourceConnections(readSettings({ FLIGHTGRAPH_SOURCE_ENDPOINT: 'aws' }).sources, pipelines);
  // The client is only asked for its key. It sends nothing.
  const keyOf = (client) =>
    client.config.credentials().then(
      ({ accessKeyId }) => accessKeyId,
      ({ message }) => message,
    );
  expect(await new S3Requests({ ...s3, bucket: 'b', isSource: true }).send('', keyOf)).toBe(key);
});

it('keeps a Kafka login for the brokers that a command gave it for', () => {
  const home = newFolder();
  const settingsOf = (env) => readSettings({ FLIGHTGRAPH_HOME: home, ...env });
  const [ours, theirs] = ['kafka://Ours/t', 'kafka://ours:9092,theirs:9092/t'].map(parseSource);
  const strangers = (env) => strangersIn(theirs, rememberedSources(settingsOf(env)).kafka);
  expect(strangers(LOGIN)).toEqual(['ours:9092', 'theirs:9092']);
  expect([giveKafkaLogin(settingsOf(LOGIN), ours), giveKafkaLogin(settingsOf({}), theirs)]).toEqual([true, false]);
  expect([strangers({}), strangers(LOGIN)]).toEqual([['theirs:9092'], ['theirs:9092']]);
  expect(strangers({ ...LOGIN, FLIGHTGRAPH_KAFKA_PASSWORD: 'another' })).toHaveLength(2);
  expect(strangers({ ...LOGIN, FLIGHTGRAPH_KAFKA_BROKERS: 'ours, theirs:9092' })).toEqual([]);
  expect(strangers({ FLIGHTGRAPH_KAFKA_TLS: 'false' })).toEqual([]);
});
