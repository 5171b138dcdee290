import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UsageError } from '../../model/errors.ts';
import { limitsOf, type ReadLimits } from '../../model/records/reading-flags.ts';
import { formatCount } from '../../util/words.ts';
import { Refusal } from '../faults.ts';

/** The server is not told when a page is closed, so it deletes files that go unused for this long. */
const KEPT_MS = 2 * 3_600_000;

interface Upload {
  path: string;
  bytes: number;
  expiry: NodeJS.Timeout;
}

/** Dropped files, on disk until they are loaded. A request names one only by the id that it was given. */
export class Uploads {
  readonly #uploads = new Map<string, Upload>();

  /** All files together stay within what the reader takes of one delivery. */
  constructor(
    private readonly folder: string,
    private readonly limits: Pick<ReadLimits, 'unpackedBytes' | 'zipMembers'> = limitsOf(),
  ) {}

  /** The file keeps its name, since that can say which month it is of. */
  async add(name: string, body: AsyncIterable<Uint8Array>): Promise<string> {
    if (!/^[^/\\\p{Cc}]+$/u.test(name) || /^\.\.?$/.test(name) || Buffer.byteLength(name) > 255) {
      throw new UsageError('A file needs a name of up to 255 bytes, with no folder in it.');
    }
    if (this.#uploads.size >= this.limits.zipMembers)
      throw this.#tooMuch(`${formatCount(this.limits.zipMembers)} files`);
    const id = randomUUID();
    // The reader looks for a month in the two folders above a file, and must find none in the id.
    const folder = join(this.folder, id, 'dropped', 'file');
    const upload = {
      path: join(folder, name),
      bytes: 0,
      expiry: setTimeout(() => void this.remove(id), KEPT_MS).unref(),
    };
    this.#uploads.set(id, upload);
    try {
      await mkdir(folder, { recursive: true });
      await pipeline(this.#counted(body, upload), createWriteStream(upload.path));
      return id;
    } catch (error) {
      await this.remove(id);
      throw error;
    }
  }

  pathsOf(ids: readonly string[]): string[] {
    return ids.map((id) => {
      const upload = this.#uploads.get(id);
      if (!upload) throw new Refusal(404, 'The file is no longer on the server. Drop it again.');
      upload.expiry.refresh();
      return upload.path;
    });
  }

  async remove(id: string): Promise<void> {
    clearTimeout(this.#uploads.get(id)?.expiry);
    if (this.#uploads.delete(id)) await rm(join(this.folder, id), { recursive: true, force: true });
  }

  async *#counted(body: AsyncIterable<Uint8Array>, upload: Upload): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      upload.bytes += chunk.length;
      let total = 0;
      for (const { bytes } of this.#uploads.values()) total += bytes;
      if (total > this.limits.unpackedBytes)
        throw this.#tooMuch(`${formatCount(Math.ceil(this.limits.unpackedBytes / 2 ** 20))} MB`);
      upload.expiry.refresh();
      yield chunk;
    }
  }

  #tooMuch(limit: string): Refusal {
    return new Refusal(413, `The dropped files are over the limit of ${limit}. Use \`flightgraph ingest\` for them.`);
  }
}
