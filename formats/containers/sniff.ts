import { open } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { codeOf, InputError } from '../../model/errors.ts';
import { EmptyFileError, UnusableFileError } from '../refusals.ts';
import { encodingOfHead } from '../text/decoding.ts';
import type { LocalFile } from './local-file.ts';

export type Container = 'zip' | 'tar' | 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'parquet' | 'json' | 'delimited';

export const HEAD_BYTES = 16 * 1024;

const READABLE =
  'flightgraph reads CSV, TSV, JSON, JSON Lines, Parquet and xlsx, plain or packed with zip, tar, gzip, bzip2, xz or zstd';

const SIGNATURES: { start: string; offset?: number; container: Container }[] = [
  { start: 'PK\x03\x04', container: 'zip' },
  { start: 'PK\x05\x06', container: 'zip' },
  { start: 'PK\x07\x08', container: 'zip' },
  { start: '\x1f\x8b', container: 'gzip' },
  { start: '\xfd7zXZ', container: 'xz' },
  { start: '\x28\xb5\x2f\xfd', container: 'zstd' },
  // pzstd starts with a frame that is to be skipped.
  { start: '\x50\x2a\x4d\x18', container: 'zstd' },
  { start: 'BZh', container: 'bzip2' },
  { start: 'PAR1', container: 'parquet' },
  // A tar whose first header is damaged.
  { start: 'ustar\0', offset: 257, container: 'tar' },
  { start: 'ustar  \0', offset: 257, container: 'tar' },
];

const FOREIGN: { start: string; what: string }[] = [
  { start: '\xd0\xcf\x11\xe0', what: 'an old or password-protected Excel workbook' },
  { start: '%PDF-', what: 'a PDF document' },
  { start: '7z\xbc\xaf', what: 'a 7-Zip archive' },
  { start: 'Rar!\x1a', what: 'a RAR archive' },
  { start: '\x04\x22\x4d\x18', what: 'compressed with LZ4' },
  { start: 'version https://git-lfs', what: 'a Git LFS pointer, not the file that it points to' },
];

const UNOPENABLE: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'there is no permission to read it',
};

/** Up to `length` bytes from `position`, which counts from the end when negative. */
export async function readBytes({ name, path }: LocalFile, position: number, length: number): Promise<Buffer> {
  try {
    const file = await open(path);
    try {
      const start = position < 0 ? Math.max(0, (await file.stat()).size + position) : position;
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, start);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  } catch (error) {
    const cause = UNOPENABLE[codeOf(error) ?? ''];
    throw cause ? new InputError(name, cause, 'Check the path') : error;
  }
}

/** A tar starts with a member's name, and the oldest kind has no mark. Its header holds the sum of its own bytes. */
function startsWithTarHeader(head: Buffer): boolean {
  if (head.length < 512) return false;
  const written = /^ *([0-7]+)[ \0]/.exec(head.toString('latin1', 148, 156))?.[1];
  const blanked = Buffer.from(head.subarray(0, 512)).fill(' ', 148, 156);
  return written !== undefined && parseInt(written, 8) === blanked.reduce((sum, byte) => sum + byte, 0);
}

/** What a file is, judged by its first bytes and never by its name. `encoding` is what `--encoding` says. */
export function containerOf(name: string, head: Buffer, encoding: string | undefined): Container {
  const bytes = head.toString('latin1');
  if (startsWithTarHeader(head)) return 'tar';
  const signed = SIGNATURES.find(({ start, offset }) => bytes.startsWith(start, offset));
  if (signed) return signed.container;
  const foreign = FOREIGN.find(({ start }) => bytes.startsWith(start));
  if (foreign) throw new UnusableFileError(name, `it is ${foreign.what}`, READABLE);

  const text = iconv.decode(head, encodingOfHead(head, encoding) ?? 'latin1').trimStart();
  if (text === '' && head.length < HEAD_BYTES) {
    throw new EmptyFileError(name, 'the file is empty', 'Download or save it again');
  }
  if (/^<(!doctype|html|head|body|\?xml|!--|meta|script|title|h1|div|table)/i.test(text)) {
    const remedy = 'A server sends such a page in place of a file that it does not have: download the file again';
    throw new UnusableFileError(
      name,
      `it is an ${/^<\?xml(?![^]*<html)/i.test(text) ? 'XML' : 'HTML'} page, not data`,
      remedy,
    );
  }
  if (/^\0?([ -~]\0){8}/.test(text)) {
    const remedy = `If it is, give --encoding ${text.startsWith('\0') ? 'utf-16be' : 'utf-16le'}`;
    throw new InputError(name, 'it looks like UTF-16, but has no byte-order mark', remedy);
  }
  const controls = text.match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0;
  if (controls > 2 + text.length / 20)
    throw new UnusableFileError(name, 'it holds binary data of an unknown kind', READABLE);
  return /^(\{\s*["}]|\[\s*([{["\]]|null|$))/.test(text) ? 'json' : 'delimited';
}

export async function sniff(file: LocalFile, encoding?: string): Promise<Container> {
  return containerOf(file.name, await readBytes(file, 0, HEAD_BYTES), encoding);
}
