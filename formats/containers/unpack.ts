import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { overLimit } from '../refusals.ts';
import { LineSurvey } from '../text/line-survey.ts';
import type { Workspace } from '../workspace.ts';
import { CHUNK_BYTES, type LocalFile } from './local-file.ts';
import { containerOf, HEAD_BYTES, type Container } from './sniff.ts';

/** How much one file has unpacked so far, through all the archives nested in it. */
export interface Budget {
  spent: number;
}

/** Writes packed bytes to a scratch file. It stops as soon as they prove to be no table, or to be over a limit. */
export async function unpack(
  name: string,
  bytes: AsyncIterable<Buffer>,
  budget: Budget,
  workspace: Workspace,
): Promise<LocalFile> {
  const { limits, encoding, signal } = workspace;
  const survey = new LineSurvey();
  async function* checked(): AsyncGenerator<Buffer> {
    let head = Buffer.alloc(0);
    let container: Container | undefined;
    let sinceLineEnd = 0;
    for await (const chunk of bytes) {
      budget.spent += chunk.length;
      if (budget.spent > limits.unpackedBytes) throw overLimit(name, 'it unpacks to more', limits, 'unpackedBytes');
      if (!container) {
        head = Buffer.concat([head, chunk]);
        if (head.length >= HEAD_BYTES) container = containerOf(name, head.subarray(0, HEAD_BYTES), encoding);
      } else if (container === 'delimited') {
        sinceLineEnd = chunk.includes(10) || chunk.includes(13) ? 0 : sinceLineEnd + chunk.length;
        // UTF-32 takes four bytes to a character. The exact check comes with the reading.
        if (sinceLineEnd > 4 * limits.lineBytes) throw overLimit(name, 'a line is longer', limits, 'lineBytes');
      }
      survey.add(chunk);
      yield chunk;
    }
  }
  const path = workspace.scratchFile('unpacked');
  await pipeline(checked, createWriteStream(path, { highWaterMark: 4 * CHUNK_BYTES }), { signal });
  return { name, path, lines: survey.result() };
}
