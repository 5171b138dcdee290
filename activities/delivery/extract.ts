import { join } from 'node:path';
import { checkWhole } from '../../formats/check-whole.ts';
import { subjectOf } from '../../model/exchange/progress.ts';
import type { DeliveryRequest } from '../../model/exchange/requests.ts';
import type { PinnedPart } from '../../model/records/delivery.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import type { ActivityContext } from '../context.ts';

interface Extracted {
  /** What the delivery is called while it is read. */
  subject: string;
  /** Only the parts whose record has no hash, so that the result does not grow with the delivery. */
  parts: PinnedPart[];
}

/** Checks that each part is whole, and is what was delivered. The histories of the first release hold all parts instead. */
export async function extract(
  { dataset, delivery }: DeliveryRequest,
  { stores: { bucket, scratch }, rawFiles, signal, onProgress }: ActivityContext,
): Promise<Extracted | PinnedPart[]> {
  const { parts, read } = await readDeliveryRecord(bucket, dataset, delivery);
  return scratch.use(async (folder) => {
    const pinned: PinnedPart[] = [];
    for (const [index, part] of parts.entries()) {
      const path = join(folder, String(index));
      const pin = await rawFiles.fetch(part, path, {
        signal,
        onProgress: (done, total) => onProgress(index + done / total, parts.length),
      });
      await checkWhole({ name: part.name, path }, read.limits);
      await rawFiles.keep(pin, path);
      if (part.sha256 === undefined) pinned.push(pin);
    }
    return { subject: subjectOf(parts), parts: pinned };
  });
}
