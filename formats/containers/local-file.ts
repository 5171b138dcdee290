/** A file on this machine, and the name by which the user knows it. */
export interface LocalFile {
  name: string;
  path: string;
}

/** How much of a packed file is read or written at a time. */
export const CHUNK_BYTES = 256 * 1024;
