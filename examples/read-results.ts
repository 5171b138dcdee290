// Prints each month's most central airport, from the archive.
//   read-results.ts DATASET 2023
import { Flightgraph } from 'flightgraph';

const [dataset, period] = process.argv.slice(2);
await using client = new Flightgraph({ dataset });

const runs = await client.archive.list({ period });
const months = new Set(runs.map((run) => run.period).filter((each) => /^\d{4}-\d\d$/.test(each)));
for (const month of [...months].sort()) {
  const [top] = await client.archive.read('latest', 'pagerank', { period: month });
  console.log(month, top.code, top.pagerank.toFixed(2));
}
