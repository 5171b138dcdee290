import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { builtFile } from '../infra/package.ts';
import { sqlFile } from '../util/sql.ts';
import { timeSpark } from './contenders/python.ts';
import { type Contest, type Results, timed } from './measure.ts';
import type { Answers } from './questions.ts';
import type { Site } from './site.ts';

/** One full month with `--file`, each time from an empty cache, and Spark on the same file. */
export async function quickLook(site: Site, results: Results, { repeats, withSpark }: Contest): Promise<void> {
  const { file, zip } = await site.january();
  const emptyCache = (): Promise<void> => rm(join(site.settings.home, 'files'), { recursive: true, force: true });
  const seconds = async (...args: string[]): Promise<number> => (await site.command(...args, '--file', file)).seconds;
  for (let repeat = 0; repeat < repeats; repeat++) {
    await emptyCache();
    const eight = await timed(process.execPath, [builtFile('bench/contenders/quick-look.js'), file], site.env);
    await emptyCache();
    results.add('--file', {
      'to the eight analyses': eight.seconds,
      'a first question': await seconds('query', 'pagerank'),
      'a second question, of routes': await seconds('query', 'betweenness'),
      'a second question, of single flights': await seconds('query', 'delays', '--by', 'carrier'),
      'the report after that': await seconds('report', '--out', join(site.folder, 'report.html')),
    });
    results.add('--file', {
      'a first question, of the zip': (await site.command('query', 'pagerank', '--file', zip)).seconds,
    });
    for (const [name, column] of [
      ['fields', 'arrivalDelay'],
      ['a spare column', 'WheelsOff'],
    ]) {
      await emptyCache();
      const statement = `SELECT origin, avg(${column}) AS mean FROM flights GROUP BY ALL`;
      results.add('--file', { [`a first sql, of ${name}`]: await seconds('sql', statement) });
    }
    const direct = `SELECT Origin, avg(ArrDelay) FROM ${sqlFile(file)} GROUP BY ALL`;
    results.add('DuckDB alone', {
      '': (await timed(process.execPath, [builtFile('bench/contenders/duckdb-alone.js'), direct])).seconds,
    });
    if (withSpark && repeat === Math.floor(repeats / 2))
      results.add('Spark', await timeSpark(site, file, JSON.parse(eight.stdout) as Answers));
  }
  results.addRatio('a first sql, to DuckDB alone', '--file: a first sql, of fields', 'DuckDB alone');
  results.addRatio('Spark, to --file', 'Spark', '--file: to the eight analyses');
}
