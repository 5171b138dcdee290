// Makes one delivery of the files that a backfill has found one by one, where their rows show them to be parts.
import { EmptyFileError } from '../../formats/refusals.ts';
import { monthInName } from '../../formats/tables/file-names.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { withdrawDelivery } from '../../model/ledger/deliveries.ts';
import { areNumberedAlike } from '../../model/ledger/export-folders.ts';
import type { Ledger } from '../../model/ledger/ledger.ts';
import { type Candidate, exportsAmong } from '../../model/ledger/parts.ts';
import { piecesOf } from '../../model/ledger/pieces.ts';
import type { Delivery } from '../../model/records/delivery.ts';
import { subjectOf } from '../../model/workflow/progress.ts';
import type { Scope } from '../../model/workflow/requests.ts';
import type { Bucket } from '../../stores/bucket/bucket.ts';
import { readReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord, wasFoundByBackfill } from '../../stores/bucket/deliveries.ts';
import { writeDocument } from '../../stores/bucket/documents.ts';
import { isDownload, keys } from '../../stores/bucket/keys.ts';
import { readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { areInRaw } from '../../stores/bucket/raw-objects.ts';
import { mapLimited } from '../../util/async.ts';
import { counted } from '../../util/words.ts';
import type { ActivityContext } from '../context.ts';
import { compareReadings } from './accept.ts';
import { storedReading } from './read.ts';

interface Suspect {
  delivery: Delivery;
  /** It stands for one file of an accepted export, another file of which has been overwritten. */
  isEarlier?: boolean;
}

/** The deliveries that may be parts, newest first. Files that are each named for another month are spared the look. */
export async function suspectedParts(bucket: Bucket, ledger: Ledger, unread: readonly string[]): Promise<Suspect[]> {
  const recordsOf = (ids: string[]): Promise<Delivery[]> =>
    mapLimited(ids.filter(wasFoundByBackfill).sort().reverse(), 8, (id) =>
      readDeliveryRecord(bucket, ledger.dataset, id),
    );
  const fresh = (await recordsOf(unread.filter((id) => ledger.deliveries[id]))).filter(
    ({ append, parts }) => !append && parts.every(({ key, sha256 }) => sha256 && !isDownload(key)),
  );
  const names = new Set(fresh.flatMap(({ parts }) => parts.map(({ name }) => name)));
  const overwritten = Object.values(ledger.months)
    .flatMap(piecesOf)
    .filter(({ appended, files }) => !appended && files.length > 1 && files.some((name) => names.has(name)));
  const earlier = (await recordsOf([...new Set(overwritten.map(({ delivery }) => delivery))])).flatMap((record) =>
    (record.joined ? record.parts : [])
      .filter(({ name }) => !names.has(name))
      .map((part) => ({ delivery: { ...record, parts: [part] }, isEarlier: true })),
  );
  const all = [...fresh.map((delivery) => ({ delivery })), ...earlier];
  const months = new Set(all.flatMap(({ delivery }) => monthInName(delivery.parts[0]?.name ?? '') ?? []));
  return all.length < 2 || months.size === all.length ? [] : all;
}

/** Gives the deliveries that are then left to be read. The newest part's delivery takes in the others. */
export async function joinParts(
  { dataset, deliveries }: Scope & { deliveries: string[] },
  context: ActivityContext,
): Promise<{ unread: string[]; notices: string[] }> {
  const { bucket } = context.stores;
  const suspects = await suspectedParts(bucket, await readLedger(bucket, dataset), deliveries);
  const [files, empty]: [(Suspect & Candidate)[], Suspect[]] = [[], []];
  for (const [done, suspect] of suspects.entries()) {
    const onProgress = (): void => context.onProgress(done, suspects.length);
    onProgress();
    try {
      const id = await storedReading(suspect.delivery, { ...context, onProgress });
      const reading = await readReading(bucket, dataset, id);
      if (suspect.isEarlier && !(await areInRaw(bucket, reading.sources))) continue;
      // Only what is compared is kept, since there can be hundreds.
      const { kind, months } = reading;
      files.push({ ...suspect, name: subjectOf(reading.sources), reading: { reading: id, kind, months } });
    } catch (error) {
      // A file that cannot be read fails in its own workflow, where an operator sees it.
      if (!(error instanceof FlightgraphError)) throw error;
      if (error instanceof EmptyFileError && !suspect.isEarlier) empty.push(suspect);
    }
  }
  const exports = await exportsAmong(files, (month, others, own) => {
    context.onProgress(suspects.length, suspects.length);
    const earlier = others.map(({ reading }) => reading.reading);
    return compareReadings(dataset, month, earlier, own.reading, context);
  });

  const taken = new Set(suspects.flatMap(({ delivery, isEarlier }) => (isEarlier ? [] : (delivery.joined ?? []))));
  const notices: string[] = [];
  for (const { parts: found, doubt } of exports) {
    const isBeside = ({ delivery: { id, parts } }: Suspect): boolean =>
      !taken.has(id) && found.some(({ name }) => areNumberedAlike(name, parts[0]?.name ?? ''));
    const members = suspects.filter(
      (each) => found.some(({ delivery }) => delivery === each.delivery) || (empty.includes(each) && isBeside(each)),
    );
    const [newest, ...others] = members.filter(({ delivery, isEarlier }) => isEarlier ?? !taken.has(delivery.id));
    if (!newest || others.length === 0) continue;
    const joined = [
      ...(newest.delivery.joined ?? []),
      ...others.flatMap(({ delivery, isEarlier }) => (isEarlier ? [] : [delivery.id])),
    ];
    const parts = [newest, ...others].reverse().flatMap(({ delivery }) => delivery.parts);
    const { alone = { parts: newest.delivery.parts, origin: newest.delivery.origin } } = newest.delivery;
    const record: Delivery = { ...newest.delivery, parts, joined, alone, doubt, origin: undefined };
    await writeDocument(bucket, keys.delivery(dataset, record.id), record);
    for (const id of joined) taken.add(id);
    await updateLedger(bucket, dataset, (ledger) => {
      Object.assign(ledger.deliveries[record.id] ?? {}, { files: parts.map(({ name }) => name) });
    });
    if (!doubt)
      notices.push(
        `${subjectOf(parts)}: the rows show these ${counted(parts.length, 'file')} to be parts, so they are one delivery.`,
      );
  }
  const unread = await updateLedger(bucket, dataset, (ledger) => {
    for (const id of taken) if (ledger.deliveries[id]) withdrawDelivery(ledger, id);
    return deliveries.filter((id) => !taken.has(id));
  });
  return { unread, notices };
}
