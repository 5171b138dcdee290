/** A file on this machine, and the name by which the user knows it. */
export interface LocalFile {
  name: string;
  path: string;
}
