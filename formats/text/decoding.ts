// Which encoding a text file has. None is guessed: a byte-order mark decides, then valid UTF-8, then `--encoding`.
// The flag comes last because it holds for a whole delivery or feed, in which some files may be UTF-8.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../../model/errors.ts';

/** UTF-32LE's mark starts with UTF-16LE's, so it is tried first. */
const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** UTF-16 and UTF-32, in which even ASCII takes several bytes. */
export const isWide = (encoding = ''): boolean => /^utf-(16|32)/.test(encoding);

/** The WHATWG name of an encoding, such as `windows-1252` for `latin1`. Undefined if it cannot be read. */
export function encodingNamed(label: string): string | undefined {
  try {
    const { encoding } = new TextDecoder(label);
    return iconv.encodingExists(encoding) ? encoding : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The encoding that a file's first bytes settle, if any. UTF-16 without a mark is often valid UTF-8 too, so the flag
 * is taken for it wherever there is a zero byte, which no other text has.
 */
export function encodingOfHead(head: Buffer, flag: string | undefined): string | undefined {
  const start = head.toString('hex', 0, 4);
  return MARKS.find(([hex]) => start.startsWith(hex))?.[1] ?? (isWide(flag) && head.includes(0) ? flag : undefined);
}

/** How a file that is not valid UTF-8 is read. Bytes that do not decode refuse it only in a header or a kept value. */
export class Decoding {
  readonly encoding: string;
  readonly #isSettled: boolean;

  /** `settled` is what `encodingOfHead` gave. */
  constructor(settled: string | undefined, flag: string | undefined) {
    this.encoding = settled ?? (flag === undefined || isWide(flag) ? 'utf-8' : flag);
    this.#isSettled = settled !== undefined;
  }

  /** A sentence for the report. */
  get note(): string {
    if (this.encoding === 'utf-8') return 'Some bytes are not UTF-8, but no field has any.';
    return `The text was read as ${isWide(this.encoding) ? this.encoding.toUpperCase() : this.encoding}.`;
  }

  isGarbled(text: string): boolean {
    // The decoder leaves half of a surrogate pair as it is, and gives U+FFFD for other bad bytes.
    return (isWide(this.encoding) ? /\p{Cs}/u : /\uFFFD/).test(text) || this.#wasUtf8(text);
  }

  /** The error for a text that is garbled. It does not show the text, which may be about a person. */
  refusal(file: string, place: string, text: string): InputError {
    if (this.#wasUtf8(text)) {
      const cause = `${place} is UTF-8 but other bytes of the file are not, so --encoding ${this.encoding} would garble it`;
      return new InputError(file, cause, 'Leave out --encoding, or save the whole file in one encoding');
    }
    const remedy = this.#isSettled
      ? 'Its first bytes show that encoding, and no --encoding overrides them. Save the whole file in one encoding'
      : 'Say which encoding the file has with --encoding, such as windows-1252 for Western Europe and the Americas, or save it as UTF-8';
    return new InputError(file, `${place} has bytes that are not ${this.encoding.replace('utf', 'UTF')}`, remedy);
  }

  /** A code page of one byte a letter decodes nearly anything, so it would turn UTF-8's `Río` into `RÃo` unnoticed. */
  #wasUtf8(text: string): boolean {
    if (this.encoding.startsWith('utf') || !/\P{ASCII}/u.test(text)) return false;
    const bytes = iconv.encode(text, this.encoding);
    return bytes.length === text.length && bytes.some((byte) => byte > 0x7f) && isUtf8(bytes);
  }
}
