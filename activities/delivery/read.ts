import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { checkWhole } from '../../formats/check-whole.ts';
import { readDelivery, readingVersions } from '../../formats/read-delivery.ts';
import type { Delivery, PinnedPart } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { subjectOf } from '../../model/workflow/progress.ts';
import type { DeliveryRequest } from '../../model/workflow/requests.ts';
import { findReading, isWhole, storeReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import { readImportedReference } from '../../stores/bucket/reference.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';
import { mapLimited } from '../../util/async.ts';
import type { ActivityContext } from '../context.ts';
import { isWithdrawn } from '../../model/ledger/deliveries.ts';
import { readLedger, untilPruned } from '../../stores/bucket/ledger.ts';
import type { Month } from '../../model/calendar/month.ts';
import { piecesOf } from '../../model/ledger/pieces.ts';
import { cleanFile } from '../../stores/stores.ts';

interface Extracted {
  /** What the delivery is called while it is read. */
  subject: string;
  /** Only the parts whose record has no hash, so that the result does not grow with the delivery. */
  parts: PinnedPart[];
}

/**
 * Checks that each part is whole, and is what was delivered. Null if the delivery was withdrawn. In 0.1.0 its result was a
 * list of all parts, which running workflows may still hold.
 */
export async function extract(
  { dataset, delivery }: DeliveryRequest,
  { stores: { bucket, scratch }, rawFiles, signal, onProgress }: ActivityContext,
): Promise<Extracted | PinnedPart[] | null> {
  if (isWithdrawn(await readLedger(bucket, dataset), delivery)) return null;
  const { parts, read } = await readDeliveryRecord(bucket, dataset, delivery);
  return scratch.use(async (folder) => {
    const pinned: PinnedPart[] = [];
    for (const [index, part] of parts.entries()) {
      const path = join(folder, String(index));
      const pin = await rawFiles.fetch(part, path, {
        signal,
        onProgress: (done, total) => onProgress(index + done / total, parts.length),
      });
      await checkWhole({ name: part.name, path }, read, parts);
      await rawFiles.keep(pin, path);
      if (part.sha256 === undefined) pinned.push(pin);
    }
    return { subject: subjectOf(parts), parts: pinned };
  });
}

/** Reads the parts into clean Parquet, unless that very reading exists. Gives the reading's id. */
export async function transform(
  { dataset, delivery, period, parts: pinned }: DeliveryRequest & { parts: PinnedPart[] },
  context: ActivityContext,
): Promise<string> {
  const record = await readDeliveryRecord(context.stores.bucket, dataset, delivery);
  const parts = record.parts.map(
    (part) => pinned.find(({ key, name }) => key === part.key && name === part.name) ?? part,
  );
  // Only `backfill --only all` gives a period. It is how damaged clean files are mended, so it trusts none of them.
  return storedReading({ ...record, parts }, context, period !== undefined);
}

export async function storedReading(
  { id, dataset, parts, read: options }: Delivery,
  context: ActivityContext,
  isAfresh = false,
): Promise<string> {
  const { stores, rawFiles, limitHeavyWork, signal, onProgress } = context;
  const { bucket, scratch } = stores;
  const { months } = await untilPruned(bucket, dataset, context);
  const rowsBefore = (month: Month): Promise<string[]> =>
    mapLimited(
      piecesOf(months[month]).filter(({ delivery }) => delivery < id),
      8,
      ({ reading }) => cleanFile(stores, { dataset, month, reading }, signal),
    );
  const { table: imported } = await readImportedReference(bucket, dataset);
  const versions = await readingVersions(imported);
  const inputs = JSON.stringify([parts.map(({ name, sha256 }) => [name, sha256]), options, versions]);
  const reading = sha256Of(inputs).slice(0, 24);
  const existing = isAfresh ? null : await findReading(bucket, dataset, reading);
  if (existing && (await isWhole(bucket, dataset, existing))) {
    await Promise.all(parts.map(({ sha256 = '' }) => rawFiles.discard(sha256)));
    return reading;
  }
  const read = async (folder: string): Promise<void> => {
    const files = parts.map((part, index) => ({ part, name: part.name, path: join(folder, String(index)) }));
    const transfer = { signal, onProgress: () => onProgress(0, 0) };
    const fetched = await mapLimited(files, 1, ({ part, path }) => rawFiles.fetch(part, path, transfer));
    const work = join(folder, 'work');
    await mkdir(work);
    const { kind, report, rejectedByPart, ...output } = await readDelivery({
      parts: files,
      options,
      imported,
      rowsBefore,
      scratch: work,
      signal,
      onProgress,
    });
    const sources = fetched.map((part, at) => ({ ...part, rejected: rejectedByPart[at] ?? 0 }));
    const identity = { format: FORMAT_VERSION, reading, kind, ...versions, options, sources, report };
    await storeReading(bucket, dataset, identity, output, signal);
  };
  await limitHeavyWork(() => scratch.use(read));
  return reading;
}
