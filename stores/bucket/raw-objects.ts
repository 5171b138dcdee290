// The objects that other programs put into raw/. Each becomes a delivery when its content is new at its key.
import { messageOf } from '../../model/errors.ts';
import {
  type Arrival,
  type Arrivals,
  arrivalsIn,
  enterArrival,
  enterEtags,
  enterObject,
  idEnding,
  isOverwritten,
  mayHaveChanged,
  type ObjectIndex,
  objectIndexSchema,
  oldestFirst,
  stampOfArrival,
  unfinishedNotice,
  versionOf,
} from '../../model/ledger/arrivals.ts';
import { openDelivery } from '../../model/ledger/deliveries.ts';
import { enterFailure } from '../../model/ledger/entries.ts';
import { readMarkings } from '../../model/ledger/export-folders.ts';
import { type Delivery, deliverySchema, type PinnedPart } from '../../model/records/delivery.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { mapLimited } from '../../util/async.ts';
import { sha256Of } from '../disk/hashing.ts';
import { type Bucket, isSameEtag, type ObjectInfo, type Transfer } from './bucket.ts';
import { isFromSource, readDeliveryRecord } from './deliveries.ts';
import { findDocument, readDocument, updateDocument, writeDocument } from './documents.ts';
import { isData, isDownload, isUpload, keys } from './keys.ts';
import { readLedger, updateLedger } from './ledger.ts';

const AT_ONCE = 8;

interface Scan {
  index: ObjectIndex;
  /** Oldest first. */
  fresh: Arrival<ObjectInfo>[];
  /** Sentences on the parts that have to wait. */
  notices: string[];
  /** Sentences on the folders that cannot be read. */
  refusals: string[];
}

/** The names of the objects that a backfill with these flags would read. Nothing is written. */
export async function findNewObjects(
  bucket: Bucket,
  dataset: string,
  flags?: ReadOptions,
): Promise<{ deliveries: string[][]; notices: string[] }> {
  const scanned = await scan(bucket, dataset, {});
  const refused = await refusedUnderOtherFlags(bucket, dataset, scanned, flags);
  const deliveries = [
    ...refused.map(({ parts }) => parts.map(({ name }) => name)),
    ...scanned.fresh.map(({ objects }) => objects.map(({ key }) => nameOf(dataset, key))),
  ];
  return { deliveries, notices: [...scanned.refusals, ...scanned.notices] };
}

/**
 * Records the oldest `most` new objects as deliveries, and opens again those that `flags` may mend. Says whether there are
 * more.
 */
export async function recordNewObjects(
  bucket: Bucket,
  dataset: string,
  { most, flags, append, ...transfer }: Transfer & { most: number; flags?: ReadOptions; append?: boolean },
): Promise<{ more: boolean } & Pick<Scan, 'notices' | 'refusals'>> {
  const scanned = await scan(bucket, dataset, transfer);
  const { index, fresh, notices, refusals } = scanned;
  const appended = (key = ''): Pick<Delivery, 'append'> => (append && !isDownload(key) ? { append } : {});
  const found = await mapLimited(fresh.slice(0, most), AT_ONCE, async (arrival): Promise<Delivery[]> => {
    const objects = await withHashes(bucket, index, arrival, transfer);
    if (!objects) return [];
    const id = `${stampOfArrival(index, arrival)}-${idEnding(nameOf(dataset, arrival.key), sha256Of(versionOf(arrival)), 16)}`;
    const parts = objects.map(({ key, etag, size, sha256 }) => ({
      key,
      name: nameOf(dataset, key),
      etag,
      size,
      sha256,
    }));
    enterArrival(index, arrival, parts, id);
    const [read, origin] = [flagsFor(arrival.key, flags), `raw/${nameOf(dataset, arrival.key)}`];
    const how = { load: true, force: false, routesOnly: null, ...appended(arrival.key) };
    return [{ format: FORMAT_VERSION, id, dataset, parts, read, ...how, origin }];
  });
  const refused = await refusedUnderOtherFlags(bucket, dataset, scanned, flags);
  const deliveries = [...refused.map((record) => ({ ...record, ...appended(record.parts[0]?.key) })), ...found.flat()];
  // An object that has a record, or is in the index, counts as seen. It must by then be on the ledger's list of work to do.
  await updateLedger(bucket, dataset, (ledger) => {
    for (const delivery of refused) enterFailure(ledger, { delivery: delivery.id }, null);
    for (const delivery of deliveries) openDelivery(ledger, delivery);
  });
  await mapLimited(deliveries, AT_ONCE, (record) => writeDocument(bucket, keys.delivery(dataset, record.id), record));
  await enterObjects(bucket, keys.objects(dataset), index);
  return { more: fresh.length > most, notices, refusals };
}

