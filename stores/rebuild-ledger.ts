import { isMonth, type Month } from '../model/calendar/month.ts';
import { stampOf } from '../model/calendar/time.ts';
import { FlightgraphError, readOr } from '../model/errors.ts';
import { type LastLoad, rebuildLedger } from '../model/ledger/rebuilding.ts';
import type { RunRow } from '../model/records/archive.ts';
import {
  deliverySchema,
  type MonthManifest,
  monthManifestSchema,
  readingManifestSchema,
} from '../model/records/delivery.ts';
import type { Versioned } from '../model/schema.ts';
import type * as z from 'zod';
import { mapLimited } from '../util/async.ts';
import { listRuns, readRunManifest } from './bucket/archive.ts';
import { readMonthManifest } from './bucket/clean.ts';
import { readDocument } from './bucket/documents.ts';
import { readPublishedList } from './bucket/datasets.ts';
import { keys } from './bucket/keys.ts';
import { isOfBadLedger, readLedger } from './bucket/ledger.ts';
import { publishedLoads } from './graph/loads.ts';
import type { Stores } from './stores.ts';

/** Makes a ledger again if it is damaged or lost. Gives a sentence on each thing that could not be known, or else null. */
export async function mendLedger({ bucket, graph }: Stores, dataset: string): Promise<string[] | null> {
  const key = keys.ledger(dataset);
  const found = await bucket.getText(key);
  const isSound = await readLedger(bucket, dataset).then(Boolean, (error: unknown) => {
    if (!isOfBadLedger(error)) throw error;
    return false;
  });
  if (isSound) return null;

  const unreadable: string[] = [];
  const orNull = <T>(reading: Promise<T>): Promise<T | null> => readOr(reading, (problem) => unreadable.push(problem));
  /** In the order of their keys. */
  async function documentsIn<T extends Versioned>(folder: string, schema: z.ZodType<T>): Promise<T[]> {
    const objects = (await bucket.list(folder)).filter((object) => object.key.endsWith('.json'));
    return (await mapLimited(objects, 8, (object) => orNull(readDocument(bucket, object.key, schema)))).filter(
      (each) => each !== null,
    );
  }
  /** The manifest of what a month's latest run saw. */
  async function manifestOf(run: RunRow): Promise<MonthManifest | undefined> {
    const [input] = (await orNull(readRunManifest(bucket, dataset, run)))?.inputs ?? [];
    const namesOf = (of?: Pick<MonthManifest, 'sources'> | typeof input): string =>
      String(of?.sources.map(({ name }) => name));
    const same = (await documentsIn(keys.month(dataset, run.period), monthManifestSchema)).filter(
      ({ parquet }) => parquet.key === input?.parquet.key,
    );
    return same.find((each) => namesOf(each) === namesOf(input)) ?? same[0];
  }

  const [loads, runs, published] = await Promise.all([
    publishedLoads(graph, dataset),
    listRuns(bucket, dataset),
    readPublishedList(bucket, dataset),
  ]);
  // Release 0.2.0 kept no list of the published months, so without its graph nothing shows a removal.
  const showsRemovals = loads.length > 0 || (await bucket.head(keys.publishedMonths(dataset))) !== null;
  const months: Month[] = [
    ...new Set([...loads.map(({ month }) => month), ...runs.map(({ period }) => period).filter(isMonth)]),
  ].sort();
  const lastLoads = await mapLimited(months, 2, async (month): Promise<LastLoad[]> => {
    const [load, run] = [loads.find((each) => each.month === month), runs.find(({ period }) => period === month)];
    const manifest = load
      ? await orNull(readMonthManifest(bucket, dataset, month, load.reading))
      : run && (await manifestOf(run));
    const isRemoved = !load && showsRemovals && !published.months.includes(month);
    return manifest ? [{ manifest, routesOnly: load?.routesOnly, removedAfter: isRemoved ? run?.run : undefined }] : [];
  });
  const now = stampOf(Date.now());
  const { ledger, unknown } = rebuildLedger({
    ...{ dataset, now, lastLoads: lastLoads.flat() },
    deliveries: await documentsIn(keys.deliveries(dataset), deliverySchema),
    readings: await documentsIn(keys.readings(dataset), readingManifestSchema),
  });
  if (found) await bucket.putText(keys.damagedLedger(dataset, now), found.text);
  if (!(await bucket.putText(key, `${JSON.stringify(ledger)}\n`, found?.etag ?? null)))
    throw new FlightgraphError(
      `${bucket.url(key)} changed while it was being rebuilt. Run the command again.`,
      'changed-meanwhile',
    );
  return [...unknown, ...unreadable];
}
