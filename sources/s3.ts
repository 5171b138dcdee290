// A folder of someone's bucket. An object is new if its content is, and each version is kept in raw/ under its hash.
import { join } from 'node:path';
import { FlightgraphError, messageOf, UsageError } from '../model/errors.ts';
import {
  type Arrival,
  enterArrival,
  enterEtags,
  type ListedObject,
  mayHaveChanged,
  type ObjectIndex,
  oldestFirst,
  stampOfArrival,
  unfinishedNotice,
  versionOf,
} from '../model/ledger/arrivals.ts';
import type { Delivery, Part } from '../model/records/delivery.ts';
import type { S3Address } from '../model/sources/address.ts';
import { joinOutcomes, type Outcome, outcomeRow } from '../model/workflow/outcome.ts';
import { COPY_STAGE } from '../model/workflow/progress.ts';
import { deliveryFromSource, storeDeliveries } from '../stores/bucket/deliveries.ts';
import { keys } from '../stores/bucket/keys.ts';
import { enterObjects, findObjectIndex } from '../stores/bucket/raw-objects.ts';
import { ObjectChangedError, SourceBucket } from '../stores/bucket/source-bucket.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited, once } from '../util/async.ts';
import type { Source, SourceContext, SourceItem, SourceRequest } from './source.ts';

const AT_ONCE = 3;

/** What has been copied is noted after this many deliveries, so that a worker that is lost has not worked in vain. */
const NOTED_EVERY = 50;

export function s3Source(
  address: S3Address,
  { dataset, match, read = {}, append }: SourceRequest,
  context: SourceContext,
): Source<Arrival & SourceItem> {
  const { bucket } = context.stores;
  const source = new SourceBucket(address, context.sources.s3);
  const indexKey = keys.sourceObjects(dataset, address.bucket);
  const readIndex = once(() => findObjectIndex(bucket, indexKey));

  /** Null if only the ETags are new. */
  async function take(arrival: Arrival, index: ObjectIndex, copy: CopyObject): Promise<Delivery | null> {
    const parts = await mapLimited(arrival.objects, AT_ONCE, async (object) => {
      const { etag, sha256 } = index.objects[object.key] ?? {};
      return etag === object.etag && sha256 ? partOf(dataset, source, object, sha256) : copy(object);
    });
    if (arrival.objects.every(({ key }, at) => index.objects[key]?.sha256 === parts[at]?.sha256)) {
      enterEtags(index, arrival);
      return null;
    }
    const found = { dataset, parts, read, append, origin: source.url(arrival.key) };
    const delivery = deliveryFromSource(found, stampOfArrival(index, arrival), versionOf(arrival));
    enterArrival(index, arrival, parts, delivery.id);
    return delivery;
  }

  return {
    async findNew() {
      refuseOwnFolders(address, dataset, context);
      // The index is read first. A listing that is older than the index would make a replaced object look new.
      const index = await readIndex();
      const { ready, unfinished, refusals } = await source.list(match);
      const isNew = (arrival: Arrival): boolean => mayHaveChanged(index, arrival);
      return {
        items: oldestFirst(index, ready.filter(isNew)).map((each) => ({ ...each, name: source.url(each.key) })),
        refusals: refusals.map(messageOf),
        notices:
          ready.length + unfinished.length + refusals.length === 0
            ? [source.nothingFound(match)]
            : unfinished.filter(isNew).map((job) => unfinishedNotice(source.url(job.key), job)),
      };
    },

    async copy(items) {
      const index = await readIndex();
      const copy = copier(dataset, source, items, context);
      const missed = new Map<Arrival, Outcome>();
      for (let first = 0; first < items.length; first += NOTED_EVERY) {
        const taken = await mapLimited(items.slice(first, first + NOTED_EVERY), AT_ONCE, (arrival) =>
          take(arrival, index, copy).catch((error: unknown) => void missed.set(arrival, outcomeOfMiss(error))),
        );
        if (taken.every((each) => each === undefined)) continue;
        // An object that is in the index counts as seen. It must by then be on the ledger's list of work to do.
        await storeDeliveries(
          bucket,
          dataset,
          taken.flatMap((delivery) => delivery ?? []),
        );
        await enterObjects(bucket, indexKey, index);
      }
      return joinOutcomes(items.flatMap((arrival) => missed.get(arrival) ?? []));
    },

    close: () => source.close(),
  };
}

type CopyObject = (object: ListedObject) => Promise<Part>;

/** Copies the objects of these arrivals into raw/, by way of the worker's disk, and tells how many bytes it has done. */
export function copier(
  dataset: string,
  source: SourceBucket,
  arrivals: readonly Arrival[],
  { stores: { bucket, scratch }, signal, onProgress }: SourceContext,
): CopyObject {
  const total = sumOf(arrivals, ({ objects }) => sumOf(objects, ({ size }) => size));
  let done = 0;
  return (object) =>
    scratch.use(async (folder) => {
      const path = join(folder, 'copy');
      let counted = 0;
      const count = (bytes: number): void => {
        done += bytes - counted;
        counted = bytes;
        onProgress(done, total);
      };
      const { sha256 } = await source.download(object, path, { signal, onProgress: count });
      const part = partOf(dataset, source, object, sha256);
      await bucket.upload(part.key, path, sha256, { signal, onProgress: () => count(counted) });
      return part;
    });
}

function partOf(dataset: string, source: SourceBucket, { key, size }: ListedObject, sha256: string): Part {
  const name = key.slice(key.lastIndexOf('/') + 1);
  return { key: keys.upload(dataset, sha256, name), name: source.url(key), sha256, size };
}

/** An object that was not taken stays new, so the next backfill tries it again. */
function outcomeOfMiss(error: unknown): Outcome {
  if (error instanceof ObjectChangedError)
    return { months: [], notices: [`${error.message} The next backfill looks at it again.`] };
  if (!(error instanceof FlightgraphError)) throw error;
  return { months: [outcomeRow(null, 'failed', { stage: COPY_STAGE, error: error.message })] };
}

/** A dataset that was fed from its own folders would find its copies and results new for ever. */
function refuseOwnFolders({ bucket, key }: S3Address, dataset: string, { stores, sources }: SourceContext): void {
  const folder = `s3://${bucket}/${key}`.replace(/\/?$/, '/');
  const own = keys.folders(dataset).map((each) => stores.bucket.url(each));
  if (!sources.s3.isOwn || !own.some((each) => each.startsWith(folder) || folder.startsWith(each))) return;
  throw new UsageError(
    `${folder} overlaps the folders in which the dataset "${dataset}" is kept. Name a folder beside them. What is in raw/ is read with no --source.`,
  );
}
