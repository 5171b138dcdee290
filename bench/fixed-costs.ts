// What does not depend on the size of a month: a tiny one in a backfill, and a start from stopped services.
import { archiveClasses } from '../infra/local/neo4j.ts';
import { prepareBackfill } from './loads.ts';
import type { Contest, Figures, Results } from './measure.ts';
import { YEAR } from './month-file.ts';
import { Site } from './site.ts';

/** About 200 flights a month. */
const ONE_IN = 2500;
const [THIS, OTHER] = ['This release', 'The other release'];

/** The two releases take turns, because the machine's speed drifts by more than they differ. */
export async function fixedCosts(site: Site, results: Results, { against, repeats }: Contest): Promise<void> {
  const { zip } = await site.january();
  const other = against === undefined ? undefined : await Site.create(against);
  try {
    await site.command('ingest', zip, '--dataset', site.newDataset());
    // The supervisor does this by itself, once the machine is idle.
    await archiveClasses(site.settings);
    await site.command('down');
    await other?.command('ingest', zip, '--dataset', other.newDataset());
    await other?.command('down');
    for (let repeat = 0; repeat < repeats; repeat++) {
      results.add(THIS, await startAndStop(site, zip));
      if (other) results.add(OTHER, await startAndStop(other, zip));
    }
  } finally {
    await other?.close();
  }
  for (const figure of other ? ['a tiny month', 'from stopped services'] : []) {
    results.addRatio(`${figure}, to the other release`, `${THIS}: ${figure}`, `${OTHER}: ${figure}`);
  }
}

async function startAndStop(site: Site, zip: string): Promise<Figures> {
  await site.emptyCache();
  const ingest = await site.command('ingest', zip, '--dataset', site.newDataset());
  const dataset = site.newDataset();
  const backfill = await (await prepareBackfill(site, [dataset], YEAR, ONE_IN)).run(dataset);
  const down = await site.command('down');
  return { 'from stopped services': ingest.seconds, 'a tiny month': backfill / YEAR.length, down: down.seconds };
}