/** What each key in raw/ held when it was last delivered. */
export async function readObjectIndex(bucket: Bucket, dataset: string): Promise<ObjectIndex> {
  return (await findDocument(bucket, keys.objects(dataset), objectIndexSchema)) ?? indexFromRecords(bucket, dataset);
}

/** Leaves out the deliveries that cannot be read again, because another program has put a later one at their key. */
export async function stillInRaw(bucket: Bucket, dataset: string, deliveries: string[]): Promise<string[]> {
  const index = await readObjectIndex(bucket, dataset);
  const kept = await mapLimited(deliveries, AT_ONCE, async (id) => {
    const record = await findDocument(bucket, keys.delivery(dataset, id), deliverySchema);
    return record && isOverwritten(index, record) ? [] : [id];
  });
  return kept.flat();
}

/** Whether files that were read can be read again: another program may have deleted one, or put another at its key. */
export async function areInRaw(bucket: Bucket, sources: readonly PinnedPart[]): Promise<boolean> {
  const found = await mapLimited(sources, AT_ONCE, async ({ key, size, etag, sha256 }) => {
    const object = await bucket.head(key);
    if (!object || object.size !== size) return false;
    if (isUpload(key) || object.etag === etag) return true;
    const hashed = await bucket.hash(key);
    return hashed !== 'denied' && hashed?.sha256 === sha256;
  });
  return found.every(Boolean);
}

async function scan(bucket: Bucket, dataset: string, transfer: Transfer): Promise<Scan> {
  // The index is read first. A listing that is older than the index would make a replaced object look new.
  const index = await readObjectIndex(bucket, dataset);
  const listing = (await bucket.list(keys.raw(dataset))).filter(({ key }) => !isUpload(key));
  const { ready, unfinished, refusals } = await arrivalsAt(bucket, keys.raw(dataset), listing, isData);
  const isSuspect = (arrival: Arrival): boolean => mayHaveChanged(index, arrival);
  const fresh = await mapLimited(ready.filter(isSuspect), AT_ONCE, async (arrival): Promise<Scan['fresh']> => {
    if (!arrival.objects.every(({ key }) => index.objects[key]?.sha256)) return [arrival];
    const objects = await withHashes(bucket, index, arrival, transfer);
    if (!objects) return [];
    if (objects.some(({ key, sha256 }) => sha256 !== index.objects[key]?.sha256)) return [{ ...arrival, objects }];
    enterEtags(index, arrival);
    return [];
  });
  const notices = unfinished.filter(isSuspect).map((job) => unfinishedNotice(bucket.url(job.key), job));
  return { index, fresh: oldestFirst(index, fresh.flat()), notices, refusals: refusals.map(messageOf) };
}

/** Sorts the listing of a folder into deliveries, as the markers in it say. */
export async function arrivalsAt(
  bucket: Bucket,
  path: string,
  listing: ObjectInfo[],
  isWanted: (key: string) => boolean,
): Promise<Arrivals<ObjectInfo>> {
  const keysOf = (objects: ObjectInfo[]): string[] => objects.map(({ key }) => key);
  const markings = await readMarkings({
    path,
    files: keysOf(listing),
    read: async (key) => (await bucket.getText(key))?.text ?? '',
    peek: (prefix) => bucket.list(prefix, 10).then(keysOf, () => []),
    nameOf: (key) => bucket.url(key),
  });
  return arrivalsIn(listing, isWanted, markings);
}

