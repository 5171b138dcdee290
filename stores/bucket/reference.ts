import {
  type ImportedReference,
  NOTHING_IMPORTED,
  type StoredReference,
  storedReferenceSchema,
} from '../../model/network/reference.ts';
import { FORMAT_VERSION } from '../../model/records/format-version.ts';
import { sha256Of } from '../disk/hashing.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, updateDocument, writeDocument } from './documents.ts';
import { keys } from './keys.ts';

const NONE: StoredReference = { format: FORMAT_VERSION, version: 'none', table: NOTHING_IMPORTED };

export async function readImportedReference(bucket: Bucket, dataset: string): Promise<StoredReference> {
  return (await findDocument(bucket, keys.reference(dataset), storedReferenceSchema)) ?? NONE;
}

/** Makes a new version the current one. Every version is kept, because archived runs name theirs. */
export function updateImportedReference(
  bucket: Bucket,
  dataset: string,
  change: (table: ImportedReference) => ImportedReference,
): Promise<ImportedReference> {
  return updateDocument(bucket, keys.reference(dataset), storedReferenceSchema, NONE, async (current) => {
    current.table = change(current.table);
    current.version = sha256Of(JSON.stringify(current.table)).slice(0, 16);
    await writeDocument(bucket, keys.referenceVersion(dataset, current.version), current);
    return current.table;
  });
}
