import { codeOf } from '../../model/errors.ts';
import type { ReadLimits } from '../../model/records/reading.ts';
import { damaged } from '../refusals.ts';
import { inflated } from './inflate.ts';
import type { LocalFile } from './local-file.ts';
import type { Archive } from './member.ts';
import { decoded } from './seven-zip.ts';
import type { Container } from './sniff.ts';
import { openTar } from './tar.ts';
import { openZip } from './zip.ts';

/** The containers of one file. Each gives the file's bytes, and fails if they are not whole. */
export const COMPRESSIONS = {
  gzip: gunzipped,
  bzip2: (file) => decoded('bzip2', file),
  xz: (file) => decoded('xz', file),
  zstd: (file) => decoded('zstd', file),
} satisfies Partial<Record<Container, (file: LocalFile) => AsyncGenerator<Buffer>>>;

/** The containers of several files. Opening one fails if it is cut short or over a limit. */
export const ARCHIVES = {
  zip: openZip,
  tar: openTar,
} satisfies Partial<Record<Container, (file: LocalFile, limits: ReadLimits) => Promise<Archive>>>;

export function isCompression(container: Container): container is keyof typeof COMPRESSIONS {
  return container in COMPRESSIONS;
}

export function isArchive(container: Container): container is keyof typeof ARCHIVES {
  return container in ARCHIVES;
}

async function* gunzipped({ name, path }: LocalFile): AsyncGenerator<Buffer> {
  try {
    yield* inflated('gzip', path);
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damaged(name, 'the gzip is truncated or damaged') : error;
  }
}
