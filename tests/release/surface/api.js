// The routes of the explorer's API, with their parameters and statuses, as its own OpenAPI document gives them.
import { once } from 'node:events';

export async function observeApi(checkout, env) {
  const server = checkout.start(['serve', '--port', '0'], env);
  const ended = once(server, 'close');
  try {
    const { origin, searchParams } = new URL(String((await Promise.race([once(server.stdout, 'data'), ended]))[0]));
    const headers = { authorization: `Bearer ${searchParams.get('token')}` };
    const { paths } = await (await fetch(`${origin}/api/openapi.json`, { headers })).json();
    const factsOf = ({ parameters = [], responses }) => [
      ...parameters.map(({ name, in: place }) => `${place} parameter ${name}`),
      ...Object.keys(responses).map((status) => `status ${status}`),
    ];
    return Object.fromEntries(Object.entries(paths).map(([path, { get }]) => [`GET ${path}`, factsOf(get)]));
  } finally {
    server.kill();
    await ended;
  }
}
