import { expect, it } from 'vitest';
import * as z from 'zod';
import { findDocument, updateDocument } from '../../stores/bucket/documents.ts';
import { mapLimited } from '../../util/async.ts';
import { ownEnv, storesOf, uniqueName } from '../support/live.ts';

it('loses no update of a document that many writers change at once', async () => {
  const [key, writers] = [`${uniqueName('t')}/state/ledger.json`, Array.from({ length: 24 }, (_, index) => index)];
  const schema = z.looseObject({});
  const add = (writer) => (document) => void (document.seen[writer] = true);
  await Promise.all(
    writers.map((writer) =>
      updateDocument(storesOf().bucket, key, schema, () => ({ format: 1, seen: {} }), add(writer)),
    ),
  );
  expect(Object.keys((await findDocument(storesOf().bucket, key, schema)).seen)).toHaveLength(24);
});

it('lists past the first page of 1,000 keys', async () => {
  const [{ bucket }, prefix] = [storesOf(), `${uniqueName('t')}/`];
  const names = Array.from({ length: 1010 }, (_, index) => `${prefix}${index % 7}/${index}`);
  await mapLimited(names, 16, (name) => bucket.putText(name, 'x'));
  expect((await bucket.list(prefix)).map(({ key }) => key).sort()).toEqual(names.sort());
});

it('names wrong credentials without showing them', async () => {
  const { bucket, graph } = storesOf({ ...ownEnv, AWS_SECRET_ACCESS_KEY: 'hunter2', NEO4J_PASSWORD: 'hunter2' });
  await expect(bucket.list('x')).rejects.toThrow(/^(?!.*hunter2).*access is denied.*AWS_/);
  await expect(graph.read('RETURN 1')).rejects.toThrow(/^(?!.*hunter2).*refused the login.*NEO4J_PASSWORD/);
});
