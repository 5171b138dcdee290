// Each setting that a release documented still takes effect. settings.live.test.ts has those that need services.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createSecureServer, createServer } from 'node:http2';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { openCheckout, parseVariables } from '../checkout.js';

const folder = mkdtempSync(join(tmpdir(), 'flightgraph-settings-'));
afterAll(() => rmSync(folder, { recursive: true }));

// With nothing on the PATH, a command that ignored a setting could not install a local service in its place.
const run = (args, env) => openCheckout().run(args, { FLIGHTGRAPH_HOME: folder, PATH: folder, ...env });

/** `flightgraph env` connects to none of them. */
const SERVICES = {
  TEMPORAL_ADDRESS: '127.0.0.1:1',
  NEO4J_URI: 'bolt://127.0.0.1:1',
  FLIGHTGRAPH_BUCKET: 'a-bucket',
  AWS_ENDPOINT_URL_S3: 'http://127.0.0.1:1',
  AWS_ACCESS_KEY_ID: 'a-key',
  AWS_SECRET_ACCESS_KEY: 'a-secret',
};
const inEffect = async (env) => parseVariables((await run(['env'], env)).stdout);

it('reaches the services by their settings', async () => {
  const env = {
    ...SERVICES,
    TEMPORAL_NAMESPACE: 'a-namespace',
    TEMPORAL_TASK_QUEUE: 'a-queue',
    FLIGHTGRAPH_TEMPORAL_UI: 'http://127.0.0.1:1/ui',
    NEO4J_USERNAME: 'a-user',
    NEO4J_PASSWORD: 'a-password',
    NEO4J_DATABASE: 'a-database',
    AWS_REGION: 'a-region',
    AWS_SESSION_TOKEN: 'a-token',
  };
  expect(await inEffect(env)).toMatchObject(env);
});

it('keeps their defaults', async () => {
  expect(await inEffect(SERVICES)).toMatchObject({
    TEMPORAL_NAMESPACE: 'default',
    TEMPORAL_TASK_QUEUE: 'flightgraph',
    NEO4J_USERNAME: 'neo4j',
    NEO4J_DATABASE: 'neo4j',
  });
});

it('takes the other names of the AWS chain', async () => {
  const others = { AWS_ENDPOINT_URL_S3: '', AWS_ENDPOINT_URL: 'http://127.0.0.1:1/s3', AWS_DEFAULT_REGION: 'a-region' };
  expect(await inEffect({ ...SERVICES, ...others })).toMatchObject({
    AWS_ENDPOINT_URL_S3: others.AWS_ENDPOINT_URL,
    AWS_REGION: others.AWS_DEFAULT_REGION,
  });
});

it.each([
  ['FLIGHTGRAPH_PORTS', ['usual', 'free']],
  ['FLIGHTGRAPH_LOG_LEVEL', ['debug', 'info', 'warn', 'error']],
  ['TEMPORAL_TLS', ['true', 'false']],
  ['FLIGHTGRAPH_BTS_URL', ['http://127.0.0.1:1/{YYYY}_{M}.zip']],
  ['FLIGHTGRAPH_WEBHOOK_URL', ['http://127.0.0.1:1/hook', 'off']],
  ['FLIGHTGRAPH_STALL_AFTER', ['1s', '24d']],
  ['FLIGHTGRAPH_HEARTBEAT_EVERY', ['500ms', '10s']],
  ['FLIGHTGRAPH_EXPLORER_TOKEN', ['a-token_of-16-letters']],
  ['FLIGHTGRAPH_SOURCE_ENDPOINT', ['own', 'aws']],
  ['FLIGHTGRAPH_SOURCE_ANONYMOUS', ['true', 'false']],
  ['FLIGHTGRAPH_KAFKA_TLS', ['true', 'false']],
  ['FLIGHTGRAPH_KAFKA_SASL_MECHANISM', ['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512']],
])('%s takes %j, and is named when its value is wrong', async (name, values) => {
  for (const value of values) expect(await run(['env'], { ...SERVICES, [name]: value })).toMatchObject({ status: 0 });
  expect(await run(['env'], { ...SERVICES, [name]: 'nonsense' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(name),
  });
});

it('gives an error a stack trace only with FLIGHTGRAPH_LOG_LEVEL=debug', async () => {
  const fail = (env) => run(['ingest', join(folder, 'absent.csv'), '--dry-run'], env);
  expect((await fail({ FLIGHTGRAPH_LOG_LEVEL: 'debug' })).stderr).toMatch(/\s+at .*\.js:\d+/);
  expect((await fail({})).stderr).not.toMatch(/\s+at .*\.js:\d+/);
});

describe("Temporal's TLS", () => {
  function certificate(name) {
    const [key, cert] = ['key', 'cert'].map((part) => join(folder, `${name}.${part}`));
    const args = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=${name} -addext subjectAltName=DNS:${name}`;
    execFileSync('openssl', [...args.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
    return { key, cert };
  }
  const [server, client] = [certificate('temporal.test'), certificate('client.test')];
  const text = (path) => readFileSync(path, 'utf8');

  /** What a server on loopback, which refuses every call, learns of a command with these settings. */
  async function seenByServer(env, create = createSecureServer) {
    const seen = {};
    const options = { key: text(server.key), cert: text(server.cert), requestCert: true, rejectUnauthorized: false };
    const stub = create(options).on('stream', (stream, { authorization }) => {
      const { socket } = stream.session;
      Object.assign(seen, {
        name: socket.servername,
        client: socket.getPeerCertificate?.().subject?.CN,
        authorization,
      });
      stream.respond({ ':status': 200, 'content-type': 'application/grpc', 'grpc-status': 7 }, { endStream: true });
    });
    stub.on('connection', (socket) => socket.on('error', () => undefined));
    onTestFinished(() => void stub.close());
    await once(stub.listen(0, '127.0.0.1'), 'listening');
    await run(['schedule', 'list'], { ...SERVICES, TEMPORAL_ADDRESS: `127.0.0.1:${stub.address().port}`, ...env });
    return seen;
  }

  const settings = (ending, valueOf) => ({
    TEMPORAL_API_KEY: 'an-api-key',
    TEMPORAL_TLS_SERVER_NAME: 'temporal.test',
    [`TEMPORAL_TLS_SERVER_CA_CERT_${ending}`]: valueOf(server.cert),
    [`TEMPORAL_TLS_CLIENT_CERT_${ending}`]: valueOf(client.cert),
    [`TEMPORAL_TLS_CLIENT_KEY_${ending}`]: valueOf(client.key),
  });

  it.each([
    ['PATH', (path) => path],
    ['DATA', text],
  ])('uses the key, the server name and the certificates given as _%s', async (ending, valueOf) => {
    expect(await seenByServer(settings(ending, valueOf))).toEqual({
      name: 'temporal.test',
      client: 'client.test',
      authorization: 'Bearer an-api-key',
    });
  });

  it('is off with TEMPORAL_TLS=false', async () => {
    const env = { ...settings('DATA', text), TEMPORAL_TLS: 'false' };
    expect(await seenByServer(env, createServer)).toEqual({ authorization: 'Bearer an-api-key' });
  });
});
