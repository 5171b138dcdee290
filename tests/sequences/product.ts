// The product's own activities and ledger, called in the workflows' order. Only the reader and the comparison of
// rows are stood in for: a file is JSON that says which flights it has, and so is the path of its Parquet file.
import { vi } from 'vitest';
import { findDeliveries } from '../../activities/backfill.ts';
import { accept } from '../../activities/delivery/accept.ts';
import { noteFailure } from '../../activities/month/clean-up.ts';
import * as comparing from '../../formats/compare-months.ts';
import { forceMonths } from '../../model/ledger/backfill-plan.ts';
import { withdrawPiece } from '../../model/ledger/deliveries.ts';
import { enterRemoval } from '../../model/ledger/entries.ts';
import { countedPieces, enterCount } from '../../model/ledger/pieces.ts';
import { statusRows } from '../../model/ledger/status.ts';
import { readDeliveryRecord, recordDelivery } from '../../stores/bucket/deliveries.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { nextStamp, readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { flightsInTexts, flightsOf, textOf } from './flights.ts';
import { MemoryBucket, sha256 } from './memory-bucket.ts';

const dataset = 'd';

vi.spyOn(comparing, 'compareRows').mockImplementation(async (kind, earlier, later) => {
  const [had, own] = [flightsInTexts(earlier), JSON.parse(later)];
  const shared = flightsOf(own).filter((flight) => had.has(flight)).length;
  const carriers = new Set(earlier.flatMap((text) => JSON.parse(text).carriers));
  const lostOperators = [...carriers].filter((carrier) => !own.carriers.includes(carrier));
  return { shared, repeated: shared, copied: 0, lostOperators };
});

/** What each digest is of. */
const ROWS = new Map();

function manifestOf(source, text) {
  const { months, fault } = JSON.parse(text);
  const counts = { read: 0, accepted: 999, rejected: 0, otherMonths: 0, repeated: 0 };
  return {
    ...{ format: 1, reading: sha256(source.name + text), kind: 'flights', readerVersion: 1, referenceVersion: '' },
    ...{ options: {}, sources: [source], rejects: null },
    report: { ...counts, tables: [], warnings: [], refusal: fault ? 'Too many rejects.' : null },
    months: Object.entries(months).map(([month, rows]) => {
      const [flights, content] = [flightsOf(rows).length, sha256(textOf(rows)).slice(0, 32)];
      ROWS.set(content, textOf(rows));
      return {
        month,
        parts: [0],
        flights,
        edges: flights,
        days: rows.days,
        content,
        stray: rows.stray ?? false,
        overlap: null,
      };
    }),
  };
}

export class Product {
  bucket = new MemoryBucket();
  context = {
    stores: { bucket: this.bucket, parquet: { path: (key) => key }, scratch: { use: (work) => work() } },
    alert: async () => undefined,
    recover: async () => undefined,
    onProgress: () => undefined,
  };

  async deliver({ name, file: { text }, force = false, append }) {
    const part = { key: keys.upload(dataset, sha256(text), name), name, sha256: sha256(text), size: text.length };
    this.bucket.write(part.key, text);
    await this.read(
      await recordDelivery(this.bucket, {
        dataset,
        parts: [part],
        read: {},
        load: true,
        force,
        routesOnly: null,
        append,
      }),
    );
  }

  put({ name, file }) {
    this.bucket.write(keys.raw(dataset) + name, file.text);
  }

  remove({ month }) {
    return updateLedger(this.bucket, dataset, (ledger) => enterRemoval(ledger, month, nextStamp(ledger)));
  }

  withdraw({ month, nth }) {
    return updateLedger(this.bucket, dataset, (ledger) => {
      const { accepted, removed } = ledger.months[month] ?? {};
      if (accepted?.pieces && !removed) withdrawPiece(ledger, accepted.pieces[nth % accepted.pieces.length].delivery);
    });
  }

  async backfill({ force, pageSize, append }) {
    for (let page = { more: true }, readSoFar; page.more; readSoFar = { last: page.unread.at(-1) }) {
      page = await findDeliveries({ dataset, only: 'failed', pageSize, readSoFar, append }, this.context);
      for (const delivery of page.unread) await this.read(delivery);
    }
    if (force) await updateLedger(this.bucket, dataset, (ledger) => forceMonths(ledger, undefined));
  }

  restore({ timeOfCopy }) {
    this.bucket.restore((key) => timeOfCopy(key.slice(keys.raw(dataset).length)));
  }

  async read(delivery) {
    const [{ key, name }] = (await readDeliveryRecord(this.bucket, dataset, delivery)).parts;
    const { text, etag, size } = await this.bucket.getText(key);
    const fail = (error) => {
      const failure = { stage: 'read', error, workflowId: delivery, permanent: true };
      return noteFailure({ dataset, subject: { delivery }, failure }, this.context);
    };
    if (JSON.parse(text).fault === 'unreadable') return fail('Unreadable.');
    const manifest = manifestOf({ key, name, etag, size, sha256: sha256(text), rejected: 0 }, text);
    const manifestKey = keys.readingManifest(dataset, manifest.reading);
    this.bucket.write(manifestKey, JSON.stringify(manifest));
    for (const month of manifest.months) {
      const parquet = { key: ROWS.get(month.content), size: 0, sha256: '' };
      const own = { ...manifest, ...month, parquet, places: [], quality: [] };
      this.bucket.write(keys.monthManifest(dataset, month.month, manifest.reading), JSON.stringify(own));
    }
    await accept({ dataset, delivery, reading: manifest.reading }, this.context).catch((error) => {
      if (error.message !== manifest.report.refusal) throw error;
      return fail(error.message);
    });
  }

  /** What the stage `plan` does to the ledger, for the months that say they need it. */
  count() {
    return updateLedger(this.bucket, dataset, (ledger) => {
      for (const entry of Object.values(ledger.months).filter(({ accepted }) => accepted?.isUncounted)) {
        const flights = flightsInTexts(countedPieces(entry.accepted).map(({ content }) => ROWS.get(content))).size;
        enterCount(entry, { reading: entry.accepted.reading, flights });
      }
    });
  }

  async view() {
    await this.count();
    const ledger = await readLedger(this.bucket, dataset);
    const rowsOf = ({ content }) => ROWS.get(content);
    const status = statusRows({ ledger, loads: [], open: new Map() });
    const months = Object.entries(ledger.months).map(([name, { accepted, removed, held }]) => {
      const now = removed ? null : accepted;
      const { partialThrough } = status.find(({ month }) => month === name);
      const rows = now
        ? countedPieces(now)
            .sort((a, b) => (a.delivery < b.delivery ? -1 : 1))
            .map(rowsOf)
        : [];
      return [name, { rows, flights: now?.flights ?? 0, partialThrough, held: held.map(rowsOf) }];
    });
    const failed = Object.values(ledger.deliveries).flatMap(({ files }) => files);
    return { months: Object.fromEntries(months), failed: failed.sort() };
  }
}
