/** How often a seeded property is tried. FLIGHTGRAPH_RUNS multiplies that for a longer hunt, as `npm run test:seeded` does. */
export const runsOf = (usual) => usual * Number(process.env.FLIGHTGRAPH_RUNS ?? 1);
