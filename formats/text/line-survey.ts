import { isUtf8 } from 'node:buffer';

/** Counted on the bytes of valid UTF-8, by line feeds, and without empty lines at the end. */
export interface LineCounts {
  count: number;
  longestBytes: number;
  unendedBytes: number;
  hasHole: boolean;
}

/** A download that broke leaves zeros where its bytes did not arrive. No program pads a value with this many. */
export const HOLE = '\0'.repeat(128);

/** Is shown all bytes of a file in order, in pieces of any size. It keeps none of the pieces. */
export class LineSurvey {
  isUtf8 = true;
  /** The last character of the piece before, which may have been cut in two. */
  private held = Buffer.alloc(0);
  private position = 0;
  private lineStart = 0;
  private feeds = 0;
  private count = 0;
  private longestBytes = 0;
  private hasHole = false;

  add(piece: Buffer): void {
    if (!this.isUtf8) return;
    this.checkCharacters(piece);
    this.hasHole ||= piece.includes(0) && piece.includes(HOLE);
    for (let at = piece.indexOf(10); at >= 0; at = piece.indexOf(10, at + 1)) {
      const length = this.position + at - this.lineStart;
      this.feeds++;
      if (length > 1) this.count = this.feeds;
      if (length > this.longestBytes) this.longestBytes = length;
      this.lineStart = this.position + at + 1;
    }
    this.position += piece.length;
  }

  /** Undefined if the bytes were not UTF-8. */
  result(): LineCounts | undefined {
    if (!this.isUtf8 || !isUtf8(this.held)) return undefined;
    const rest = this.position - this.lineStart;
    const count = rest > 0 ? this.feeds + 1 : this.count;
    return { count, longestBytes: Math.max(this.longestBytes, rest), unendedBytes: rest, hasHole: this.hasHole };
  }

  private checkCharacters(piece: Buffer): void {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, piece]) : piece;
    const end = unfinishedFrom(bytes);
    this.isUtf8 = isUtf8(bytes.subarray(0, end));
    this.held = Buffer.from(bytes.subarray(end));
  }
}

/** Where the last character starts, unless it is ASCII and so cannot go on in the next piece. */
function unfinishedFrom(bytes: Buffer): number {
  let at = bytes.length - 1;
  if ((bytes[at] ?? 0) < 0x80) return bytes.length;
  while (at > 0 && at > bytes.length - 4 && ((bytes[at] ?? 0) & 0xc0) === 0x80) at--;
  return at;
}
