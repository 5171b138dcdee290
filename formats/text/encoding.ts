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
