import { expect, it } from 'vitest';
import * as z from 'zod';
import { findDocument, updateDocument } from '../../../stores/bucket/documents.ts';
import { storesOf, uniqueName } from '../../support/live.ts';
import { s3Relay, storeWith } from '../../support/s3-relay.ts';

const SCHEMA = z.looseObject({});
const ledgerOf = (dataset) => `${dataset}/state/ledger.json`;
const note = (bucket, dataset, name) =>
  updateDocument(
    bucket,
    ledgerOf(dataset),
    SCHEMA,
    () => ({ format: 1, seen: {} }),
    ({ seen }) => void (seen[name] = true),
  );
const noted = async (bucket, dataset) => Object.keys((await findDocument(bucket, ledgerOf(dataset), SCHEMA)).seen);

const honest = ({ ifMatch, ifAbsent }, etag) => ((ifAbsent && etag) || (ifMatch && ifMatch !== etag)) && 412;
const unquoted = (conditions, etag) => honest(conditions, etag?.replaceAll('"', ''));

it('probes before the first conditional write only, with one object in that dataset', async () => {
  const [relay, first, second] = [await s3Relay(() => undefined), uniqueName('t'), uniqueName('t')];
  const bucket = relay.newBucket();
  await updateDocument(
    bucket,
    ledgerOf(first),
    SCHEMA,
    () => ({ format: 1 }),
    () => undefined,
  );
  expect(await bucket.list(first)).toEqual([]);

  await note(bucket, first, 'a');
  const objects = await bucket.list(first);
  expect(objects.map(({ key }) => key)).toEqual([ledgerOf(first), `${first}/state/probe.txt`]);
  relay.requests.length = 0;
  await note(bucket, second, 'a');
  expect(relay.requests.map(({ method }) => method)).toEqual(['GET', 'PUT']);

  await storesOf().bucket.checkConditionalWrites(first);
  expect((await bucket.list(first)).map(({ etag }) => etag)).toEqual(objects.map(({ etag }) => etag));
});

it.each([
  ['a quoted', honest, true],
  ['an unquoted', unquoted, false],
])('loses no update where a store wants %s ETag that is no hash, and many probe at once', async (_, judge, quoted) => {
  const store = await storeWith(judge);
  const writers = [...'abcdefghijkl'];
  await Promise.all(writers.map((name) => note(store.newBucket(), 'd', name)));
  expect((await noted(store.newBucket(), 'd')).sort()).toEqual(writers);
  const etags = store.requests.flatMap(({ path, headers }) => (path.endsWith('.json') && headers['if-match']) || []);
  expect(new Set(etags.map((etag) => etag.startsWith('"')))).toEqual(new Set([quoted]));
});

it.each([
  ['ignores If-None-Match', ({ ifMatch }, etag) => honest({ ifMatch }, etag)],
  ['ignores If-Match', ({ ifAbsent }, etag) => honest({ ifAbsent }, etag)],
  // It refuses every quoted ETag, and takes any other.
  ['ignores If-Match', ({ ifMatch, ifAbsent }, etag) => (ifMatch?.[0] === '"' ? 412 : honest({ ifAbsent }, etag))],
  ['does not implement If-None-Match', ({ ifMatch, ifAbsent }) => (ifMatch || ifAbsent) && 501],
  ['does not implement If-Match', (conditions, etag) => (conditions.ifMatch ? 501 : honest(conditions, etag))],
  ['refuses If-Match even', (conditions, etag) => (conditions.ifMatch ? 412 : honest(conditions, etag))],
])('refuses a store that %s, before it writes the ledger (%#)', async (fault, judge) => {
  const store = await storeWith(judge);
  const refusal = { message: expect.stringContaining(`the store ${fault}`), retryForMs: 0 };
  await expect(note(store.newBucket(), 'd', 'a')).rejects.toMatchObject(refusal);
  await expect(store.newBucket().checkConditionalWrites('d')).rejects.toMatchObject(refusal);
  expect(await store.newBucket().getText(ledgerOf('d'))).toBeNull();
});

it('probes again after a probe that failed', async () => {
  let judge = () => 501;
  const bucket = (await storeWith((...write) => judge(...write))).newBucket();
  await expect(note(bucket, 'd', 'a')).rejects.toThrow('does not implement');
  judge = honest;
  await note(bucket, 'd', 'b');
  expect(await noted(bucket, 'd')).toEqual(['b']);
});

it.concurrent.for([
  { status: 429, times: 3 },
  { status: 503, code: 'SlowDown', times: 3 },
  { status: 409, code: 'ConditionalRequestConflict', times: 1 },
])('takes HTTP $status for contention, in the probe and in the ledger', async (busy, { expect }) => {
  const dataset = uniqueName('t');
  // The SDK itself sends a throttled request three times.
  const left = { 'probe.txt': busy.times, 'ledger.json': busy.times };
  const relay = await s3Relay(({ path, headers }) =>
    headers['if-match'] && left[path.split('/').at(-1)]-- > 0 ? busy : undefined,
  );
  const bucket = relay.newBucket();
  for (const name of ['a', 'b']) await note(bucket, dataset, name);
  expect(await noted(bucket, dataset)).toEqual(['a', 'b']);
  expect(Object.values(left).every((count) => count < 0)).toBe(true);
});
