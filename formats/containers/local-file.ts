import type { LineCounts } from '../text/line-survey.ts';

/** A file on this machine, and the name by which the user knows it. */
export interface LocalFile {
  name: string;
  path: string;
  /** Known of a file that was unpacked and is UTF-8, which then need not be read for them. */
  lines?: LineCounts;
}

/** How much of a packed file is read or written at a time. */
export const CHUNK_BYTES = 256 * 1024;
