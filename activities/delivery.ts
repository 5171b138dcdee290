import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { checkWhole } from '../formats/check-whole.ts';
import { READER_VERSION, readDelivery } from '../formats/read-delivery.ts';
import { loadAirportTable } from '../formats/flights/airport-table.ts';
import { decide, type Verdict } from '../model/ledger/acceptance.ts';
import { type PinnedPart, rejectedIn } from '../model/records/delivery.ts';
import { FlightgraphError, InputError } from '../model/errors.ts';
import { FORMAT_VERSION } from '../model/records/format-version.ts';
import { closeDelivery, entryOf } from '../model/ledger/ledger.ts';
import type { Month } from '../model/calendar/month.ts';
import { includesMonth } from '../model/calendar/period.ts';
import type { ReadingReport } from '../model/records/reading.ts';
import type { DeliveryRequest } from '../model/exchange/requests.ts';
import { listSome } from '../util/words.ts';
import { findReading, isWhole, readReading, storeReading } from '../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../stores/bucket/deliveries.ts';
import { updateLedger } from '../stores/bucket/ledger.ts';
import { readImportedReference } from '../stores/bucket/reference.ts';
import { sha256Of } from '../stores/disk/hashing.ts';
import type { Stores } from '../stores/stores.ts';
import { RawFiles } from './delivery/raw-files.ts';
import { stage } from './stage.ts';
import type { Turns } from './turns.ts';

export interface Acceptance {
  months: (Verdict & { month: Month; flights: number; rejected: number })[];
  report: ReadingReport;
}

export interface DeliveryActivities {
  /** Pins each part by ETag, size and SHA-256, and checks that it is whole. */
  extract: (request: DeliveryRequest) => Promise<PinnedPart[]>;
  /** Reads the parts into clean Parquet, unless that very reading exists. Gives the reading's id. */
  transform: (request: DeliveryRequest & { parts: PinnedPart[] }) => Promise<string>;
  /** Enters each month of the reading in the ledger, as accepted or as held. */
  accept: (request: DeliveryRequest & { reading: string }) => Promise<Acceptance>;
}

export function deliveryActivities(stores: Stores, heavy: Turns): DeliveryActivities {
  const { bucket, scratch } = stores;
  const raw = new RawFiles(stores);
  return {
    extract: stage(async ({ dataset, delivery }, { signal, onProgress }) => {
      const { parts, read } = await readDeliveryRecord(bucket, dataset, delivery);
      return scratch.use(async (folder) => {
        const pinned: PinnedPart[] = [];
        for (const [index, part] of parts.entries()) {
          const path = join(folder, String(index));
          const pin = await raw.fetch(part, path, {
            signal,
            onProgress: (done, total) => onProgress(index + done / total, parts.length),
          });
          await checkWhole({ name: part.name, path }, read.limits);
          await raw.keep(pin, path);
          pinned.push(pin);
        }
        return pinned;
      });
    }),

    transform: stage(async ({ dataset, delivery, parts }, { signal, onProgress }) => {
      const { read: options } = await readDeliveryRecord(bucket, dataset, delivery);
      const airports = await loadAirportTable((await readImportedReference(bucket, dataset)).table);
      const versions = { readerVersion: READER_VERSION, referenceVersion: airports.idVersion };
      const reading = sha256Of(
        JSON.stringify([parts.map(({ name, sha256 }) => [name, sha256]), options, versions]),
      ).slice(0, 24);
      const existing = await findReading(bucket, dataset, reading);
      if (existing && (await isWhole(bucket, dataset, existing))) {
        await Promise.all(parts.map(({ sha256 }) => raw.discard(sha256)));
        return reading;
      }
      const read = async (folder: string): Promise<void> => {
        const files = parts.map((part, index) => ({ part, name: part.name, path: join(folder, String(index)) }));
        for (const { part, path } of files) await raw.fetch(part, path, { signal });
        const work = join(folder, 'work');
        await mkdir(work);
        const { kind, report, rejectedByPart, ...output } = await readDelivery({
          parts: files,
          options,
          airports,
          scratch: work,
          signal,
          onProgress,
        });
        const identity = {
          format: FORMAT_VERSION,
          reading,
          kind,
          ...versions,
          options,
          sources: parts.map((part, at) => ({ ...part, rejected: rejectedByPart[at] ?? 0 })),
          report,
        };
        await storeReading(bucket, dataset, identity, output, signal);
      };
      await heavy.take(signal, () => scratch.use(read));
      return reading;
    }),

    accept: stage(async ({ dataset, delivery, reading, period }) => {
      const [{ force, routesOnly, parts }, { kind, months, report, sources }] = await Promise.all([
        readDeliveryRecord(bucket, dataset, delivery),
        readReading(bucket, dataset, reading),
      ]);
      const files = parts.map(({ name }) => name);
      if (report.refusal !== null) {
        await updateLedger(bucket, dataset, (ledger) => {
          (ledger.deliveries[delivery] ??= { files, failure: null }).reading = reading;
        });
        throw new FlightgraphError(report.refusal);
      }
      return updateLedger(bucket, dataset, (ledger) => {
        if (ledger.kind !== null && ledger.kind !== kind) {
          throw new InputError(
            listSome(files, 3),
            `it holds ${kind}, and the dataset "${dataset}" holds ${ledger.kind}`,
            'Name another dataset with --dataset',
          );
        }
        ledger.kind = kind;
        closeDelivery(ledger, delivery, files);
        const decided = months
          .filter(({ month }) => !period || includesMonth(period, month))
          .map(({ month, parts: own, content, flights, days, stray, overlap }) => {
            const from = sources.filter((_, at) => own.includes(at));
            const [named, rejected] = [from.map(({ name }) => name), rejectedIn(from)];
            const offer = { delivery, reading, files: named, content, flights, rejected, days };
            return {
              month,
              flights,
              rejected,
              ...decide(entryOf(ledger, month), offer, { month, stray, overlap, force, routesOnly }),
            };
          });
        return { months: decided, report };
      });
    }),
  };
}
