import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../model/errors.ts';
import type { ReadLimits } from '../../model/records/reading.ts';
import { damaged, overLimit, printable } from '../refusals.ts';
import type { LocalFile } from './local-file.ts';
import type { Archive, Member } from './member.ts';
import { decoded, type ByteRange, type Codec } from './seven-zip.ts';

/** A member's compression, by its number in the zip format. yauzl reads the two usual ones: none, and Deflate. */
const USUAL_METHODS = [0, 8];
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
  const codec = OTHER_METHODS[entry.compressionMethod];
  if (!codec && !USUAL_METHODS.includes(entry.compressionMethod)) {
    const cause = `it is compressed by method ${entry.compressionMethod}, and only Deflate, bzip2, xz and zstd can be read`;
    throw new InputError(name, cause, 'Unzip it and give the file itself');
  }
  let checksum = 0;
  try {
    const chunks = codec
      ? decoded(codec, member, await rangeOf(zip, entry))
      : ((await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>);
    for await (const chunk of chunks) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name, `the zip is damaged (${messageOf(error)})`);
  }
  // yauzl checks sizes only, and a flipped bit often inflates to the right size.
  if (checksum !== entry.crc32) throw damaged(name, 'the zip is damaged (its checksum does not match)');
}

async function rangeOf(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<ByteRange> {
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  return { start: fileDataStart, length: entry.compressedSize };
}
