import { closeSync, createReadStream, openSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, crc32, createDeflateRaw } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';

const PIECE_BYTES = 2 ** 20;
const DEFLATE = 8;

/** Packs a file as BTS does, and gives the zip's path. `quickly` takes a third of the time, and gives a larger zip. */
export async function zipFile(path: string, { quickly = false } = {}): Promise<string> {
  const zipPath = path.replace(/\.csv$/, '.zip');
  const out = openSync(zipPath, 'w');
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    writeFileSync(out, bytes);
  });
  // fflate writes the zip's frame, and zlib deflates several times as fast as fflate would.
  const member: ZipInputFile = { filename: basename(path), size: 0, crc: 0, compression: DEFLATE };
  zip.add(member);
  const level = quickly ? constants.Z_BEST_SPEED : constants.Z_DEFAULT_COMPRESSION;
  await pipeline(
    createReadStream(path, { highWaterMark: PIECE_BYTES }),
    async function* (pieces: AsyncIterable<Buffer>) {
      for await (const piece of pieces) {
        member.size += piece.length;
        member.crc = crc32(piece, member.crc);
        yield piece;
      }
    },
    createDeflateRaw({ level, chunkSize: PIECE_BYTES }),
    async (pieces: AsyncIterable<Buffer<ArrayBuffer>>) => {
      for await (const piece of pieces) member.ondata?.(null, piece, false);
    },
  );
  member.ondata?.(null, new Uint8Array(0), true);
  zip.end();
  closeSync(out);
  return zipPath;
}
