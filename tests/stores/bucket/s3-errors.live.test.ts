import { expect, it } from 'vitest';
import { diagnose } from '../../../stores/bucket/s3-errors.ts';
import { ownEnv, storesOf, uniqueName } from '../../support/live.ts';
import { s3Relay } from '../../support/s3-relay.ts';

const IN_IRELAND = { 'x-amz-bucket-region': 'eu-west-1' };

/** The first two send a HEAD. */
const REQUESTS = [
  (bucket) => bucket.ensure(),
  (bucket) => bucket.head('d/a'),
  (bucket) => bucket.getText('d/a'),
  (bucket) => bucket.hash('d/a'),
  (bucket) => bucket.putText('d/a', 'text', null),
];

async function expectAllToFail(bucket, cause, requests = REQUESTS) {
  for (const request of requests)
    await expect(request(bucket)).rejects.toMatchObject({ message: expect.stringMatching(cause), retryForMs: 0 });
}

it.each([
  ['PermanentRedirect', 301, /Set AWS_REGION=eu-west-1\.$/, { headers: IN_IRELAND }],
  ['AuthorizationHeaderMalformed', 400, /Set AWS_REGION=eu-west-1\.$/, { detail: '<Region>eu-west-1</Region>' }],
  // AWS names the region in other refusals too.
  ['ExpiredToken', 400, /session token has expired/, { headers: IN_IRELAND }],
  ['ExpiredToken', 403, /session token has expired/, {}],
  ['InvalidToken', 400, /AWS_SESSION_TOKEN/, {}],
  ['RequestTimeTooSkewed', 403, /clock/, {}],
  ['AccessDenied', 403, /access is denied\. Check/, { headers: IN_IRELAND }],
])('names the cause of %s (%i), whichever request comes first', async (code, status, cause, rest) => {
  const relay = await s3Relay(() => ({ status, code, ...rest }));
  await expectAllToFail(relay.newBucket(), cause);
});

it.each(['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY'])('names %s when the real store refuses it', async (name) => {
  await expectAllToFail(storesOf({ ...ownEnv, [name]: 'hunter2' }).bucket, new RegExp(`^(?!.*hunter2).*Check ${name}`));
});

it('does not take a missing bucket for a missing object', async () => {
  const { bucket } = storesOf({ ...ownEnv, FLIGHTGRAPH_BUCKET: uniqueName('absent') });
  await expectAllToFail(bucket, /bucket does not exist/, [(absent) => absent.getText('d/a')]);
});

it('tells one object that may not be read from bad credentials', async () => {
  const relay = await s3Relay(({ path }) => (path.endsWith('/a') ? { status: 403, code: 'AccessDenied' } : undefined));
  expect(await relay.newBucket().hash('d/a')).toBe('denied');
});

it.each([
  [{ status: 502, body: '<html><body>Bad gateway<hr></body></html>' }, /it answered HTTP 502\.$/],
  [{ status: 500, code: 'InternalError' }, /it answered HTTP 500 \(InternalError: No\)\.$/],
])('leaves %j to be retried', async (answer, cause) => {
  await expect((await s3Relay(() => answer)).newBucket().getText('d/a')).rejects.toMatchObject({
    message: expect.stringMatching(cause),
    retryForMs: Number.MAX_SAFE_INTEGER,
  });
});

it('leaves an expired token to be retried if the SDK can renew it', () => {
  expect(diagnose({ Code: 'ExpiredToken' }, 'd/a', { bucket: 'b' }).isLasting).toBe(false);
});
