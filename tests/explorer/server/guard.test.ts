import { Hono } from 'hono';
import { expect, it, vi } from 'vitest';
import { guard, linkWithPass } from '../../../explorer/server/guard.ts';

const token = 'a-token-of-some-length';
const bearer = { authorization: `Bearer ${token}` };

function ask(headers, { path = '/api/datasets', method = 'GET', ...access } = {}) {
  const { host = '127.0.0.1:8747' } = headers;
  return new Hono()
    .use(guard({ token, host: '127.0.0.1', readOnly: false, ...access }))
    .all('*', (context) => context.text('in'))
    .onError((error, context) => context.text(error.message, error.status))
    .request(`http://${host}${path}`, { method, headers: { host, ...headers } });
}

const proxied = { url: 'https://flights.example.org' };

it.each([
  [200, bearer],
  [200, { ...bearer, host: 'localhost:9000', origin: 'http://localhost:9000' }],
  [200, { ...bearer, host: '[::1]:8747' }],
  [200, { ...bearer, host: 'flights.example.org', origin: proxied.url }, proxied],
  [200, { ...bearer, origin: proxied.url }, proxied],
  [200, { ...bearer, 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }],
  [200, bearer, { readOnly: true }],
  [401, {}],
  [401, { authorization: 'Bearer another' }],
  [401, { authorization: token }],
  [401, {}, { path: `/api/datasets?token=${token}` }],
  [401, {}, { path: `/page/uploads?token=${token}`, method: 'POST' }],
  [200, {}, { path: '/datasets/demo/explore' }],
  [401, {}, { path: `/page/server?token=${token}` }],
  [401, {}, { path: '/datasets/demo/explore', method: 'POST' }],
  [401, {}, { path: '/assets/../page/server' }],
  [403, { ...bearer, host: 'example.org' }],
  [403, { ...bearer, host: '127.0.0.1.example.org' }],
  [403, { ...bearer, host: 'example.org' }, proxied],
  [403, { ...bearer, origin: 'http://example.org' }],
  [403, { ...bearer, origin: 'http://127.0.0.1:8233' }],
  [403, { ...bearer, origin: 'null' }],
  [403, { ...bearer, 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'image' }],
  [403, bearer, { readOnly: true, method: 'POST' }],
  [403, bearer, { readOnly: true, method: 'DELETE' }],
])('answers %i to %j %j', async (status, headers, options) => {
  expect((await ask(headers, options)).status).toBe(status);
});

it('sets no cookie, takes none for the token, and has the one of 0.2.0 deleted', async () => {
  expect((await ask({}, { path: `/?token=${token}` })).headers.get('set-cookie')).toBeNull();
  const cookie = `other=kept; flightgraph-0a1b2c3d=${token}`;
  expect((await ask({ cookie })).status).toBe(401);
  expect((await ask({ cookie }, { path: '/' })).headers.get('set-cookie')).toMatch(/^flightgraph-0a1b2c3d=; Max-Age=0/);
});

it('opens one address with a pass, for an hour', async () => {
  const path = linkWithPass(token, '/page/report');
  const statusOf = async (options) => (await ask({}, options)).status;
  expect(path).not.toContain(token);
  expect(await statusOf({ path })).toBe(200);
  for (const wrong of [
    { path: path.replace('report', 'other') },
    { path: path.replace('=1', '=2') },
    { path, token: 'another' },
    { path, method: 'POST' },
  ])
    expect(await statusOf(wrong), JSON.stringify(wrong)).toBe(401);
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_001);
  expect(await statusOf({ path }).finally(() => later.mockRestore())).toBe(401);
});
