// The thread that seven-zip.ts starts. 7-Zip sees none of this machine's files, only its standard input and output.
import { openSync, readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import loadSevenZip from '7z-wasm';
import type { DecodingMessage, DecodingTask } from './seven-zip.ts';

/** 7-Zip writes about a megabyte at a time. */
const MOST_WAITING = 4;

type Transfer = (stream: unknown, memory: Int8Array, offset: number, length: number) => number;

/** What is used of Emscripten's module. The package's own types leave out the streams and the exit status. */
interface SevenZip {
  FS: { getStream: (descriptor: number) => { stream_ops: { read?: Transfer; write?: Transfer } } };
  callMain: (args: string[]) => number;
}

const { codec, path, start, length, waiting } = workerData as DecodingTask;
// Node closes it when the thread ends.
const input = openSync(path, 'r');
let done = 0;

const read: Transfer = (_, memory, offset, most) => {
  const count = readSync(input, memory, offset, Math.min(most, length - done), start + done);
  done += count;
  return count;
};

const write: Transfer = (_, memory, offset, count) => {
  while (Atomics.load(waiting, 0) >= MOST_WAITING) Atomics.wait(waiting, 0, MOST_WAITING);
  Atomics.add(waiting, 0, 1);
  const { buffer } = memory.slice(offset, offset + count);
  parentPort?.postMessage(new Uint8Array(buffer) satisfies DecodingMessage, [buffer]);
  return count;
};

const quiet = { print: () => undefined, printErr: () => undefined };
const sevenZip = await (loadSevenZip as unknown as (options: object) => Promise<SevenZip>)(quiet);
// Emscripten's own standard streams pass one byte to a call.
sevenZip.FS.getStream(0).stream_ops = { read };
sevenZip.FS.getStream(1).stream_ops = { write };
parentPort?.postMessage(sevenZip.callMain(['x', `-t${codec}`, '-si', '-so']) satisfies DecodingMessage);
