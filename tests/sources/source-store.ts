import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { closing } from '../support/live.ts';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/**
 * A store in memory with the one bucket `theirs`, for what SeaweedFS cannot be made to do. `intercept` sees each request,
 * and gives `{ status, code }` to refuse it.
 */
export async function sourceStore() {
  const objects = new Map();
  let clock = Date.parse('2024-06-01');
  const store = {
    objects,
    requests: [],
    intercept: undefined,
    put: (key, text) => objects.set(key, { text, etag: `"${randomUUID()}"`, modified: new Date((clock += 1000)) }),
    downloads: () => store.requests.filter(({ method, key }) => method === 'GET' && key).map(({ key }) => key),
  };
  // The last page has a token too, so a listing must end by IsTruncated.
  const listing = (query) => {
    const keys = [...objects.keys()].filter((key) => key.startsWith(query.get('prefix'))).sort();
    const from = Number(query.get('continuation-token'));
    const to = from + Number(query.get('max-keys'));
    const contents = keys.slice(from, to).map((key) => {
      const { text, etag, modified } = objects.get(key);
      return `<Contents><Key>${escaped(key)}</Key><ETag>${etag}</ETag><Size>${text.length}</Size><LastModified>${modified.toISOString()}</LastModified></Contents>`;
    });
    return `<ListBucketResult><IsTruncated>${to < keys.length}</IsTruncated><NextContinuationToken>${to}</NextContinuationToken>${contents.join('')}</ListBucketResult>`;
  };
  const server = createServer(({ method, url, headers }, response) => {
    const { pathname, searchParams } = new URL(url, 'http://store');
    const [, bucket, key] = /^\/([^/]+)\/?(.*)$/s.exec(decodeURIComponent(pathname));
    const request = { method, key, prefix: searchParams.get('prefix'), authorization: headers.authorization };
    store.requests.push(request);
    const refuse = ({ status, code }) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    const refusal = bucket === 'theirs' ? store.intercept?.(request) : { status: 404, code: 'NoSuchBucket' };
    if (refusal) return refuse(refusal);
    if (!key) return response.end(listing(searchParams));
    if (!objects.has(key)) return refuse({ status: 404, code: 'NoSuchKey' });
    const { text, etag, modified } = objects.get(key);
    const facts = { etag, 'last-modified': modified.toUTCString(), 'content-length': text.length };
    response.writeHead(200, facts).end(text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void server.close().closeAllConnections() });
  return Object.assign(store, { endpoint: `http://127.0.0.1:${server.address().port}` });
}
