// For cron: exits with 1, and says why, if any dataset needs someone.
import { Flightgraph, FlightgraphError } from 'flightgraph';

await using client = new Flightgraph();
const named = process.argv.slice(2);
const datasets = named.length > 0 ? named : (await client.datasets.list()).map((row) => row.dataset);

for (const dataset of datasets) {
  try {
    await client.status({ dataset, check: true });
    console.log(`${dataset}: all is well`);
  } catch (error) {
    if (!(error instanceof FlightgraphError) || error.code !== 'needs-attention') throw error;
    for (const problem of [error.facts.problems].flat()) console.log(`${dataset}: ${String(problem)}`);
    process.exitCode = 1;
  }
}
