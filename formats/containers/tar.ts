import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Header } from 'tar-stream';
import { codeOf, InputError } from '../../model/errors.ts';
import type { ReadLimits } from '../../model/records/reading.ts';
import { damaged, overLimit, printable, UnusableFileError } from '../refusals.ts';
import { CHUNK_BYTES, type LocalFile } from './local-file.ts';
import type { Archive } from './member.ts';
import { readBytes } from './sniff.ts';

const BLOCK_BYTES = 512;

/** A header as tar-stream gives it, with where the member's bytes start. Its type is null if it is an unusual one. */
type Entry = Omit<Header, 'type'> & { type: Header['type'] | null; byteOffset: number };

/** A tar has no directory, so it is read through once for its members. That also shows whether it is whole. */
export async function openTar(file: LocalFile, limits: ReadLimits): Promise<Archive> {
  const { size } = await stat(file.path);
  if (size > limits.unpackedBytes) throw overLimit(file.name, 'it is larger', limits, 'unpackedBytes');
  const entries = await entriesOf(file, limits);
  // A tar that is cut between two members lacks nothing but the block of zeros at its end.
  const last = entries.at(-1);
  const hasRoom = size - BLOCK_BYTES >= (last ? last.byteOffset + last.size : 0);
  if (!hasRoom || (await readBytes(file, -BLOCK_BYTES, BLOCK_BYTES)).some(Boolean)) throw broken(file);

  const latest = new Map(entries.map((entry) => [nameOf(entry), entry]));
  const members = entries
    .filter(({ type }) => type !== 'directory')
    .map((entry) => {
      const name = nameOf(entry);
      const member = { name: `${file.name}/${name}`, path: file.path };
      return { name, bytes: () => bytesOf(member, entry, latest.get(name) !== entry) };
    });
  return { members, stored: true, close: () => undefined };
}

const broken = ({ name }: LocalFile): InputError => damaged(name, 'the tar is truncated or damaged');

const nameOf = ({ name }: Entry): string => printable(name.replace(/^(\.\/)+/, ''));

async function entriesOf(file: LocalFile, limits: ReadLimits): Promise<Entry[]> {
  const { extract } = await import('tar-stream');
  const entries: Entry[] = [];
  // The option, which the package's types lack, admits the oldest kind of tar.
  const parser = extract({ allowUnknownFormat: true } as Parameters<typeof extract>[0]);
  parser.on('entry', (header, content, next) => {
    if (entries.push(header as Entry) <= limits.zipMembers) content.on('end', () => next()).resume();
    else next(overLimit(file.name, 'the tar holds more', limits, 'zipMembers'));
  });
  try {
    const source = createReadStream(file.path, { highWaterMark: CHUNK_BYTES });
    await pipeline(source, parser as unknown as NodeJS.WritableStream);
  } catch (error) {
    // The parser's errors have no code, and the disk's do.
    throw error instanceof InputError || codeOf(error) ? error : broken(file);
  }
  return entries;
}

async function* bytesOf({ name, path }: LocalFile, entry: Entry, isReplaced: boolean): AsyncGenerator<Buffer> {
  const { type, pax, byteOffset: start, size } = entry;
  const remedy = 'Unpack the tar and give the file itself';
  // `tar --update` appends the new version of a file and leaves the old one in.
  if (isReplaced) throw new UnusableFileError(name, 'a later member of the same name replaces it', remedy);
  if (type === null || Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse'))) {
    throw new InputError(name, 'the tar holds it in a special form, such as that of a sparse file', remedy);
  }
  if (type !== 'file' && type !== 'contiguous-file') {
    throw new UnusableFileError(name, 'it is a link or a device, not a file', remedy);
  }
  if (size === 0) return;
  yield* createReadStream(path, { start, end: start + size - 1, highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
}
