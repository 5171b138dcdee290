/** How often a seeded property is tried. FLIGHTGRAPH_RUNS multiplies that for a longer hunt, as `npm run test:seeded` does. */
export const runsOf = (usual) => usual * Number(process.env.FLIGHTGRAPH_RUNS ?? 1);

/** Whole numbers below a bound, the same for the same seed. */
export function seeded(seed) {
  let state = seed * 7919 + 1;
  return (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
}
