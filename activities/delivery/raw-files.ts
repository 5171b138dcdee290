import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../model/errors.ts';
import type { Part, PinnedPart } from '../../model/records/delivery.ts';
import type { Transfer } from '../../stores/bucket/bucket.ts';
import type { Stores } from '../../stores/stores.ts';

const KEEP_MS = 300_000;

/** Each copy has a folder, and finding one looks into them all. Many files are small files, and quick to fetch again. */
const MOST_KEPT = 32;

/**
 * Fetches raw objects to disk. A copy in the home's scratch, named by its hash, spares the download: a command leaves one
 * for a local worker, and extract leaves one for transform. Nothing depends on them, so any worker can run any stage.
 */
export class RawFiles {
  private readonly kept = new Map<string, string>();

  constructor(private readonly stores: Stores) {}

  /** Puts a part at `path`, and checks the object against what the delivery or the pin says of it. */
  async fetch(part: Part, path: string, transfer: Transfer): Promise<PinnedPart> {
    const { key, name } = part;
    const { bucket } = this.stores;
    const saved = (await this.fromScratch(part, path)) ?? (await bucket.download(key, path, transfer));
    if (!saved) throw new InputError(name, `${bucket.url(key)} no longer exists`, 'Deliver the file again');
    if (part.sha256 === undefined ? saved.etag !== part.etag : saved.sha256 !== part.sha256) {
      throw new InputError(
        name,
        `${bucket.url(key)} has changed since it was delivered`,
        'Deliver the file again, or let the next backfill find the new object',
      );
    }
    return { key, name, ...saved };
  }

  async keep({ sha256 }: PinnedPart, path: string): Promise<void> {
    if (this.kept.has(sha256) || this.kept.size >= MOST_KEPT) return;
    const folder = await this.stores.scratch.create();
    await rename(path, join(folder, sha256));
    this.kept.set(sha256, folder);
    setTimeout(() => void this.discard(sha256, folder), KEEP_MS).unref();
  }

  async discard(sha256: string, folder = this.kept.get(sha256)): Promise<void> {
    if (this.kept.get(sha256) === folder) this.kept.delete(sha256);
    if (folder !== undefined) await rm(folder, { recursive: true, force: true }).catch(() => undefined);
  }

  /** A copy counts only while the bucket still has the object that it is a copy of. */
  private async fromScratch(
    { key, sha256, etag }: Part,
    path: string,
  ): Promise<Omit<PinnedPart, 'key' | 'name'> | null> {
    // The hash names a file, and comes from a workflow, which anyone who reaches Temporal can start.
    if (sha256 === undefined || !/^[\da-f]{64}$/.test(sha256)) return null;
    const isClaimed = await this.stores.scratch.claim(sha256, path);
    await this.discard(sha256);
    const object = isClaimed ? await this.stores.bucket.head(key) : null;
    const isSame = object && (etag === undefined ? object.sha256 === sha256 : object.etag === etag);
    return isSame ? { etag: object.etag, size: object.size, sha256 } : null;
  }
}
