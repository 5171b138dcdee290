import { on } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../model/errors.ts';
import { damaged } from '../refusals.ts';
import type { LocalFile } from './local-file.ts';
import { readBytes } from './sniff.ts';

/** The compressions that Node cannot unpack, under 7-Zip's names for them. */
export type Codec = 'bzip2' | 'xz' | 'zstd';

/** A part of a file. */
export interface ByteRange {
  start: number;
  length: number;
}

export interface DecodingTask extends ByteRange {
  codec: Codec;
  path: string;
  /** Shared memory that counts the chunks which the thread has sent and the reader has not yet taken. */
  waiting: Int32Array;
}

/** The thread sends chunks, and then 7-Zip's exit status. */
export type DecodingMessage = Uint8Array | number;

const OUT_OF_MEMORY = 8;

/**
 * Unpacks with 7-Zip, compiled to WebAssembly, which reads streams that follow one another and checks that the last
 * one ends. It holds its thread until it is done, so it gets one of its own and stops no heartbeat.
 */
export async function* decoded(
  codec: Codec,
  file: LocalFile,
  range: ByteRange = { start: 0, length: Infinity },
): AsyncGenerator<Buffer> {
  const waiting = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const program = createRequire(import.meta.url).resolve('#root/dist/formats/containers/seven-zip-thread.js');
  const workerData: DecodingTask = { codec, path: file.path, ...range, waiting };
  const thread = new Worker(program, { workerData, execArgv: [] });
  try {
    for await (const [message] of on(thread, 'message') as AsyncIterable<[DecodingMessage]>) {
      if (message === 0) return;
      if (typeof message === 'number') {
        throw message === OUT_OF_MEMORY || hasHugeWindow(await readBytes(file, range.start, 6))
          ? new InputError(file.name, `the ${codec} data needs too much memory to unpack`, 'Unpack it first')
          : damaged(file.name, `the ${codec} data is truncated or damaged`);
      }
      yield Buffer.from(message.buffer);
      Atomics.sub(waiting, 0, 1);
      Atomics.notify(waiting, 0);
    }
  } finally {
    await thread.terminate();
  }
}

/** Whether a zstd frame asks for a window of 2 GB or more, as with `--long=31`. 7-Zip fails on it as it does on damage. */
function hasHugeWindow(head: Buffer): boolean {
  const [descriptor = 0, window = 0] = head.subarray(4);
  const hasWindow = head.toString('hex', 0, 4) === '28b52ffd' && (descriptor & 0x20) === 0;
  return hasWindow && 10 + (window >> 3) >= 31;
}
