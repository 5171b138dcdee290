// The product's own activities and ledger, called in the workflows' order. Only the reader is stood in for: a file is JSON.
import { findDeliveries } from '../../activities/backfill/find-deliveries.ts';
import { accept } from '../../activities/delivery/accept.ts';
import { noteFailure } from '../../activities/note-failure.ts';
import { forceMonths } from '../../model/ledger/backfill-plan.ts';
import { enterRemoval } from '../../model/ledger/ledger.ts';
import { readDeliveryRecord, recordDelivery } from '../../stores/bucket/deliveries.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { nextStamp, readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { MemoryBucket, sha256 } from './memory-bucket.ts';

const dataset = 'd';

function manifestOf(source, text) {
  const { month, rows, fault } = JSON.parse(text);
  const counts = { read: rows, accepted: rows, rejected: 0, otherMonths: 0, repeated: 0 };
  return {
    ...{ format: 1, reading: sha256(source.name + text), kind: 'flights', readerVersion: 1, referenceVersion: '' },
    ...{ options: {}, sources: [source], rejects: null },
    report: { ...counts, tables: [], warnings: [], refusal: fault ? 'Too many rejects.' : null },
    months: [{ month, parts: [0], flights: rows, edges: rows, days: [1], content: text, stray: false, overlap: null }],
  };
}

export class Product {
  bucket = new MemoryBucket();
  // With no Parquet files, the rows of two deliveries are not compared.
  context = { stores: { bucket: this.bucket, parquet: {} }, alert: async () => undefined, onProgress: () => undefined };

  async deliver({ name, file: { text }, force = false }) {
    const part = { key: keys.upload(dataset, sha256(text), name), name, sha256: sha256(text), size: text.length };
    this.bucket.write(part.key, text);
    await this.read(
      await recordDelivery(this.bucket, { dataset, parts: [part], read: {}, load: true, force, routesOnly: null }),
    );
  }

  put({ name, file }) {
    this.bucket.write(keys.raw(dataset) + name, file.text);
  }

  remove({ month }) {
    return updateLedger(this.bucket, dataset, (ledger) => enterRemoval(ledger, month, nextStamp(ledger)));
  }

  async backfill({ force, pageSize }) {
    for (let page = { more: true }, readSoFar; page.more; readSoFar = { last: page.unread.at(-1) }) {
      page = await findDeliveries({ dataset, only: 'failed', pageSize, readSoFar }, this.context);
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
    if (!this.bucket.objects.has(manifestKey)) this.bucket.write(manifestKey, JSON.stringify(manifest));
    await accept({ dataset, delivery, reading: manifest.reading }, this.context).catch((error) => {
      if (error.message !== manifest.report.refusal) throw error;
      return fail(error.message);
    });
  }

  async view() {
    const ledger = await readLedger(this.bucket, dataset);
    const months = Object.entries(ledger.months).map(([name, { accepted, removed, held }]) => [
      name,
      { rows: removed ? null : (accepted?.content ?? null), isHeld: held.length > 0 },
    ]);
    const failed = Object.values(ledger.deliveries).flatMap(({ files }) => files);
    return { months: Object.fromEntries(months), failed: failed.sort() };
  }
}
