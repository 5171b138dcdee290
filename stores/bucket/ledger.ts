import { setTimeout as sleep } from 'node:timers/promises';
import { stampOf, timeOf } from '../../model/calendar/time.ts';
import { latestStamp } from '../../model/ledger/entries.ts';
import { emptyLedger, type Ledger, ledgerSchema } from '../../model/ledger/ledger.ts';
import type { Bucket, Transfer } from './bucket.ts';
import { findDocument, updateDocument } from './documents.ts';
import { keys } from './keys.ts';
import { readImportedReference } from './reference.ts';
import { FlightgraphError } from '../../model/errors.ts';

export async function readLedger(bucket: Bucket, dataset: string): Promise<Ledger> {
  return (
    (await findDocument(bucket, keys.ledger(dataset), ledgerSchema).catch(withRemedy)) ?? firstLedger(bucket, dataset)
  );
}

export function updateLedger<R>(bucket: Bucket, dataset: string, change: (ledger: Ledger) => R): Promise<R> {
  return updateDocument(bucket, keys.ledger(dataset), ledgerSchema, () => firstLedger(bucket, dataset), change).catch(
    withRemedy,
  );
}

const REMEDY = 'If you have none, `flightgraph restore` rebuilds it.';

/** Whether an error says that a ledger is damaged or lost. */
export function isOfBadLedger(error: unknown): error is FlightgraphError {
  return (
    error instanceof FlightgraphError &&
    error.code === 'damaged' &&
    String(error.facts.location).endsWith(keys.ledger(''))
  );
}

function withRemedy(error: unknown): never {
  if (isOfBadLedger(error) && !error.message.endsWith(REMEDY)) error.message += ` ${REMEDY}`;
  throw error;
}

/** A new dataset needs no migration, unless an earlier release imported a list into it before it had any file. */
async function firstLedger(bucket: Bucket, dataset: string): Promise<Ledger> {
  // Beginning anew would let the next piece replace its month. The second look is for a ledger that was made meanwhile.
  if ((await bucket.list(keys.readings(dataset), 1)).length > 0 && !(await bucket.getText(keys.ledger(dataset)))) {
    const location = bucket.url(keys.ledger(dataset));
    throw new FlightgraphError(`${location} is missing. Restore it from a backup. ${REMEDY}`, 'damaged', { location });
  }
  const { stations } = (await readImportedReference(bucket, dataset)).table;
  return { ...emptyLedger(dataset), ...(stations.length > 0 && { migrations: [] }) };
}

/** The ledger, once no files are being deleted. */
export async function untilPruned(bucket: Bucket, dataset: string, { signal, onProgress }: Transfer): Promise<Ledger> {
  for (;;) {
    const ledger = await readLedger(bucket, dataset);
    if ((ledger.pruning?.until ?? 0) < Date.now()) return ledger;
    onProgress?.(0, 0);
    await sleep(500, undefined, { signal });
  }
}

/** The present moment, or the first one after the ledger's latest decision if this machine's clock is behind. */
export function nextStamp(ledger: Ledger): string {
  const latest = latestStamp(ledger);
  return stampOf(Math.max(Date.now(), latest === undefined ? 0 : timeOf(latest).getTime() + 1));
}
