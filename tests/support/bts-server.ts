import { once } from 'node:events';
import { createServer } from 'node:http';
import { strToU8, zipSync } from 'fflate';
import { closing } from './live.ts';

export const zipOf = ({ text }) =>
  Buffer.from(zipSync({ 'On_Time.csv': strToU8(text), 'readme.html': strToU8('<html>') }));

/**
 * Stands on loopback where BTS would. `answers` has, for a month written as `2024_1`, one answer for each request in
 * turn, of which the last is repeated: bytes, a status, or a function of the response. Any other month is a 404.
 */
export async function btsServer(answers, create = createServer, protocol = 'http') {
  const requests = [];
  const server = create((request, response) => {
    const month = request.url.slice(1, -'.zip'.length);
    const turns = answers[month] ?? [404];
    const answer = turns[Math.min(requests.filter((earlier) => earlier === month).length, turns.length - 1)];
    requests.push(month);
    if (typeof answer === 'function') answer(response);
    else if (typeof answer === 'number') response.writeHead(answer).end();
    else response.end(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void server.close().closeAllConnections() });
  return { requests, url: `${protocol}://127.0.0.1:${server.address().port}/{YYYY}_{M}.zip` };
}
