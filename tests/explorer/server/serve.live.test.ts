// The API of the built command, on the real services.
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, it } from 'vitest';
import { BUILT_IN } from '../../../analysis/catalog.ts';
import { startServer } from '../../support/explorer.ts';
import { flightFile, textFile } from '../../support/flight-files.ts';
import { cli, newDataset } from '../../support/live.ts';

const client = newDataset();
const api = `/api/datasets/${client.dataset}`;
let server;

beforeAll(async () => {
  [server] = await Promise.all([
    startServer(['--max-rows', '250']),
    client.ingest(flightFile().path, { routesOnly: true }),
  ]);
});

it("gives the command's bytes, notes and messages", async () => {
  const command = (...args) => cli(['query', 'paths', '--from', 'sfo', '--dataset', client.dataset, ...args]);
  const [printed, refused, reply, refusal] = await Promise.all([
    command('--to', 'BTV', '--max-hops', '3', '--period', '2024', '--format', 'json'),
    command('--to', 'BTW'),
    server.ask(`${api}/query/paths?from=sfo&to=BTV&maxHops=3&period=2024`),
    server.ask(`${api}/query/paths?from=sfo&to=BTW`),
  ]);
  expect(reply).toMatchObject({ status: 200, text: printed.stdout, json: [{ path: expect.stringMatching(/^SFO>/) }] });
  expect(JSON.parse(reply.headers['flightgraph-notes'])).toEqual([printed.stderr.trim()]);
  expect([refused.status, refusal.status, refusal.json]).toEqual([
    2,
    400,
    { error: refused.stderr.trim(), code: 'usage', facts: { absent: 'BTW' } },
  ]);
  expect((await server.ask(`${api}/query/paths?max-hops=2`)).json.error).toBe(
    'paths has no parameter "max-hops". Did you mean maxHops?',
  );
  expect((await server.ask(`${api}/query/summary?format=csv`)).text).toMatch(/^flights,airports.*\n280,12,/);
});

it('describes its routes, and gives rows that have the columns described', async () => {
  const { paths, components } = (await server.ask('/api/openapi.json')).json;
  expect(Object.keys(paths)).toEqual([
    '/api/datasets',
    '/api/datasets/{dataset}/status',
    ...BUILT_IN.map(({ name }) => `/api/datasets/{dataset}/query/${name}`),
  ]);
  expect(paths['/api/datasets/{dataset}/query/paths'].get.parameters).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'maxHops', schema: { type: 'integer', default: 10, minimum: 0 } }),
      expect.objectContaining({ name: 'limit', schema: expect.objectContaining({ type: 'integer' }) }),
    ]),
  );
  const [status, datasets] = [(await server.ask(`${api}/status`)).json, (await server.ask('/api/datasets')).json];
  expect(status).toEqual(await client.status());
  const own = datasets.find(({ dataset }) => dataset === client.dataset);
  expect([status[0], own].map((row) => Object.keys(row).sort())).toEqual(
    [components.schemas.Status, components.schemas.Dataset].map(({ required }) => required.toSorted()),
  );
});

it('refuses strangers, paths and answers over its limit', async () => {
  const { path } = flightFile({ seed: 9 });
  const post = (action, body) => server.ask(`/page/datasets/${client.dataset}/${action}`, { method: 'POST', body });
  const replies = await Promise.all([
    server.ask('/page/server', { headers: { authorization: undefined } }),
    server.ask(`${api}/status`, { headers: { host: 'example.org' } }),
    server.ask(`${api}/status`, { headers: { origin: 'http://example.org' } }),
    server.ask(`${api}/query/summary?file=${encodeURIComponent(path)}`),
    server.ask('/api/datasets/a%2Fb/status'),
    post('ingest', { uploads: [path] }),
    post('backfill', { from: '2024-01', to: '2024-01', source: 's3://another' }),
    server.ask(`${api}/query/flights`),
    server.ask(`${api}/query/flights?limit=250`),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([401, 403, 403, 400, 400, 404, 400, 422, 200]);
  for (const { headers } of replies) expect(headers['content-security-policy']).toContain("default-src 'none'");
});

it('gives no answer that a replaced month or an imported list has outdated', async () => {
  const other = newDataset();
  const busiest = async () => (await server.ask(`/api/datasets/${other.dataset}/query/airports?limit=1`)).json;
  for (const seed of [2, 3]) {
    await other.ingest(flightFile({ seed, count: 280 * seed }).path, { routesOnly: true });
    expect(await busiest()).toEqual(await other.query('airports', { limit: 1 }));
  }
  const [{ code }] = await busiest();
  await other.reference(textFile('airports.csv', `code,name\n${code},Renamed Field\n`));
  expect(await busiest()).toMatchObject([{ code, name: 'Renamed Field' }]);
});

const statementAt = (route, statement) =>
  `/page/datasets/${client.dataset}/sql/${route}?${new URLSearchParams({ statement })}`;

it('offers statements that run on the dataset', async () => {
  const { examples } = (await server.ask(`/page/datasets/${client.dataset}/sql/guide`)).json;
  expect(examples.map(({ title }) => title)).toContain('Market shares');
  expect(examples.map(({ title }) => title)).not.toContain('The longest taxi times');
  for (const { statement } of examples) {
    const { json } = await server.ask(statementAt('answer', statement));
    expect(json.table?.total, `${statement} ${json.error}`).toBeGreaterThan(1);
  }
});

it('cuts the rows of a statement only where it says so', async () => {
  const [shown, saved] = await Promise.all(
    ['answer', 'rows'].map((route) => server.ask(statementAt(route, 'FROM flights'))),
  );
  expect([shown.json.table.total, shown.json.isCut, saved.status]).toEqual([250, true, 422]);
});

it('runs SQL on a read-only server only if its owner allows it', async () => {
  const servers = await Promise.all([startServer(['--read-only']), startServer(['--read-only', '--allow-sql'])]);
  const replies = await Promise.all(
    servers.map(({ ask }) => ask(statementAt('rows', 'SELECT count(*) AS n FROM flights'))),
  );
  expect(replies).toMatchObject([{ status: 403 }, { json: [{ n: 280 }] }]);
});

it('lets other machines in only to read', async () => {
  expect(await cli(['serve', '--host', '127.0.0.2'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--read-only'),
  });
});

it('hangs up on a client that never ends its headers', async () => {
  const socket = connect(Number(new URL(server.origin).port), '127.0.0.1');
  socket.write('GET / HTTP/1.1\r\nHost: 127.0.0.1\r\n');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 408/);
});
