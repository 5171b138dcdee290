import {
  type ImportedReference,
  NOTHING_IMPORTED,
  type StoredReference,
  storedReferenceSchema,
} from '../../model/network/reference.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { sha256Of } from '../disk/hashing.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, updateDocument, writeDocument } from './documents.ts';
import { keys } from './keys.ts';

/** Lists under the version that a run names them by. */
export function versioned(table: ImportedReference): StoredReference {
  const version = table === NOTHING_IMPORTED ? 'none' : sha256Of(JSON.stringify(table)).slice(0, 16);
  return { format: FORMAT_VERSION, version, table };
}

export async function readImportedReference(bucket: Bucket, dataset: string): Promise<StoredReference> {
  return (await findDocument(bucket, keys.reference(dataset), storedReferenceSchema)) ?? versioned(NOTHING_IMPORTED);
}

/** Makes a new version the current one. Every version is kept, because archived runs name theirs. */
export function updateImportedReference(
  bucket: Bucket,
  dataset: string,
  change: (table: ImportedReference) => ImportedReference,
): Promise<ImportedReference> {
  return updateDocument(
    bucket,
    keys.reference(dataset),
    storedReferenceSchema,
    () => versioned(NOTHING_IMPORTED),
    async (current) => {
      Object.assign(current, versioned(change(current.table)));
      await writeDocument(bucket, keys.referenceVersion(dataset, current.version), current);
      return current.table;
    },
  );
}
