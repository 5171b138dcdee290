import { distance } from 'fastest-levenshtein';

const MOST_SUGGESTIONS = 3;

/** The candidates nearest to a misspelt word, in their given order. Empty when none is near. */
export function nearest(word: string, candidates: readonly string[]): string[] {
  const typed = word.toLowerCase();
  const scores = candidates.map((candidate) => unlikeness(typed, candidate.toLowerCase()));
  const best = scores.reduce((a, b) => Math.min(a, b), Math.max(1, Math.floor(typed.length / 3)));
  return candidates.filter((_, index) => scores[index] === best).slice(0, MOST_SUGGESTIONS);
}

/** A sentence that offers the nearest candidates, or else `otherwise`. */
export function suggest(word: string, candidates: readonly string[], otherwise: string): string {
  const near = nearest(word, candidates);
  return near.length > 0 ? `Did you mean ${near.join(' or ')}?` : otherwise;
}

/** Swapped letters are two edits, yet in a three-letter code they are the likeliest slip. */
function unlikeness(a: string, b: string): number {
  const letters = (word: string): string => word.split('').sort().join('');
  return a !== b && a.length === b.length && letters(a) === letters(b) ? 0.5 : distance(a, b);
}
