// A month's files in raw/ against the record of their delivery.
import type { Month } from '../../model/calendar/month.ts';
import { readOr } from '../../model/errors.ts';
import { isOverwritten, type ObjectIndex } from '../../model/ledger/arrivals.ts';
import type { DeliveredMonth } from '../../model/ledger/ledger.ts';
import { type Finding, load, loadPieces, type Mend, upload } from '../../model/verification/finding.ts';
import { readReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import { isUpload } from '../../stores/bucket/keys.ts';
import { type BucketContext, type Fault, faultOf } from './context.ts';

/** What the months of one verification share. A file of many months is read once. */
export interface RawFolder {
  index: ObjectIndex;
  faults: Map<string, Fault | null>;
}

interface RawResult {
  findings: Finding[];
  wasIngested: boolean;
  /** What has to be done before the clean files can be made again from raw/. */
  deliverFirst: Mend;
}

export async function verifyRaw(
  context: BucketContext,
  { index, faults }: RawFolder,
  month: Month,
  accepted: DeliveredMonth,
  isPiece: boolean,
): Promise<RawResult> {
  const { bucket, dataset } = context;
  const findings: Finding[] = [];
  const found = (problem: string, mend: Mend): unknown => findings.push({ month, check: 'raw', problem, mend });
  const reading = await readOr(readReading(bucket, dataset, accepted.reading), () => null);
  // Delivering all of a file again would undo what has happened to its other months since.
  const only = reading?.months.length === 1 ? {} : { month };
  const delivery = await readOr(readDeliveryRecord(bucket, dataset, accepted.delivery), (problem) =>
    found(problem, upload(accepted.files, { ...reading?.options, ...only }, isPiece)),
  );
  if (!delivery) return { findings, wasIngested: false, deliverFirst: [] };

  const deliverAgain = upload(accepted.files, { ...delivery.read, ...only }, isPiece);
  if (isOverwritten(index, delivery)) {
    return { findings, wasIngested: false, deliverFirst: deliverAgain };
  }
  for (const { key, name, sha256 } of delivery.parts.filter((part) => accepted.files.includes(part.name))) {
    const expected = sha256 ?? reading?.sources.find((source) => source.name === name)?.sha256;
    const id = `${key} ${expected ?? ''}`;
    if (!faults.has(id)) {
      context.onProgress({ subject: month, stage: 'verify raw/', done: 0, total: 0 });
      faults.set(id, await faultOf(context, key, expected));
    }
    const fault = faults.get(id);
    if (fault === 'has changed' && !isUpload(key)) {
      found(
        `${bucket.url(key)} has been overwritten, and no backfill has read its new content.`,
        isPiece ? loadPieces(month) : load(month),
      );
    } else if (fault) {
      found(`${bucket.url(key)} ${fault}. Restore it, or deliver your own copy of the file.`, deliverAgain);
    }
  }
  const wasIngested = delivery.load && delivery.parts.every(({ key }) => isUpload(key));
  return { findings, wasIngested, deliverFirst: [] };
}
