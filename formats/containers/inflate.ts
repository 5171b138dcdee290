import { createReadStream } from 'node:fs';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { CHUNK_BYTES } from './local-file.ts';
import type { ByteRange } from './seven-zip.ts';

const INFLATERS = { gzip: createGunzip, deflate: createInflateRaw };

/** zlib works on another thread, and goes on for as long as it has room for its output. */
const BUFFERING = { chunkSize: CHUNK_BYTES, readableHighWaterMark: 8 * CHUNK_BYTES };

/** The unpacked bytes of a file, or of a range of it. */
export async function* inflated(
  format: keyof typeof INFLATERS,
  path: string,
  range?: ByteRange,
): AsyncGenerator<Buffer> {
  if (range?.length === 0) return;
  const ends = range && { start: range.start, end: range.start + range.length - 1 };
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES, ...ends });
  const inflater = INFLATERS[format](BUFFERING);
  try {
    yield* file.on('error', (error) => inflater.destroy(error)).pipe(inflater) as AsyncIterable<Buffer>;
  } finally {
    file.destroy();
  }
}
