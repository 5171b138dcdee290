import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { closing } from './live.ts';

const PASSWORD = 'hunter@2';

/** A web proxy that asks for a password, and reaches loopback only. `seen` has what it has passed on. */
export async function webProxy() {
  const seen = [];
  const isAdmitted = ({ headers }) => headers['proxy-authorization'] === `Basic ${btoa(`me:${PASSWORD}`)}`;
  const server = createServer((request, response) => {
    if (!isAdmitted(request)) return response.writeHead(407).end();
    const { method, url, headers } = request;
    const { port, pathname: path } = new URL(url);
    seen.push(`${method} ${url}`);
    const passed = forward({ host: '127.0.0.1', port, path, method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(passed).on('error', () => response.destroy());
  });
  server.on('connect', (request, client) => {
    client.on('error', () => undefined);
    if (!isAdmitted(request)) return client.end('HTTP/1.1 407 Who are you\r\n\r\n');
    seen.push(`CONNECT ${request.url}`);
    const upstream = connect(Number(request.url.split(':')[1]), '127.0.0.1').on('error', () => client.destroy());
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://me:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.address().port}`;
  return closing({ seen, url, close: () => void server.close().closeAllConnections() });
}
