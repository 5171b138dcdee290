import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE' | 'Windows-1252';

/** UTF-32LE's mark starts with UTF-16LE's, so it is tried first. */
const MARKS: [hex: string, Encoding][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** The encoding that a file's first bytes show: by a byte-order mark, or by UTF-16's zero in every other byte. */
export function markedEncoding(head: Buffer): Encoding | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  const pairs = Math.min(head.length >> 1, 256);
  let [little, big] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [head[2 * pair], head[2 * pair + 1]];
    if (first !== 0 && second === 0) little++;
    if (first === 0 && second !== 0) big++;
  }
  return little > 0.8 * pairs ? 'UTF-16LE' : big > 0.8 * pairs ? 'UTF-16BE' : undefined;
}

/** What the user is told of an encoding. UTF-8 goes without saying. */
export function encodingGuesses(encoding: Encoding): string[] {
  if (encoding === 'UTF-8') return [];
  if (encoding === 'Windows-1252') return ['The text is not UTF-8 and was read as Windows-1252.'];
  return [`The text was read as ${encoding}.`];
}

export interface Decoder {
  write: (chunk: Buffer) => string;
  end: () => string | undefined;
}

/** Longer than any word, so that what is held back between chunks stays small. */
const MOST_HELD = 1000;

/**
 * Drops a byte-order mark. A file that is not all UTF-8 is often partly so, after an edit or a join: in Windows-1252,
 * a stretch of high bytes that is valid UTF-8 is read as that, since real words hardly ever are by chance.
 */
export function decoderOf(encoding: Encoding): Decoder {
  if (encoding !== 'Windows-1252') return iconv.getDecoder(encoding);
  const decode = (bytes: Buffer): string =>
    bytes.toString('latin1').replace(/[\x80-\xff]+/g, (text) => {
      const high = Buffer.from(text, 'latin1');
      return iconv.decode(high, isUtf8(high) ? 'UTF-8' : encoding);
    });
  let held = Buffer.alloc(0);
  return {
    write: (chunk) => {
      const bytes = Buffer.concat([held, chunk]);
      const end = Math.max(bytes.findLastIndex((byte) => byte < 0x80) + 1, bytes.length - MOST_HELD);
      held = bytes.subarray(end);
      return decode(bytes.subarray(0, end));
    },
    end: () => decode(held),
  };
}
