import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../model/errors.ts';
import type { ReadLimits } from '../../model/records/reading.ts';
import { damaged, overLimit, printable } from '../refusals.ts';
import type { LocalFile } from './local-file.ts';

export interface Member {
  /** Only ever shown or compared, never used as a path. */
  name: string;
  bytes: () => AsyncGenerator<Buffer>;
}

export interface Zip {
  members: Member[];
  close: () => void;
}

/** Reads a zip's directory, which is at its end and so is the first thing that a broken download lacks. */
export async function openZip(file: LocalFile, limits: ReadLimits): Promise<Zip> {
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
      members.push({ name, bytes: () => bytesOf(opened, entry, `${file.name}/${name}`) });
    }
    return { members, close: () => opened.close() };
  } catch (error) {
    zip?.close();
    throw error instanceof InputError ? error : damaged(file.name, 'the zip is truncated or damaged');
  }
}

async function* bytesOf(zip: yauzl.ZipFile, entry: yauzl.Entry, name: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted())
    throw new InputError(name, 'it is protected by a password', 'Unzip it and give the file itself');
  if (entry.compressionMethod !== 0 && entry.compressionMethod !== 8) {
    const cause = `it is compressed by method ${entry.compressionMethod}, and only Deflate can be read`;
    throw new InputError(name, cause, 'Unzip it and give the file itself');
  }
  let checksum = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw damaged(name, `the zip is damaged (${messageOf(error)})`);
  }
  // yauzl checks sizes only, and a flipped bit often inflates to the right size.
  if (checksum !== entry.crc32) throw damaged(name, 'the zip is damaged (its checksum does not match)');
}
