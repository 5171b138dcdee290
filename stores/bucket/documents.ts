import * as z from 'zod';
import { FlightgraphError } from '../../model/errors.ts';
import { assertKnownFormat, checkStored, parseStored, type Versioned } from '../../model/schema.ts';
import type { Bucket } from './bucket.ts';
import { CONTENDED, untilUncontended } from './conditional-writes.ts';

function parse<T extends Versioned>(schema: z.ZodType<T>, text: string, url: string): T {
  const document = parseStored(text, url);
  // The version comes first, since a newer format may well not fit the schema.
  assertKnownFormat((document as Partial<Versioned> | null)?.format, url);
  return checkStored(schema, document, url);
}

function serialize(document: Versioned): string {
  return `${JSON.stringify(document)}\n`;
}

/** A stored JSON document, or null. One that is damaged, or of a newer format, is refused. */
export async function findDocument<T extends Versioned>(
  bucket: Bucket,
  key: string,
  schema: z.ZodType<T>,
): Promise<T | null> {
  const found = await bucket.getText(key);
  return found && parse(schema, found.text, bucket.url(key));
}

export async function readDocument<T extends Versioned>(bucket: Bucket, key: string, schema: z.ZodType<T>): Promise<T> {
  const document = await findDocument(bucket, key, schema);
  if (!document)
    throw new FlightgraphError(
      `${bucket.url(key)} is missing. Restore it from a backup, or deliver the file again.`,
      'damaged',
      { location: bucket.url(key) },
    );
  return document;
}

export async function writeDocument(bucket: Bucket, key: string, document: Versioned): Promise<void> {
  await bucket.putText(key, serialize(document));
}

/**
 * Changes a document in place, without losing a change that another process makes at the same time. `change` can run
 * more than once, even on its own result, so it must be idempotent.
 */
export function updateDocument<T extends Versioned, R>(
  bucket: Bucket,
  key: string,
  schema: z.ZodType<T>,
  initial: () => T | Promise<T>,
  change: (document: T) => R | Promise<R>,
): Promise<R> {
  return untilUncontended<R>(bucket.url(key), async () => {
    const found = await bucket.getText(key);
    const document = found ? parse(schema, found.text, bucket.url(key)) : structuredClone(await initial());
    const before = serialize(document);
    const result = await change(document);
    const after = serialize(document);
    if (after === before) return result;
    return (await bucket.putText(key, after, found?.etag ?? null)) ? result : CONTENDED;
  });
}
