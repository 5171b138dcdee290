import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { builtFile } from '../infra/package.ts';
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
    if (withSpark && repeat === Math.floor(repeats / 2))
      results.add('Spark', await timeSpark(site, file, JSON.parse(eight.stdout) as Answers));
  }
  results.addRatio('Spark, to --file', 'Spark', '--file: to the eight analyses');
}
