import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { WORKER_READY } from '../infra/local/worker.ts';
import { COMMAND } from '../infra/package.ts';
import { variablesOf } from '../infra/settings.ts';
import { prepareBackfill } from './loads.ts';
import type { Contest, Results } from './measure.ts';
import { YEAR } from './month-file.ts';
import type { Site } from './site.ts';

const MONTHS = YEAR.slice(0, 4);

/** Four months, routes-only, by the local worker alone and with a second one that has a home of its own. */
export async function workers(site: Site, results: Results, { repeats, oneIn }: Contest): Promise<void> {
  const timeBackfill = async (): Promise<number> => {
    const dataset = site.newDataset();
    const backfill = await prepareBackfill(site, [dataset], MONTHS, oneIn);
    await site.restartWorker();
    return (await backfill.run(dataset, '--routes-only', '--concurrency', String(MONTHS.length))) / MONTHS.length;
  };
  for (let repeat = 0; repeat < repeats; repeat++) {
    results.add('A month of a backfill', { 'one worker': await timeBackfill() });
    const stop = await startWorker(site, join(site.folder, `worker-${repeat}`));
    results.add('A month of a backfill', { 'two workers': await timeBackfill().finally(stop) });
  }
  results.addRatio('two workers, to one', 'A month of a backfill: two workers', 'A month of a backfill: one worker');
}

async function startWorker(site: Site, home: string): Promise<() => Promise<unknown>> {
  const env = { ...process.env, ...Object.fromEntries(variablesOf(await site.connections())), FLIGHTGRAPH_HOME: home };
  const worker = spawn(process.execPath, [COMMAND, 'worker'], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(worker, 'exit');
  await new Promise((resolve, reject) => {
    worker.stderr.on('data', (line: Buffer) => line.includes(WORKER_READY) && resolve(null));
    void ended.then(() => reject(new Error('The second worker has ended.')));
  });
  return () => {
    worker.kill();
    return ended;
  };
}
