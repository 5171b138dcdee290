// Values that cannot be read become null. A few do no harm, but many would skew every figure that is made from their column.
import type { Database } from '../../duckdb/database.ts';
import { InputError } from '../../model/errors.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { sqlName } from '../../util/sql.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';
import { columnFlag } from '../columns/flags.ts';
import { quoted } from '../refusals.ts';
import type { Cleaning } from './clean-rows.ts';
import type { Tally } from './tally.ts';

const MOST_SOUGHT = 50;

/**
 * Refuses a table if over `percent` of a measured column's values cannot be read. For a column that no figure is made from,
 * and for messages, which nobody can mend, it gives a warning instead.
 */
export async function checkReadable(
  cleaning: Cleaning,
  { view, months, percent }: { view: string; months: Tally[]; percent: number },
  database: Database,
): Promise<string[]> {
  const { kind, table, columns } = cleaning;
  const warnings: string[] = [];
  for (const [bit, name] of Object.keys(kind.columns).entries()) {
    const bad = sumOf(months, (month) => month.bad[bit]);
    const given = bad + sumOf(months, ({ present }) => present[bit]);
    if (bad === 0) continue;
    const field =
      [name, ...(kind.measured[name] ?? [])].find((each) => columns.used.some((used) => used.field === each)) ?? name;
    const label = columns.used.find((used) => used.field === field)?.column ?? name;
    const cause = `${formatCount(bad)} of the ${counted(given, 'value')} in ${label} cannot be read as ${field}`;
    if (!(name in kind.measured) || table.isOfStream) {
      if (bad > given / 2) warnings.push(`In ${table.name}, ${cause}, and became null.`);
      continue;
    }
    // Cancellations are rare, so all of them can be in the few values that are written in another way.
    const hidesAll = kind.columns[name] === 'BOOLEAN' && (await database.count(`${view} WHERE ${sqlName(name)}`)) === 0;
    if (100 * bad <= percent * (hidesAll ? bad : given)) continue;
    throw new InputError(
      table.name,
      `${cause}, ${await examplesOf(cleaning, view, { bit, field }, database)}`,
      `Mend them, or leave the column out with ${columnFlag(field, '')}. ` +
        `To make its figures from the other values alone, add --max-rejects ${hidesAll ? 100 : Math.ceil((100 * bad) / given)}`,
    );
  }
  return warnings;
}

/** A value that may be about a person is never shown. */
async function examplesOf(
  { table, kind, mapping }: Cleaning,
  view: string,
  { bit, field }: { bit: number; field: string },
  database: Database,
): Promise<string> {
  const first = await database.all<{ position: number }>(
    `SELECT position::DOUBLE AS position FROM ${view} WHERE bad >> ${bit} & 1 = 1 AND fault IS NULL ORDER BY 1 LIMIT ${MOST_SOUGHT}`,
  );
  const sought = new Set(first.map(({ position }) => position));
  const index = mapping.fileColumns.find(({ name }) => name === field)?.index ?? -1;
  const lines = new Map<string, number>();
  let position = 0;
  for await (const batch of table.rows()) {
    for (const { line, cells } of batch) {
      const value = kind.personal ? `line ${line}` : quoted(cells[index] ?? '');
      if (sought.delete(position++) && !lines.has(value)) lines.set(value, line);
    }
    if (sought.size === 0) break;
  }
  const examples = [...lines].slice(0, 5).map(([value, line]) => (kind.personal ? value : `${value} on line ${line}`));
  return `such as ${kind.personal ? 'those on ' : ''}${listSome(examples)}`;
}
