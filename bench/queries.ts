import { analysesOf } from '../analysis/catalog.ts';
import type { Results } from './measure.ts';
import type { Site } from './site.ts';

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
export async function timeQueries(site: Site, results: Results, dataset: string): Promise<void> {
  const names = analysesOf('flights').map(({ name }) => name);
  results.add('--help', { '': (await site.command('--help')).seconds });
  results.add('status', { '': (await site.command('status', '--dataset', dataset)).seconds });
  for (const name of names) {
    results.add('query', {
      [name]: (await site.command('query', name, ...(ARGUMENTS[name] ?? []), '--dataset', dataset)).seconds,
    });
  }
}
