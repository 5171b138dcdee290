import { setTimeout as sleep } from 'node:timers/promises';
import { FlightgraphError } from '../../model/errors.ts';
import { assertKnownFormat, type Versioned } from '../../model/records/format-version.ts';
import type { Bucket } from './bucket.ts';

const UPDATE_ATTEMPTS = 60;

function parse(text: string, url: string): Versioned {
  let document: Partial<Versioned> | null;
  try {
    document = JSON.parse(text) as Partial<Versioned> | null;
  } catch {
    throw new FlightgraphError(`${url} is damaged: it is not JSON. Restore it from a backup.`);
  }
  assertKnownFormat(document?.format, url);
  return document as Versioned;
}

function serialize(document: Versioned): string {
  return `${JSON.stringify(document)}\n`;
}

/** A stored JSON document, or null. One of a newer format is refused. */
export async function findDocument<T extends Versioned>(bucket: Bucket, key: string): Promise<T | null> {
  const found = await bucket.getText(key);
  return found && (parse(found.text, bucket.url(key)) as T);
}

export async function readDocument<T extends Versioned>(bucket: Bucket, key: string): Promise<T> {
  const document = await findDocument<T>(bucket, key);
  if (!document)
    throw new FlightgraphError(`${bucket.url(key)} is missing. Restore it from a backup, or deliver the file again.`);
  return document;
}

export async function writeDocument(bucket: Bucket, key: string, document: Versioned): Promise<void> {
  await bucket.putText(key, serialize(document));
}

/**
 * Changes a document in place, without losing a change that another process makes at the same time. `change` can run
 * more than once, even on its own result, so it must be idempotent.
 */
export async function updateDocument<T extends Versioned, R>(
  bucket: Bucket,
  key: string,
  initial: T,
  change: (document: T) => R | Promise<R>,
): Promise<R> {
  for (let attempt = 1; attempt <= UPDATE_ATTEMPTS; attempt++) {
    const found = await bucket.getText(key);
    const document = found ? (parse(found.text, bucket.url(key)) as T) : structuredClone(initial);
    const before = serialize(document);
    const result = await change(document);
    const after = serialize(document);
    if (after === before || (await bucket.putText(key, after, found?.etag ?? null))) return result;
    await sleep(Math.random() * Math.min(20 * attempt, 500));
  }
  throw new Error(`${bucket.url(key)} kept changing during ${UPDATE_ATTEMPTS} attempts to update it.`);
}
