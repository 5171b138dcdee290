import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Month } from '../../model/calendar/month.ts';
import type { ImportedReference } from '../../model/network/reference.ts';
import { once } from '../../util/async.ts';

/**
 * BTS writes the earlier holders of a code as `OH (1)`, but other copies of its old files have the bare code. Its list does not
 * say when a code changed hands, so a bare code that has had several holders is named only from this month on.
 */
const RECENT: Month = '2015-01';

const shipped = once(async () => {
  const text = await readFile(createRequire(import.meta.url).resolve('#root/data/carriers.tsv'), 'utf8');
  return text
    .split(/\r?\n/)
    .slice(1, -1)
    .map((line) => line.split('\t') as [code: string, name: string, reused: string]);
});

/** The names of carriers in these months, by code: BTS's, unless an imported list has another. */
export async function carrierNames(
  imported: ImportedReference['carriers'],
  months: readonly Month[],
): Promise<Map<string, string>> {
  const isRecent = months.every((month) => month >= RECENT);
  const known = (await shipped()).filter(([, , reused]) => isRecent || !reused);
  return new Map([
    ...known.map(([code, name]) => [code, name] as const),
    ...imported.map(({ code, name }) => [code, name] as const),
  ]);
}
