import { withDatabase } from '../duckdb/database.ts';
import { readRecord } from '../infra/local/records.ts';
import { monthsBetween } from '../model/calendar/month.ts';
import { publishedLoads } from '../stores/graph/loads.ts';
import { openStores } from '../stores/stores.ts';
import { UNCONTESTED } from '../stores/write-guard.ts';
import { mapLimited } from '../util/async.ts';
import { sqlFile } from '../util/sql.ts';
import { withExplorer } from './explorer-server.ts';
import { prepareBackfill } from './loads.ts';
import { type Contest, type Figures, type Results, secondsSince, watchMemory } from './measure.ts';
import type { Site } from './site.ts';

const MONTHS = monthsBetween('2001-01', '2010-12');

const COMMANDS = [
  'status',
  'query pagerank',
  'query delays --by carrier',
  'query knock-on',
  'query flights --sort delay --limit 10',
  'analyze',
  'verify',
];

const PAGES = {
  'the map of all years': 'front?of=network&period=2001-01..2010-12',
  'another range': 'front?of=network&period=2002-01..2010-12',
  'one carrier': 'front?of=network&period=2001-01..2010-12&carrier=AA',
  'an airport': 'front?of=place&code=ORD&period=2001-01..2010-12',
  'the chapters under the map': 'chapters?of=network&period=2001-01..2010-12',
};

const GROUPING =
  'SELECT carrier, origin, count(*) AS n, avg(taxiOut) AS minutes FROM flights GROUP BY ALL ORDER BY n DESC LIMIT 10';

/** `sql` as a whole command, and DuckDB alone in this process, on the same files. */
async function grouping(site: Site, dataset: string): Promise<Figures> {
  const { seconds } = await site.command('sql', GROUPING, '--dataset', dataset);
  const stores = openStores({ home: site.settings.home, ...(await site.connections()) }, UNCONTESTED);
  const loads = await publishedLoads(stores.graph, dataset);
  const paths = await mapLimited(loads, 4, ({ parquet }) => stores.parquet.path(parquet)).finally(() => stores.close());
  const alone = await withDatabase(site.folder, async (database) => {
    const start = performance.now();
    await database.all(`WITH flights AS (FROM read_parquet([${paths.map(sqlFile).join(', ')}])) ${GROUPING}`);
    return secondsSince(start);
  });
  return { 'a grouping in sql': seconds, 'the same in DuckDB alone': alone };
}

/** Ten years of full months, loaded routes-only, and then asked about as a whole. A command that fails ends it. */
export async function tenYears(site: Site, results: Results, { oneIn }: Contest): Promise<void> {
  const dataset = site.newDataset();
  const backfill = await prepareBackfill(site, [dataset], MONTHS, oneIn);
  const peak = watchMemory(readRecord(site.settings.home, 'worker')?.pid ?? -1);
  results.add('Ten years', { flights: backfill.flights, backfill: await backfill.run(dataset, '--routes-only') });
  for (const command of COMMANDS) {
    results.add('Ten years', { [command]: (await site.command(...command.split(' '), '--dataset', dataset)).seconds });
  }
  results.add('Ten years', { 'worker MB': peak(), ...(await grouping(site, dataset)) });
  await withExplorer(site, dataset, async ({ time, peak: megabytes }) => {
    for (const [name, path] of Object.entries(PAGES))
      results.add('Ten years in the explorer', { [name]: await time(path) });
    results.add('Ten years in the explorer', { 'MB with its processes': megabytes() });
  });
}