/**
 * The deliveries that a backfill found, here or in a source, and that were refused under other flags. Each is given with the
 * flags that it has now.
 */
async function refusedUnderOtherFlags(
  bucket: Bucket,
  dataset: string,
  { index, fresh }: Scan,
  flags: ReadOptions | undefined,
): Promise<Delivery[]> {
  if (!flags) return [];
  const { deliveries } = await readLedger(bucket, dataset);
  const current = new Set(Object.values(index.objects).map((known) => known?.delivery));
  const changed = new Set(fresh.flatMap(({ objects }) => objects.map(({ key }) => key)));
  const refused = Object.keys(deliveries).filter(
    (id) => deliveries[id]?.failure?.permanent && (current.has(id) || isFromSource(id)),
  );
  const again = await mapLimited(refused, AT_ONCE, async (id) => {
    const record = await readDeliveryRecord(bucket, dataset, id);
    const read = flagsFor(record.parts[0]?.key ?? '', flags);
    const isGone = isOverwritten(index, record) || record.parts.some(({ key }) => changed.has(key));
    return isGone || JSON.stringify(record.read) === JSON.stringify(read) ? [] : [{ ...record, read }];
  });
  return again.flat();
}

/** What the flags say of the user's own files does not hold for BTS's. */
function flagsFor(key: string, flags: ReadOptions = {}): ReadOptions {
  return isDownload(key) ? { maxRejects: flags.maxRejects, limits: flags.limits } : flags;
}

/**
 * An object that may not be read gets no hash. Its delivery then fails by itself, and holds up no other. Null if an object
 * was overwritten or deleted after it was listed: the next backfill sees what has become of it.
 */
async function withHashes(
  bucket: Bucket,
  index: ObjectIndex,
  { objects }: Arrival<ObjectInfo>,
  transfer: Transfer,
): Promise<ObjectInfo[] | null> {
  const found = await mapLimited(objects, 2, async (object): Promise<ObjectInfo | null> => {
    const known = index.objects[object.key];
    const sha256 = object.sha256 ?? (known?.etag === object.etag ? known.sha256 : null);
    if (sha256 !== null) return { ...object, sha256 };
    const hashed = await bucket.hash(object.key, transfer);
    if (hashed === 'denied') return object;
    return hashed && isSameEtag(hashed.etag, object.etag) ? { ...object, sha256: hashed.sha256 } : null;
  });
  return found.every((object) => object !== null) ? found : null;
}

/** An index that is missing is made again from the records of the deliveries that were found in raw/. */
async function indexFromRecords(bucket: Bucket, dataset: string): Promise<ObjectIndex> {
  const index = emptyIndex();
  const ofObjects = (await bucket.list(keys.deliveries(dataset))).filter(({ key }) => /-[\da-f]{16}\.json$/.test(key));
  for (const { id, parts } of await mapLimited(ofObjects, AT_ONCE, ({ key }) =>
    readDocument(bucket, key, deliverySchema),
  )) {
    for (const { key, etag = '', sha256 = null } of parts) enterObject(index, key, { etag, sha256, delivery: id });
  }
  return index;
}

function nameOf(dataset: string, key: string): string {
  return key.slice(keys.raw(dataset).length);
}

/** An index says what each key of raw/, or of a source's bucket, held when it was last delivered. */
export function emptyIndex(): ObjectIndex {
  return { format: FORMAT_VERSION, objects: {} };
}

export async function findObjectIndex(bucket: Bucket, key: string): Promise<ObjectIndex> {
  return (await findDocument(bucket, key, objectIndexSchema)) ?? emptyIndex();
}

/** Adds to the stored index, which another backfill may have changed meanwhile. */
export async function enterObjects(bucket: Bucket, indexKey: string, { objects }: ObjectIndex): Promise<void> {
  await updateDocument(bucket, indexKey, objectIndexSchema, emptyIndex, (latest) => {
    for (const [key, object] of Object.entries(objects)) if (object) enterObject(latest, key, object);
  });
}
