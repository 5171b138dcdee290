// Which objects of a listing belong together by their names. Each is a delivery by itself, but for the parts that Spark writes.
import * as z from 'zod';
import { compareText, counted } from '../../util/words.ts';
import { stampOf, timeOf } from '../calendar/time.ts';
import type { Delivery, Part } from '../records/delivery.ts';
import { folderOf, type Markings } from './export-folders.ts';
import { versionedSchema } from '../schema.ts';
import type { InputError } from '../errors.ts';

export interface ListedObject {
  key: string;
  etag: string;
  size: number;
  modified: Date;
}

/** The objects of one delivery. `key` is that of its one object, or of the folder of its parts. */
export interface Arrival<Listed = ListedObject> {
  key: string;
  objects: Listed[];
}

/** The parts of a job that has not ended are `unfinished`. */
export type Arrivals<Listed = ListedObject> = Record<'ready' | 'unfinished', Arrival<Listed>[]> & {
  /** One for each table that has wanted objects. */
  refusals: InputError[];
};

const SPARK_PART = /(^|\/)part-([mr]-)?\d{5}(?!\d)[^/]*$/;
const LAST_PARTITION = /(?<=^|\/)[^/=]+=[^/]*\/$/;

export function isSparkPart(key: string): boolean {
  return SPARK_PART.test(key);
}

/** Spark deals a job's rows out in turn, so its parts can look very much alike. Their names differ only in the part's number. */
export function areOfOneJob(a: string, b: string): boolean {
  const jobOf = (name: string): string => name.replace(/(?<=(^|\/)part-([mr]-)?)\d{5}/, '');
  return a !== b && isSparkPart(a) && jobOf(a) === jobOf(b);
}

/** Sorts the wanted objects into deliveries. A job's parts lie beside its `_SUCCESS`, or below it in `name=value` folders. */
export function arrivalsIn<Listed extends ListedObject>(
  listing: readonly Listed[],
  isWanted: (key: string) => boolean,
  { dead, committed, tables }: Markings,
): Arrivals<Listed> {
  const ended = new Map<string, Date>();
  for (const { key, modified } of listing) if (/(^|\/)_SUCCESS$/.test(key)) ended.set(folderOf(key), modified);
  // A job that adds to a folder leaves the marker of the job before it in place.
  const busy = new Set(
    listing.flatMap(({ key, modified }) => {
      const folder = /^(.*?\/|)(_temporary|__magic[^/]*)\//s.exec(key)?.[1];
      return folder !== undefined && modified > (ended.get(folder) ?? modified) ? [folder] : [];
    }),
  );
  const singles: Arrival<Listed>[] = [];
  const jobs = new Map<string, Arrival<Listed>>();
  const refusals = new Set<InputError>();
  for (const object of listing.filter(({ key }) => isWanted(key) && !dead.has(key))) {
    const table = tables.find(({ path }) => object.key.startsWith(path));
    if (table) {
      refusals.add(table.refusal);
      continue;
    }
    if (!isSparkPart(object.key)) {
      singles.push({ key: object.key, objects: [object] });
      continue;
    }
    let folder = folderOf(object.key);
    while (!ended.has(folder) && LAST_PARTITION.test(folder)) folder = folder.replace(LAST_PARTITION, '');
    const job = jobs.get(folder) ?? { key: folder, objects: [] };
    jobs.set(folder, job);
    job.objects.push(object);
  }
  const hasEnded = ({ key, objects }: Arrival): boolean =>
    (ended.has(key) && !busy.has(key)) || objects.every((object) => committed.has(object.key));
  return {
    ready: [...singles, ...[...jobs.values()].filter(hasEnded)],
    unfinished: [...jobs.values()].filter((job) => !hasEnded(job)),
    refusals: [...refusals],
  };
}

/** An object that is deleted changes nothing: what was delivered stays. */
export function mayHaveChanged(index: ObjectIndex, { objects }: Arrival): boolean {
  return objects.some(({ key, etag }) => index.objects[key]?.etag !== etag);
}

