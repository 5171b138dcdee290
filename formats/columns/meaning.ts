import { distance } from 'fastest-levenshtein';
import { UNIT_WORDS, type Unit } from './units.ts';
import { VOCABULARY, type Concept } from './vocabulary.ts';

/** What the words of a column's name say. */
export interface Meaning {
  concepts: ReadonlySet<Concept>;
  unit: Unit | undefined;
  /** Whether the name also has a word that is not in the vocabulary. */
  hasUnknown: boolean;
}

const LONGEST_NAME = 100;
/** In a shorter word, one other letter makes another word. */
const SHORTEST_MISSPELT = 6;
const MOST_JOINED = 3;

const KNOWN_WORDS = [...VOCABULARY.keys(), ...UNIT_WORDS.keys()];
const isKnown = (word: string): boolean => VOCABULARY.has(word) || UNIT_WORDS.has(word);

/** A date's or a time's format in brackets, as in `Date (MM/DD/YYYY)`. */
const FORMAT_NOTE = /[([][dmyahs]{1,4}([-/.: ][dmyahs]{1,4})+[)\]]/i;

export function meaningOf(name: string): Meaning {
  const words = joined(wordsIn(name)).flatMap((word) => (isKnown(word) ? [word] : (split(word) ?? [respelt(word)])));
  return {
    concepts: new Set(words.flatMap((word) => VOCABULARY.get(word) ?? [])),
    unit: words.map((word) => UNIT_WORDS.get(word)).find(Boolean),
    hasUnknown: !words.every(isKnown),
  };
}

export function wordsIn(name: string): string[] {
  const spaced = name
    .slice(0, LONGEST_NAME)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/^\W*\d+(?=[\W_])/, '')
    .replace(FORMAT_NOTE, '')
    .replace(/#|\bn°/gi, ' number ')
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

/** `drop off` is one word, and `delay (s)` is not. */
function joined(words: string[]): string[] {
  const isOneWord = (parts: string[]): boolean => parts.every(({ length }) => length > 1) && isKnown(parts.join(''));
  const result: string[] = [];
  for (let at = 0; at < words.length;) {
    let count = Math.min(MOST_JOINED, words.length - at);
    while (count > 1 && !isOneWord(words.slice(at, at + count))) count--;
    result.push(words.slice(at, (at += count)).join(''));
  }
  return result;
}

/** `crsdeptime` as the fewest known words. Two letters occur by chance, so only a few such words count. */
function split(word: string): string[] | undefined {
  const best: (string[] | undefined)[] = [[]];
  for (let end = 2; end <= word.length; end++) {
    for (let start = 0; start <= end - 2; start++) {
      const [before, piece] = [best[start], word.slice(start, end)];
      if (!before || !isKnown(piece) || (piece.length === 2 && !/id|to|no|fl|of|at|in|km|ms|dt/.test(piece))) continue;
      if (before.length + 1 < (best[end]?.length ?? Infinity)) best[end] = [...before, piece];
    }
  }
  return best[word.length];
}

/** The known word that is one slip away: a letter too many, too few or wrong, or two letters swapped. */
function respelt(word: string): string {
  const letters = (text: string): string => text.split('').sort().join('');
  const isSlip = (known: string): boolean => {
    if (Math.abs(known.length - word.length) > 1 || Math.max(known.length, word.length) < 5) return false;
    const edits = distance(word, known);
    if (edits === 2) return letters(word) === letters(known);
    // A plural, as in `bikes`, names a count.
    return edits === 1 && word !== `${known}s` && Math.max(known.length, word.length) >= SHORTEST_MISSPELT;
  };
  return KNOWN_WORDS.find(isSlip) ?? word;
}
