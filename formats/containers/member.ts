export interface Member {
  /** Its path in the archive. Only ever shown or compared, never used as a path on this machine. */
  name: string;
  bytes: () => AsyncGenerator<Buffer>;
}

/** A file that holds other files. */
export interface Archive {
  members: Member[];
  /** Whether the members lie in it as they are, so that together they are no larger than the archive. */
  stored: boolean;
  close: () => void;
}
