import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { codeOf } from '../../model/errors.ts';
import { damaged } from '../refusals.ts';
import { CHUNK_BYTES, type LocalFile } from './local-file.ts';

export async function* gunzipped({ name, path }: LocalFile): AsyncGenerator<Buffer> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  try {
    yield* file.on('error', (error) => gunzip.destroy(error)).pipe(gunzip) as AsyncIterable<Buffer>;
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damaged(name, 'the gzip is truncated or damaged') : error;
  } finally {
    file.destroy();
  }
}
