const MODULUS = 2 ** 31 - 1;

/** The same numbers between 0 and 1 on every machine: Lehmer's generator, which is plenty for shuffling. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48_271) % MODULUS) / MODULUS;
}
