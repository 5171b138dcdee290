// Relays between one worker and the three services. Each asks `faultFor` about every request, and does to it what it is
// told. So a fault always meets work in flight.
import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as net from 'node:net';
import { closing } from '../../support/live.ts';

async function listening(server) {
  const sockets = new Set();
  server.on('connection', (socket) =>
    sockets.add(socket.on('error', ignore).on('close', () => sockets.delete(socket))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => server.close() && sockets.forEach((socket) => socket.destroy()) });
  return `127.0.0.1:${server.address().port}`;
}

function ignore() {}

const S3_ERRORS = [
  [500, 'InternalError'],
  [503, 'SlowDown'],
  [429, 'TooManyRequests'],
];

export async function relayToS3(endpoint, faultFor) {
  const agent = new http.Agent({ keepAlive: true });
  closing({ close: () => agent.destroy() });
  const relay = async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray());
    const fault = faultFor({ what: `${method} ${url}`, changes: method === 'PUT', canFail: true });
    if (fault?.kind === 'server error') {
      const [status, code] = S3_ERRORS[fault.choice % S3_ERRORS.length];
      fault.hit();
      return response.writeHead(status).end(`<Error><Code>${code}</Code><Message>Injected.</Message></Error>`);
    }
    if (fault?.kind === 'cut connection' && method !== 'GET') return (fault.hit(), request.socket.destroy());
    const [answer] = await once(http.request(endpoint, { agent, method, path: url, headers }).end(body), 'response');
    const bytes = Buffer.concat(await answer.toArray());
    if (!fault) return response.writeHead(answer.statusCode, answer.headers).end(bytes);
    fault.hit();
    if (fault.kind === 'lost reply') return request.socket.destroy();
    // A download is cut half-way.
    response
      .writeHead(answer.statusCode, answer.headers)
      .write(bytes.subarray(0, bytes.length / 2), () => request.socket.destroy());
  };
  const server = http.createServer((request, response) =>
    relay(request, response).catch(() => request.socket.destroy()),
  );
  return `http://${await listening(server)}`;
}

/** The tags of Bolt's messages. A chunk's length and a structure's marker come before the tag. */
const [RUN, BEGIN, COMMIT, ROLLBACK, RESET] = [0x10, 0x11, 0x12, 0x13, 0x0f];
const tagOf = (bytes) => ((bytes[2] & 0xf0) === 0xb0 ? bytes[3] : undefined);

/** A server error here is real: `graph` has Neo4j terminate the connection's open transaction. */
export async function relayToNeo4j(uri, graph, faultFor) {
  const { hostname: host, port } = new URL(uri);
  const terminate = async ({ localPort }) => {
    const { records } = await graph.commit(
      `SHOW TRANSACTIONS YIELD transactionId AS id, clientAddress WHERE clientAddress ENDS WITH $port
       TERMINATE TRANSACTIONS id YIELD message RETURN message`,
      { port: `:${localPort}` },
    );
    return records.length > 0;
  };
  const server = net.createServer({ noDelay: true }, (client) => {
    const upstream = net.connect({ host, port: Number(port), noDelay: true }).on('error', ignore);
    upstream.on('close', () => client.destroy()).pipe(client);
    client.on('close', () => upstream.end());
    let [isInTransaction, statement] = [false, ''];
    client.on('data', async (bytes) => {
      const tag = tagOf(bytes);
      const wasInTransaction = isInTransaction;
      isInTransaction = tag === BEGIN || (isInTransaction && ![COMMIT, ROLLBACK, RESET].includes(tag));
      if (![RUN, BEGIN, COMMIT].includes(tag)) return upstream.write(bytes);
      if (tag !== COMMIT)
        statement = bytes
          .toString('latin1', 4, 1500)
          .replace(/[^ -~]+/g, ' ')
          .replace(/ +/g, ' ');
      const fault = faultFor({
        what: `${tag === COMMIT ? 'COMMIT ' : ''}${statement.slice(0, 120)}`,
        changes: (tag === COMMIT || !isInTransaction) && /\b(CREATE|MERGE|SET|DELETE)\b/.test(statement),
        canFail: wasInTransaction,
      });
      if (fault?.kind === 'cut connection') return (fault.hit(), client.destroy());
      if (fault?.kind === 'server error') {
        client.pause();
        if (await terminate(upstream)) fault.hit();
        else fault.miss();
        client.resume();
      }
      if (fault?.kind === 'lost reply') {
        // A statement that commits by itself is answered twice: when it starts, and with a bookmark once it has committed.
        upstream
          .unpipe(client)
          .on(
            'data',
            (answer) => /bookmark|Neo\./.test(answer.toString('latin1')) && (fault.hit(), upstream.destroy()),
          );
        upstream.on('close', fault.miss).resume();
      }
      upstream.write(bytes);
    });
  });
  return `bolt://${await listening(server)}`;
}

/** gRPC's UNAVAILABLE and RESOURCE_EXHAUSTED. */
const GRPC_ERRORS = [14, 8];

/** Only calls that carry work are at risk. A worker also polls and sends heartbeats, and those come and go by themselves. */
const CARRIES_WORK = /\/(Respond(Activity|Workflow)Task|SignalWithStart)/;

export function relayToTemporal(address, faultFor) {
  const server = http2.createServer().on('session', (session) => {
    const upstream = http2
      .connect(`http://${address}`)
      .on('error', ignore)
      .on('close', () => session.destroy());
    session.on('error', ignore).on('close', () => upstream.destroy());
    session.on('stream', (stream, headers) => {
      stream.on('error', ignore);
      const what = headers[':path'];
      const fault = CARRIES_WORK.test(what) && faultFor({ what, changes: true, canFail: true });
      if (fault?.kind === 'cut connection') return (fault.hit(), session.destroy());
      if (fault?.kind === 'server error') {
        const status = { 'grpc-status': GRPC_ERRORS[fault.choice % GRPC_ERRORS.length], 'grpc-message': 'Injected.' };
        fault.hit();
        return stream.resume().respond({ 'content-type': 'application/grpc', ...status }, { endStream: true });
      }
      if (upstream.destroyed || upstream.closed) return session.destroy();
      const call = stream.pipe(upstream.request(headers)).on('error', () => stream.destroy());
      stream.on('close', () => call.close(http2.constants.NGHTTP2_CANCEL));
      if (fault) return call.on('response', () => (fault.hit(), session.destroy())).on('close', fault.miss);
      let trailers = {};
      call.on('trailers', (given) => (trailers = given));
      call.on('response', (answer) => {
        if (stream.destroyed) return;
        if ('grpc-status' in answer) return stream.respond(answer, { endStream: true });
        stream.respond(answer, { waitForTrailers: true });
        call.pipe(stream.on('wantTrailers', () => stream.sendTrailers(trailers)));
      });
    });
  });
  return listening(server);
}
