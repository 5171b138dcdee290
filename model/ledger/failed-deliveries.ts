// When a good delivery takes the place of one that failed. A name alone proves nothing: BTS's form gives all files one name.
import { listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { datasetFlag } from '../dataset.ts';
import { deliveryWorkflowId } from '../exchange/workflow-ids.ts';
import type { Delivery, Part, ReadingManifest } from '../records/delivery.ts';
import { namesMonth } from './file-names.ts';
import type { Ledger } from './ledger.ts';

export interface FailedDelivery {
  delivery: Delivery;
  /** Empty if it failed before its months were known. */
  months: Month[];
  /** Its parts that are the first bytes of the new file of the same name, as a download that broke off is. */
  cutShort: Part[];
}

/** The ids of the earlier failed deliveries whose files are all named again by this one. */
export function failedNamesakes({ deliveries }: Ledger, { id, parts }: Delivery): string[] {
  const names = new Set(parts.map(({ name }) => name));
  return Object.entries(deliveries)
    .filter(([other, open]) => other < id && open?.failure && open.files.every((file) => names.has(file)))
    .map(([other]) => other);
}

/** Whether a reading is known to hold all that a failed delivery of the same names was meant to. */
export function isMendedBy({ delivery, months: known, cutShort }: FailedDelivery, reading: ReadingManifest): boolean {
  const months = reading.months.filter(({ stray }) => !stray).map(({ month }) => month);
  const meant = delivery.read.month === undefined ? known : [delivery.read.month];
  if (meant.length > 0) return meant.every((month) => months.includes(month));
  const hashes = new Set(reading.sources.map(({ sha256 }) => sha256));
  return delivery.parts.every(
    (part) =>
      hashes.has(part.sha256 ?? '') || cutShort.includes(part) || months.some((month) => namesMonth(part.name, month)),
  );
}

export function stillFailedNotice({ delivery: { id, dataset, parts } }: FailedDelivery): string {
  const files = listSome(
    parts.map(({ name }) => name),
    3,
  );
  return `An earlier ${files} failed and may be of another month, so \`status\` still lists it. If you no longer need it, run \`flightgraph remove ${deliveryWorkflowId(dataset, id)}${datasetFlag(dataset)}\`.`;
}
