// The real services, each behind a relay on loopback that ends TLS.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createServer } from 'node:tls';
import { it } from 'vitest';
import { newCertificates } from '../support/certificates.ts';
import { flightFile } from '../support/flight-files.ts';
import { cli, cliRows, closing, graphTotals, ownEnv, storesOf } from '../support/live.ts';
import { newRig } from '../support/rig.ts';

const { authority, server, client } = newCertificates();

async function behindTls(address, options = {}) {
  const relay = createServer({ key: server.key, cert: server.cert, noDelay: true, ...options }, (outer) => {
    const inner = connect({ host: '127.0.0.1', port: Number(address.split(':').at(-1)), noDelay: true });
    for (const socket of [outer, inner]) socket.on('error', () => [outer, inner].forEach((one) => one.destroy()));
    outer.pipe(inner).pipe(outer);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void relay.close() });
  return `localhost:${relay.address().port}`;
}

const GRPC = { ALPNProtocols: ['h2'] };
const [temporal, mutualTemporal, neo4j, s3] = await Promise.all([
  behindTls(ownEnv.TEMPORAL_ADDRESS, GRPC),
  behindTls(ownEnv.TEMPORAL_ADDRESS, { ...GRPC, requestCert: true, ca: authority.cert }),
  behindTls(ownEnv.NEO4J_URI),
  behindTls(ownEnv.AWS_ENDPOINT_URL_S3),
]);
const TRUSTED_TEMPORAL = { TEMPORAL_TLS_SERVER_CA_CERT_PATH: authority.certPath };

it.concurrent('ingests through TLS to all three, with a client certificate for Temporal', async ({ expect }) => {
  const secure = {
    ...TRUSTED_TEMPORAL,
    TEMPORAL_ADDRESS: mutualTemporal,
    TEMPORAL_TLS_CLIENT_CERT_PATH: client.certPath,
    TEMPORAL_TLS_CLIENT_KEY_PATH: client.keyPath,
    NEO4J_URI: `bolt+s://${neo4j}`,
    AWS_ENDPOINT_URL_S3: `https://${s3}`,
    NODE_EXTRA_CA_CERTS: authority.certPath,
  };
  const [rig, file] = [await newRig(), flightFile()];
  await rig.startWorker(secure);
  const options = { env: { ...rig.env, ...secure } };
  expect(await cliRows(['ingest', file.path, '--dataset', rig.client.dataset], options)).toMatchObject([
    { state: 'loaded' },
  ]);
  expect(await graphTotals(rig.client)).toEqual(file.totals);
  expect(await rig.client.archive.list()).toHaveLength(1);
});

it.concurrent('reaches Temporal without a client certificate where it asks for none', async ({ expect }) => {
  const env = { ...ownEnv, ...TRUSTED_TEMPORAL, TEMPORAL_ADDRESS: temporal };
  expect(await cliRows(['status', '--dataset', 'none'], { env })).toEqual([]);
});

it.concurrent('takes any certificate of Neo4j with bolt+ssc', async ({ expect }) => {
  const { graph } = storesOf({ ...ownEnv, NEO4J_URI: `bolt+ssc://${neo4j}` });
  expect(await graph.read('RETURN 1 AS one')).toEqual([{ one: 1 }]);
});

it.concurrent.for([
  ['bolt+s', { NEO4J_URI: `bolt+s://${neo4j}` }, ({ graph }) => graph.read('RETURN 1')],
  ['neo4j+s', { NEO4J_URI: `neo4j+s://${neo4j}` }, ({ graph }) => graph.read('RETURN 1')],
  ['https', { AWS_ENDPOINT_URL_S3: `https://${s3}` }, ({ bucket }) => bucket.head('d/a')],
])('explains a certificate that is not trusted with %s', async ([, settings, ask], { expect }) => {
  await expect(ask(storesOf({ ...ownEnv, ...settings }))).rejects.toMatchObject({
    message: expect.stringMatching(/certificate is not trusted.*NODE_EXTRA_CA_CERTS/),
    retryForMs: 0,
  });
});

it.concurrent.for([
  ['status', 'an unknown authority', { TEMPORAL_ADDRESS: temporal, TEMPORAL_TLS: 'true' }, 'unable to verify'],
  ['worker', 'an unknown authority', { TEMPORAL_ADDRESS: temporal, TEMPORAL_TLS: 'true' }, 'unable to verify'],
  ['status', 'no client certificate', { ...TRUSTED_TEMPORAL, TEMPORAL_ADDRESS: mutualTemporal }, 'cannot be reached'],
])('`%s` explains that Temporal fails with %s', async ([command, , settings, reason], { expect }) => {
  const { status, stderr } = await cli([command], { env: { ...ownEnv, ...settings } });
  expect([status, stderr]).toEqual([1, expect.stringMatching(`${reason}.*TEMPORAL_TLS_`)]);
});
