import { execFileSync } from 'node:child_process';
import { createServer } from 'node:https';
import { expect, it } from 'vitest';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { graphTotals, ownEnv, newDataset, storesOf } from '../support/live.ts';

const from = ({ url }) => newDataset({ ...ownEnv, FLIGHTGRAPH_BTS_URL: url });
const PAGE = Buffer.from('<!DOCTYPE html><html><body>The page cannot be displayed</body></html>');

it('gets past a cut connection, a short zip, an error page and a 503, and asks for nothing twice', async () => {
  const files = ['2023-09', '2023-10'].map((month) => flightFile({ month }));
  const [september, october] = files.map(zipOf);
  const cut = (response) => {
    response
      .writeHead(200, { 'content-length': september.length })
      .write(september.subarray(0, 500), () => response.destroy());
  };
  const bts = await btsServer({
    '2023_9': [cut, september.subarray(0, 900), september],
    '2023_10': [PAGE, 503, october],
  });
  const client = from(bts);
  expect(await client.download('2023-09', '2023-11')).toMatchObject({
    ok: true,
    months: [{ note: 'downloaded' }, { note: 'downloaded' }, { state: 'missing', note: 'not at BTS' }],
  });
  expect((await client.backfill('2023-09', '2023-10', { download: true })).ok).toBe(true);
  expect(bts.requests).toHaveLength(7);
  expect(await graphTotals(client)).toEqual(together(...files));
});

it('keeps no page or refusal in raw/, and goes on to the other months', async () => {
  const client = from(
    await btsServer({ '2023_1': [PAGE], '2023_2': [403], '2023_3': [zipOf(flightFile({ month: '2023-03' }))] }),
  );
  expect(await client.download('2023-01', '2023-03', { retryFor: '0' })).toMatchObject({
    ok: false,
    months: [
      { state: 'failed', error: expect.stringMatching(/2023_1\.zip: .*(HTML|web page)/) },
      { state: 'failed', error: expect.stringMatching(/HTTP 403.*FLIGHTGRAPH_BTS_URL/) },
      { state: 'available' },
    ],
  });
  expect(await storesOf().bucket.list(`${client.dataset}/raw/`)).toMatchObject([
    { key: expect.stringMatching(/_2023_3\.zip$/) },
  ]);
});

it('explains a certificate that is not trusted, and does not go round it', async () => {
  const args = 'req -x509 -newkey rsa:2048 -nodes -keyout - -days 1 -subj /CN=127.0.0.1'.split(' ');
  const pem = execFileSync('openssl', args, { stdio: 'pipe' });
  const bts = await btsServer({}, (handler) => createServer({ key: pem, cert: pem }, handler), 'https');
  expect((await from(bts).download('2023-01')).months).toMatchObject([
    { state: 'failed', error: expect.stringMatching(/not trusted.*NODE_EXTRA_CA_CERTS/) },
  ]);
  expect(bts.requests).toEqual([]);
});
