// A month's files in clean/ against each other, the ledger and the published load.
import { join } from 'node:path';
import type { Month } from '../../model/calendar/month.ts';
import { readOr } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import type { DeliveredMonth } from '../../model/ledger/ledger.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { MonthManifest } from '../../model/records/delivery.ts';
import { COUNTS_ONCE, isOfSeveral } from '../../model/upgrade.ts';
import {
  manifestAgainstLedger,
  manifestAgainstLoad,
  manifestAgainstParquet,
  manifestAgainstReading,
} from '../../model/verification/records.ts';
import { readMonthManifest, readReading } from '../../stores/bucket/clean.ts';
import { hashInKey, keys } from '../../stores/bucket/keys.ts';
import { countDoubles, countParquet, type MonthFile } from '../../stores/parquet/checksums.ts';
import { type BucketContext, faultOf } from './context.ts';

/** Gathers the problems of one month's clean files. It fetches each Parquet file once, into `folder`. */
export class CleanFiles {
  readonly problems = new Set<string>();
  /** Whether a release that could count a flight twice has read some of the month. */
  private isOld = false;
  private readonly fetched = new Map<string, MonthFile | null>();

  constructor(
    private readonly context: BucketContext,
    private readonly month: Month,
    private readonly folder: string,
  ) {}

  async verifyAccepted(accepted: DeliveredMonth): Promise<void> {
    const { bucket, dataset } = this.context;
    const reading = await this.read(readReading(bucket, dataset, accepted.reading));
    const manifest = await this.manifestOf(accepted.reading);
    if (!manifest) return;
    this.isOld ||= manifest.readerVersion < COUNTS_ONCE.readerVersion;
    if (reading) this.differs(accepted.reading, "its reading's manifest", manifestAgainstReading(manifest, reading));
    await this.verifyManifest(manifest, accepted);
  }

  /** The manifest and the Parquet file that a month's pieces were joined to. */
  async verifyJoined(accepted: DeliveredMonth): Promise<void> {
    const manifest = await this.manifestOf(accepted.reading);
    if (manifest) await this.verifyManifest(manifest, accepted);
  }

  private async verifyManifest(manifest: MonthManifest, accepted: DeliveredMonth): Promise<void> {
    const { bucket } = this.context;
    const differs = (other: string, fields: string[]): void => this.differs(accepted.reading, other, fields);
    differs('the ledger', manifestAgainstLedger(manifest, accepted));
    const file = await this.parquet(manifest.parquet.key, manifest.kind);
    if (file) {
      const isNamed = hashInKey(manifest.parquet.key) === manifest.parquet.sha256;
      const fields = manifestAgainstParquet(manifest, await countParquet(file));
      differs('its Parquet file', isNamed ? fields : [...fields, 'parquet']);
    }
    const { rejects } = manifest;
    const fault = rejects && (await faultOf(this.context, rejects.key, rejects.sha256));
    if (fault) this.problems.add(`${bucket.url(rejects.key)} ${fault}.`);
  }

  /** Gives the Parquet file that queries of the load read, unless it is damaged. */
  async verifyLoad(load: Load): Promise<MonthFile | null> {
    const manifest = await this.manifestOf(load.reading);
    if (manifest) this.differs(load.reading, 'the Load in Neo4j', manifestAgainstLoad(manifest, load));
    return this.parquet(load.parquet, load.kind);
  }

  /** How many flights the rows of a reading may have twice. Call it after `verifyAccepted`. */
  async doublesIn(reading: string): Promise<number> {
    const manifest = this.isOld ? await this.manifestOf(reading) : null;
    const file = manifest && (await this.parquet(manifest.parquet.key, manifest.kind));
    return file ? countDoubles(file, isOfSeveral(manifest)) : 0;
  }

  private manifestOf(reading: string): Promise<MonthManifest | null> {
    return this.read(readMonthManifest(this.context.bucket, this.context.dataset, this.month, reading));
  }

  private read<T>(reading: Promise<T>): Promise<T | null> {
    return readOr(reading, (problem) => this.problems.add(problem));
  }

  private differs(reading: string, other: string, fields: string[]): void {
    const { bucket, dataset } = this.context;
    const url = bucket.url(keys.monthManifest(dataset, this.month, reading));
    if (fields.length > 0) this.problems.add(`${url} and ${other} differ in ${fields.join(', ')}.`);
  }

  private async parquet(key: string, kind: KindName): Promise<MonthFile | null> {
    const known = this.fetched.get(key);
    if (known !== undefined) return known;
    const { bucket, checked, onProgress } = this.context;
    const path = join(this.folder, `${this.fetched.size}.parquet`);
    const saved = await bucket.download(key, path, {
      onProgress: (done, total) => onProgress({ subject: this.month, stage: 'verify clean/', done, total }),
    });
    if (saved) checked.files++;
    const file =
      saved?.sha256 === hashInKey(key)
        ? { kind: KINDS[kind], month: this.month, path, spillFolder: this.folder }
        : null;
    if (!file) this.problems.add(`${bucket.url(key)} ${saved ? 'has changed' : 'is missing'}.`);
    this.fetched.set(key, file);
    return file;
  }
}