/** When it counts as delivered: when its last object was written, and in any case after its earlier versions. */
export function stampOfArrival(index: ObjectIndex, { key: own, objects }: Arrival): string {
  return objects
    .flatMap(({ key, modified }) => [key, own].map((each) => stampOfObject(modified, index.objects[each])))
    .reduce((latest, stamp) => (stamp > latest ? stamp : latest));
}

/**
 * The end of a delivery's id, from a hash. S3's times are whole seconds, and a check may compare a month with the one
 * before. So it begins with the month in the file's name, by which the files of one second then sort.
 */
export function idEnding(name: string, hash: string, length: number): string {
  const [, year = 1900, month = 0] = /(?<!\d)((?:19|20)\d\d)\D{0,7}(1[0-2]|0?[1-9])/.exec(name) ?? [];
  const place = (Number(year) - 1900) * 12 + Number(month);
  return (place.toString(16).padStart(3, '0') + hash).slice(0, length);
}

/** Each with a text that sorts as it does. */
export function oldestFirst<Each extends Arrival>(index: ObjectIndex, arrivals: Each[]): (Each & { order: string })[] {
  return arrivals
    .map((arrival) => ({ ...arrival, order: `${stampOfArrival(index, arrival)} ${arrival.key}` }))
    .sort((a, b) => compareText(a.order, b.order));
}

/** What tells this version from every other. */
export function versionOf({ objects }: Arrival): string {
  return objects.map(({ key, etag }) => `${key}\n${etag}`).join('\n');
}

/** Notes that the objects are in a delivery, as these parts. A folder is entered too, since its next parts have other names. */
export function enterArrival(index: ObjectIndex, arrival: Arrival, parts: readonly Part[], delivery: string): void {
  enterObject(index, arrival.key, { etag: '', sha256: null, delivery });
  for (const [at, { key, etag }] of arrival.objects.entries()) {
    enterObject(index, key, { etag, sha256: parts[at]?.sha256 ?? null, delivery });
  }
}

/** Notes that the objects hold what they held, as when they were written again or restored from a backup. */
export function enterEtags(index: ObjectIndex, { objects }: Arrival): void {
  for (const { key, etag } of objects) Object.assign(index.objects[key] ?? {}, { etag });
}

export function unfinishedNotice(folder: string, { objects }: Arrival): string {
  return `${folder} has ${counted(objects.length, 'part')} of a job that has not ended. They are taken once the job has written _SUCCESS there. If it writes none, add an empty file of that name.`;
}

// Which objects in raw/ are news. An object is known by its content: a restored copy has another ETag and another time.

const knownObjectSchema = z.object({
  /** While the object has this ETag, it need not be read to tell that it is unchanged. */
  etag: z.string(),
  /** Null for an object that could never be read. */
  sha256: z.string().nullable(),
  delivery: z.string(),
});

export const objectIndexSchema = versionedSchema.extend({
  objects: z.record(z.string(), knownObjectSchema.optional()),
});

/** What a key held when it was last delivered. */
type KnownObject = z.infer<typeof knownObjectSchema>;

/** Every key that was delivered from raw/, or from one bucket of a source. That of raw/ can be made again from the records. */
export type ObjectIndex = z.infer<typeof objectIndexSchema>;

/** When an object counts as delivered: when it was written, and in any case after what its key held before. */
function stampOfObject(modified: Date, before: KnownObject | undefined): string {
  return stampOf(Math.max(modified.getTime(), before ? timeOf(before.delivery).getTime() + 1 : 0));
}

/** Two backfills can index at once, so an entry never goes back to an earlier delivery. */
export function enterObject(index: ObjectIndex, key: string, object: KnownObject): void {
  if ((index.objects[key]?.delivery ?? '') <= object.delivery) index.objects[key] = object;
}

/** Whether a later delivery has taken the key of this one's file, which is then gone. */
export function isOverwritten({ objects }: ObjectIndex, { id, parts }: Delivery): boolean {
  return parts.some(({ key }) => (objects[key]?.delivery ?? '') > id);
}
