import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Part, PinnedPart } from '../model/delivery.ts';
import { InputError } from '../model/errors.ts';
import type { Transfer } from '../stores/bucket/bucket.ts';
import type { Stores } from '../stores/stores.ts';

const KEEP_MS = 300_000;

/**
 * Fetches raw objects to disk. What extract has fetched is kept for a few minutes, which spares transform a second
 * download when it runs on the same worker. Nothing depends on that: any other worker fetches the object again.
 */
export class RawFiles {
  private readonly kept = new Map<string, string>();

  constructor(private readonly stores: Stores) {}

  /** Downloads a part, and checks it against what the delivery or the pin says of it. */
  async fetch(part: Part, path: string, transfer: Transfer): Promise<PinnedPart> {
    const { key, name } = part;
    const { bucket } = this.stores;
    const saved = await bucket.download(key, path, transfer);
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
    if (this.kept.has(sha256)) return;
    const folder = await this.stores.scratch.create();
    await rename(path, join(folder, 'raw'));
    this.kept.set(sha256, folder);
    setTimeout(() => void this.discard(sha256, folder), KEEP_MS).unref();
  }

  /** Puts a pinned part at `path`. */
  async take(part: PinnedPart, path: string, transfer: Transfer): Promise<void> {
    const folder = this.kept.get(part.sha256);
    const moved =
      folder !== undefined &&
      (await rename(join(folder, 'raw'), path).then(
        () => true,
        () => false,
      ));
    await this.discard(part.sha256);
    if (!moved) await this.fetch(part, path, transfer);
  }

  async discard(sha256: string, folder = this.kept.get(sha256)): Promise<void> {
    if (this.kept.get(sha256) === folder) this.kept.delete(sha256);
    if (folder !== undefined) await rm(folder, { recursive: true, force: true }).catch(() => undefined);
  }
}
