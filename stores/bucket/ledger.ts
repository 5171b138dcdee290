import { stampOf, timeOf } from '../../model/calendar/time.ts';
import { latestStamp } from '../../model/ledger/entries.ts';
import { emptyLedger, type Ledger, ledgerSchema } from '../../model/ledger/ledger.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, updateDocument } from './documents.ts';
import { keys } from './keys.ts';
import { readImportedReference } from './reference.ts';

export async function readLedger(bucket: Bucket, dataset: string): Promise<Ledger> {
  return (await findDocument(bucket, keys.ledger(dataset), ledgerSchema)) ?? firstLedger(bucket, dataset);
}

export function updateLedger<R>(bucket: Bucket, dataset: string, change: (ledger: Ledger) => R): Promise<R> {
  return updateDocument(bucket, keys.ledger(dataset), ledgerSchema, () => firstLedger(bucket, dataset), change);
}

/** A new dataset needs no migration, unless an earlier release imported a list into it before it had any file. */
async function firstLedger(bucket: Bucket, dataset: string): Promise<Ledger> {
  const { stations } = (await readImportedReference(bucket, dataset)).table;
  return { ...emptyLedger(dataset), ...(stations.length > 0 && { migrations: [] }) };
}

/** The present moment, or the first one after the ledger's latest decision if this machine's clock is behind. */
export function nextStamp(ledger: Ledger): string {
  const latest = latestStamp(ledger);
  return stampOf(Math.max(Date.now(), latest === undefined ? 0 : timeOf(latest).getTime() + 1));
}
