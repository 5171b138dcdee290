import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { closing, ownEnv, storesOf } from './live.ts';

/**
 * The real S3 store, made to behave as another would. `intercept` sees each request, and may await `pass()` for the real
 * answer. It gives `{ status, headers, code, detail }` to answer by itself, or nothing to let the request through.
 */
export async function s3Relay(intercept) {
  const target = new URL(ownEnv.AWS_ENDPOINT_URL_S3);
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray());
    const path = url.split('?')[0];
    requests.push({ method, path, headers });
    const pass = async () => {
      const [answer] = await once(forward(target, { method, path: url, headers }).end(body), 'response');
      return { status: answer.statusCode, headers: answer.headers, body: Buffer.concat(await answer.toArray()) };
    };
    const answer = (await intercept({ method, path, headers, body, pass })) ?? (await pass());
    const error =
      answer.code && `<Error><Code>${answer.code}</Code><Message>No.</Message>${answer.detail ?? ''}</Error>`;
    response.writeHead(answer.status, answer.headers).end(answer.body ?? error);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void server.close().closeAllConnections() });
  const env = { ...ownEnv, AWS_ENDPOINT_URL_S3: `http://127.0.0.1:${server.address().port}` };
  return { env, requests, newBucket: () => storesOf(env).bucket };
}

/**
 * A store in memory, since a relay cannot change a signed condition. Its ETags are no hashes, and it cannot delete.
 * `judge` is given a write's conditions and the object's ETag, and gives the status of a refusal, or nothing.
 */
export function storeWith(judge) {
  const objects = new Map();
  return s3Relay(({ method, path, headers, body }) => {
    const object = objects.get(path);
    if (method === 'GET' || method === 'HEAD') return object ?? { status: 404, code: 'NoSuchKey' };
    if (method !== 'PUT') return { status: 403, code: 'AccessDenied' };
    const refusal = judge({ ifMatch: headers['if-match'], ifAbsent: 'if-none-match' in headers }, object?.headers.etag);
    if (refusal) return { status: refusal };
    objects.set(path, { status: 200, headers: { etag: `"${randomUUID()}"` }, body });
    return { status: 200 };
  });
}
