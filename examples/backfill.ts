// Starts a backfill and leaves it running. Run again with the job's id, it follows or cancels that job.
//   backfill.ts DATASET start 2023-01 2023-12
//   backfill.ts DATASET follow JOB
//   backfill.ts DATASET cancel JOB
import { Flightgraph, type Result } from 'flightgraph';

const [dataset, verb, first = '', last = first] = process.argv.slice(2);
await using client = new Flightgraph({ dataset });

function report({ state, months }: Result): void {
  const loaded = months.filter((row) => row.state === 'loaded').map((row) => row.month);
  console.log(`${state}, with these months loaded: ${loaded.join(' ') || 'none'}`);
  for (const { error } of months) if (error) console.error(error);
}

if (verb === 'start') {
  const { job } = await client.backfill(first, last, { routesOnly: true, wait: false });
  console.log(job);
} else if (verb === 'cancel') {
  report(await client.jobs.get(first).cancel());
} else {
  // After an hour the script gives up. The job would go on.
  const result = await client.jobs.get(first).result({ signal: AbortSignal.timeout(3_600_000) });
  report(result);
  process.exitCode = result.ok ? 0 : 1;
}
