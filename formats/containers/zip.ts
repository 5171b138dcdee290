import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../model/errors.ts';
import type { ReadLimits } from '../../model/records/reading.ts';
import { damaged, overLimit, printable } from '../refusals.ts';
import { inflated } from './inflate.ts';
import type { LocalFile } from './local-file.ts';
import type { Archive, Member } from './member.ts';
import { decoded, type ByteRange, type Codec } from './seven-zip.ts';

/** A member's compression, by its number in the zip format. */
const [STORED, DEFLATE] = [0, 8];
const OTHER_METHODS: Partial<Record<number, Codec>> = { 12: 'bzip2', 93: 'zstd', 95: 'xz' };

/** Reads a zip's directory, which is at its end and so is the first thing that a broken download lacks. */
export async function openZip(file: LocalFile, limits: ReadLimits): Promise<Archive> {
  let zip: yauzl.ZipFile | undefined;
  try {
    // With decoded names, yauzl refuses a whole zip over one member named like ../x.
    const opened = await yauzl.openPromise(file.path, { autoClose: false, decodeStrings: false });
    zip = opened;
    if (zip.entryCount > limits.zipMembers) throw overLimit(file.name, 'the zip holds more', limits, 'zipMembers');
    const members: Member[] = [];
    let size = 0;
    for await (const entry of zip.eachEntry()) {
      size += entry.uncompressedSize;
      if (size > limits.unpackedBytes) throw overLimit(file.name, 'it unpacks to more', limits, 'unpackedBytes');
      const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
      const name = printable(yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false));
      members.push({ name, bytes: () => bytesOf(opened, entry, { ...file, name: `${file.name}/${name}` }) });
    }
    return { members, stored: false, close: () => opened.close() };
  } catch (error) {
    zip?.close();
    throw error instanceof InputError ? error : damaged(file.name, 'the zip is truncated or damaged');
  }
}

async function* bytesOf(zip: yauzl.ZipFile, entry: yauzl.Entry, member: LocalFile): AsyncGenerator<Buffer> {
  const { name } = member;
  if (entry.isEncrypted())
    throw new InputError(name, 'it is protected by a password', 'Unzip it and give the file itself');
  let [checksum, size] = [0, 0];
  try {
    for await (const chunk of await chunksOf(zip, entry, member)) {
      // The limits were checked against the sizes that the zip declares.
      if ((size += chunk.length) > entry.uncompressedSize) break;
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name, `the zip is damaged (${messageOf(error)})`);
  }
  if (size !== entry.uncompressedSize) throw damaged(name, 'the zip is damaged (its size does not match)');
  // A flipped bit often inflates to the right size.
  if (checksum !== entry.crc32) throw damaged(name, 'the zip is damaged (its checksum does not match)');
}

async function chunksOf(zip: yauzl.ZipFile, entry: yauzl.Entry, member: LocalFile): Promise<AsyncIterable<Buffer>> {
  const method = entry.compressionMethod;
  if (method === STORED) return zip.openReadStreamPromise(entry);
  // yauzl inflates in pieces so small that a month takes it twice as long.
  if (method === DEFLATE) return inflated('deflate', member.path, await rangeOf(zip, entry));
  const codec = OTHER_METHODS[method];
  if (codec) return decoded(codec, member, await rangeOf(zip, entry));
  const cause = `it is compressed by method ${method}, and only Deflate, bzip2, xz and zstd can be read`;
  throw new InputError(member.name, cause, 'Unzip it and give the file itself');
}

async function rangeOf(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<ByteRange> {
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  return { start: fileDataStart, length: entry.compressedSize };
}
