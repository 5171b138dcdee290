import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { demoFile } from '../infra/local/demo-data.ts';
import { builtFile } from '../infra/package.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { openStores } from '../stores/stores.ts';
import { prepareFloor } from './contenders/floor.ts';
import { ourAnswers, prepareSpark } from './contenders/spark.ts';
import { type Results, secondsSince, timed } from './measure.ts';
import { writeMonthFiles } from './month-file.ts';
import { timeQueries } from './queries.ts';
import type { Site } from './site.ts';

/** One full month through every contender in turn, so that a slow minute of the machine is shared among them. */
export async function sideBySide(site: Site, results: Results, repeats: number, withSpark: boolean): Promise<void> {
  const file = join(site.folder, 'month.csv');
  const demo = await demoFile(site.settings.downloads, console.error);
  const [flights = 0] = await writeMonthFiles(demo, [{ path: file, month: '2001-01' }], site.folder);
  results.add('The file', { flights, MB: (await stat(file)).size / 1e6 });
  const spark = withSpark ? await prepareSpark(site, file) : null;

  // The first start also fetches and sets up the services, which a cold start does not.
  const { neo4j, s3 } = await site.connections();
  await site.command('down');
  let dataset = site.newDataset();
  results.add('flightgraph from stopped services', { '': (await site.ingest(dataset, flights, file))[''] ?? NaN });

  const stores = openStores({ home: site.settings.home, neo4j, s3 });
  try {
    const [load] = await listLoads(stores.graph, dataset);
    const floor = await prepareFloor(site, await stores.parquet.path(load?.parquet ?? ''), flights);
    for (let repeat = 0; repeat < repeats; repeat++) {
      results.add('flightgraph', await site.ingest((dataset = site.newDataset()), flights, file));
      results.add('The floor', await floor());
      results.add('flightgraph --routes-only', await site.ingest(site.newDataset(), flights, file, '--routes-only'));
      const start = performance.now();
      const answers = await ourAnswers(stores, dataset);
      results.add('flightgraph', { 'eight analyses': secondsSince(start) });
      if (spark) results.add('Spark', await spark(answers));
      const args = [builtFile('bench/contenders/usual-way.js'), file, site.newDataset()];
      const usual = await timed(process.execPath, args, { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password ?? '' });
      if (Number(usual.stdout) !== flights) throw new Error(`The usual way loaded ${usual.stdout} flights.`);
      results.add('The usual way', { '': usual.seconds });
    }
  } finally {
    await stores.close();
  }
  await timeQueries(site, results, dataset, repeats);

  results.addRatio('file to report, to the floor', 'flightgraph', 'The floor');
  results.addRatio('the load alone, to the floor', 'flightgraph: the load alone', 'The floor');
  results.addRatio('the usual way, to file to report', 'The usual way', 'flightgraph');
  results.addRatio('Spark, to --routes-only', 'Spark', 'flightgraph --routes-only');
  results.addRatio("Spark's eight analyses, to ours", 'Spark: eight analyses', 'flightgraph: eight analyses');
}
