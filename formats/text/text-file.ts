import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import type { LocalFile } from '../containers/local-file.ts';
import { HEAD_BYTES, readBytes } from '../containers/sniff.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { decoderOf, markedEncoding, type Encoding } from './encoding.ts';

const SURVEY_BYTES = 4 * 1024 * 1024;
const CHUNK_BYTES = 128 * 1024;

export interface TextFile extends LocalFile {
  encoding: Encoding;
  /** Counted on the bytes of valid UTF-8, by line feeds, and without empty lines at the end. */
  lines: { count: number; longestBytes: number; unendedBytes: number } | undefined;
}

/** Decides the encoding from the whole file, since the first byte that is not UTF-8 can be anywhere. */
export async function openText(local: LocalFile, workspace: Workspace): Promise<TextFile> {
  const marked = markedEncoding(await readBytes(local, 0, HEAD_BYTES));
  if (marked && marked !== 'UTF-8') return { ...local, encoding: marked, lines: undefined };
  const lines = await survey(local.path, workspace.signal);
  return { ...local, encoding: lines ? 'UTF-8' : 'Windows-1252', lines };
}

async function survey(path: string, signal: AbortSignal | undefined): Promise<TextFile['lines']> {
  const file = await open(path);
  try {
    const buffer = Buffer.allocUnsafe(SURVEY_BYTES);
    let [position, lineStart, feeds, count, longestBytes] = [0, 0, 0, 0, 0];
    for (;;) {
      signal?.throwIfAborted();
      const { bytesRead } = await file.read(buffer, 0, SURVEY_BYTES, position);
      if (bytesRead === 0) break;
      const chunk = buffer.subarray(0, bytesRead === SURVEY_BYTES ? lastCharacterStart(buffer) : bytesRead);
      if (!isUtf8(chunk)) return undefined;
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) {
        const length = position + at - lineStart;
        feeds++;
        if (length > 1) count = feeds;
        if (length > longestBytes) longestBytes = length;
        lineStart = position + at + 1;
      }
      position += chunk.length;
    }
    const rest = position - lineStart;
    return { count: rest > 0 ? feeds + 1 : count, longestBytes: Math.max(longestBytes, rest), unendedBytes: rest };
  } finally {
    await file.close();
  }
}

/** A chunk ends before its last character, which the read may have cut in two. */
function lastCharacterStart(buffer: Buffer): number {
  let at = buffer.length - 1;
  while (at > buffer.length - 4 && (buffer.readUInt8(at) & 0xc0) === 0x80) at--;
  return at;
}

/** The text without its byte-order mark, in pieces small enough to keep the event loop turning. */
export async function* textOf(file: TextFile, workspace: Workspace): AsyncGenerator<string> {
  const decoder = decoderOf(file.encoding);
  for await (const chunk of createReadStream(file.path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
    workspace.signal?.throwIfAborted();
    yield decoder.write(chunk);
  }
  yield decoder.end() ?? '';
}
