import { join } from 'node:path';
import { checkWhole } from '../../formats/check-whole.ts';
import type { DeliveryRequest } from '../../model/exchange/requests.ts';
import type { PinnedPart } from '../../model/records/delivery.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import type { ActivityContext } from '../context.ts';

/** Pins each part by ETag, size and SHA-256, and checks that it is whole. */
export async function extract(
  { dataset, delivery }: DeliveryRequest,
  { stores: { bucket, scratch }, rawFiles, signal, onProgress }: ActivityContext,
): Promise<PinnedPart[]> {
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
      pinned.push(pin);
    }
    return pinned;
  });
}
