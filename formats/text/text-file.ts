import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import iconv from 'iconv-lite';
import type { LocalFile } from '../containers/local-file.ts';
import { HEAD_BYTES, readBytes } from '../containers/sniff.ts';
import type { Workspace } from '../workspace.ts';
import { Decoding, encodingOfHead, isWide } from './decoding.ts';
import { type LineCounts, LineSurvey } from './line-survey.ts';

const SURVEY_BYTES = 1024 * 1024;
const CHUNK_BYTES = 128 * 1024;

export interface TextFile extends LocalFile {
  /** Set unless the file is valid UTF-8. */
  decoding?: Decoding;
}

/** Looks at the whole file, since the first byte that is not UTF-8 can be anywhere. */
export async function openText(local: LocalFile, { encoding, signal }: Workspace): Promise<TextFile> {
  const settled = encodingOfHead(await readBytes(local, 0, HEAD_BYTES), encoding);
  const lines = isWide(settled) ? undefined : (local.lines ?? (await surveyOf(local.path, signal)));
  return { ...local, lines, decoding: lines ? undefined : new Decoding(settled, encoding) };
}

async function surveyOf(path: string, signal: AbortSignal | undefined): Promise<LineCounts | undefined> {
  const [file, survey] = [await open(path), new LineSurvey()];
  try {
    const buffer = Buffer.allocUnsafe(SURVEY_BYTES);
    while (survey.isUtf8) {
      signal?.throwIfAborted();
      const { bytesRead } = await file.read(buffer);
      if (bytesRead === 0) break;
      survey.add(buffer.subarray(0, bytesRead));
    }
    return survey.result();
  } finally {
    await file.close();
  }
}

/** The text without its byte-order mark, in pieces small enough to keep the event loop turning. */
export async function* textOf(file: TextFile, workspace: Workspace): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(file.decoding?.encoding ?? 'utf-8');
  for await (const chunk of createReadStream(file.path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
    workspace.signal?.throwIfAborted();
    yield decoder.write(chunk);
  }
  yield decoder.end() ?? '';
}
