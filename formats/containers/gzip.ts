import { codeOf } from '../../model/errors.ts';
import { damaged } from '../refusals.ts';
import { inflated } from './inflate.ts';
import type { LocalFile } from './local-file.ts';

export async function* gunzipped({ name, path }: LocalFile): AsyncGenerator<Buffer> {
  try {
    yield* inflated('gzip', path);
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damaged(name, 'the gzip is truncated or damaged') : error;
  }
}
