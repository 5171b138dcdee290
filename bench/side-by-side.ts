import { stat } from 'node:fs/promises';
import { analysesOf } from '../analysis/catalog.ts';
import { prepareAnalysis } from '../analysis/running/prepare.ts';
import { builtFile } from '../infra/package.ts';
import { allRows } from '../model/query/table.ts';
import { openPeriod } from '../stores/period-view.ts';
import { openStores, type Stores } from '../stores/stores.ts';
import { prepareFloor } from './contenders/floor.ts';
import { timeSpark } from './contenders/python.ts';
import { timeIngest } from './loads.ts';
import { type Contest, type Figures, type Results, secondsSince, timed } from './measure.ts';
import { type Answers, answersTo, EIGHT } from './questions.ts';
import type { Site } from './site.ts';
import { UNCONTESTED } from '../stores/write-guard.ts';

/** One full month through every contender in turn, so that a slow minute of the machine is shared among them. */
export async function sideBySide(site: Site, results: Results, { repeats, withSpark }: Contest): Promise<void> {
  const { file, zip, flights } = await site.january();
  results.add('The file', { flights, MB: (await stat(file)).size / 1e6, 'MB as a zip': (await stat(zip)).size / 1e6 });

  // Neo4j's Java needs two months to reach its full speed.
  const { neo4j, s3 } = await site.connections();
  let dataset = '';
  const ingest = (...args: string[]): Promise<Figures> =>
    timeIngest(site, (dataset = site.newDataset()), flights, ...args);
  for (let round = 0; round < 2; round++) await ingest(zip);
  const floor = await prepareFloor(site, dataset);
  const stores = openStores({ home: site.settings.home, neo4j, s3 }, UNCONTESTED);
  try {
    for (let repeat = 0; repeat < repeats; repeat++) {
      results.add('flightgraph', await ingest(zip));
      results.add('The floor', await floor());
      results.add('flightgraph --routes-only', await ingest(zip, '--routes-only'));
      const start = performance.now();
      const answers = await ourAnswers(stores, dataset);
      results.add('flightgraph', { 'eight analyses': secondsSince(start) });
      // These two take minutes, so they run once, in the middle.
      if (repeat !== Math.floor(repeats / 2)) continue;
      if (withSpark) results.add('Spark', await timeSpark(site, file, answers));
      const args = [builtFile('bench/contenders/usual-way.js'), file, site.newDataset()];
      const usual = await timed(process.execPath, args, { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password ?? '' });
      if (Number(usual.stdout) !== flights) throw new Error(`The usual way loaded ${usual.stdout} flights.`);
      results.add('The usual way', { '': usual.seconds });
    }
  } finally {
    await stores.close();
  }
  await timeQueries(site, results, dataset);

  results.addRatio('zip to report, to the floor', 'flightgraph', 'The floor');
  results.addRatio('--routes-only, to the floor', 'flightgraph --routes-only', 'The floor');
  results.addRatio('the load alone, to the floor', 'flightgraph: the load alone', 'The floor');
  results.addRatio('the usual way, to zip to report', 'The usual way', 'flightgraph');
  results.addRatio('Spark, to --routes-only', 'Spark', 'flightgraph --routes-only');
  results.addRatio("Spark's eight analyses, to ours", 'Spark: eight analyses', 'flightgraph: eight analyses');
}

/** The eight answers from a loaded dataset, including the read of its routes from Neo4j. */
async function ourAnswers(stores: Stores, dataset: string): Promise<Answers> {
  const data = await openPeriod(stores, { dataset, period: undefined, carrier: null });
  const answers = answersTo(EIGHT, async (name, given) => allRows(await prepareAnalysis(name, given)(data)));
  return answers.finally(() => data.close());
}

/** The arguments of the analyses that need some. */
const ARGUMENTS: Record<string, string[]> = {
  hops: ['--to', 'ATL,SFO'],
  paths: ['--from', 'SFO', '--to', 'BTV'],
  motif: ['(a)-[ab]->(b); (b)-[bc]->(c)', '--on', 'flights', '--count'],
  itinerary: ['--from', 'SFO', '--to', 'BTV', '--date', '2001-01-15'],
  similar: ['--to', 'SFO'],
  trend: ['--of', 'pagerank'],
  changes: ['--against', '2001-01'],
};

/** Times every analysis of flights on a loaded month, and the quick commands, each as a whole process. */
async function timeQueries(site: Site, results: Results, dataset: string): Promise<void> {
  const names = analysesOf('flights').map(({ name }) => name);
  results.add('--help', { '': (await site.command('--help')).seconds });
  results.add('status', { '': (await site.command('status', '--dataset', dataset)).seconds });
  for (const name of names) {
    results.add('query', {
      [name]: (await site.command('query', name, ...(ARGUMENTS[name] ?? []), '--dataset', dataset)).seconds,
    });
  }
}
