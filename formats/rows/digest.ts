// A month has two digests. `content` says which flights these are. It covers the same columns in every release, so
// that a stored month or piece is recognised when it comes again. `fullContent` also covers the columns added since, and the
// spare ones. Those are hashed by DuckDB's own function, for speed. If a DuckDB changes it, a month is merely loaded once more.
import { createHash } from 'node:crypto';
import type { Place } from '../../model/network/network.ts';
import type { MonthSummary } from '../../model/records/reading.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import type { RowKind } from './row-kind.ts';
import type { Tally } from './tally.ts';

type Digested = RowKind['digested'];

/** Stands for null. The rules keep every number nearer to zero, so the weighted sum below fits in 63 bits. */
const NULL_NUMBER = -(2 ** 20);

/** 37 bits that depend on the column's name alone. */
function weightOf(name: string): number {
  return createHash('sha256').update(name).digest().readUIntBE(0, 5) % 2 ** 37;
}

/**
 * SQL for a row's 64-bit hash. Their sum ignores order, counts duplicates, and adds up across tables. It is MD5, which
 * no version of DuckDB can change, of the row's texts and a weighted sum of its numbers: spelling out each number
 * would cost more than reading the file.
 */
export function weightedHash({ columns, amounts }: Digested): string {
  const texts: string[] = [];
  const terms: string[] = [];
  for (const [name, type] of Object.entries(columns)) {
    const column = sqlName(name);
    const number = type === 'DATE' ? `${column} - DATE '1970-01-01'` : column;
    if (type === 'VARCHAR') texts.push(column, 'chr(31)');
    else terms.push(`coalesce((${number})::BIGINT, ${NULL_NUMBER}) * ${weightOf(name)}`);
  }
  return `md5_number_lower(concat(${texts.join(', ')}, ${terms.join(' + ')}${amountsIn(amounts)}))`;
}

/** The same for rows whose numbers are few, and too large to be weighted. */
export function spelledHash({ columns, amounts }: Digested): string {
  const texts = Object.entries(columns).map(([name, type]) => {
    const column = sqlName(name);
    return type === 'TIMESTAMP' ? `epoch_ms(${column})` : type === 'DOUBLE' ? `(${column} * 1e6)::BIGINT` : column;
  });
  return `md5_number_lower(concat(${texts.join(', chr(31), ')}${amountsIn(amounts)}))`;
}

/** Further arguments of `concat`, which add nothing to a row that has no amounts. */
function amountsIn(amounts: readonly string[]): string {
  return amounts.map((name) => `, ' ${name} ' || ${name}`).join('');
}

/** SQL for the sum of the hashes of the added columns' values, each tied to its row. It is 0 while they have no value. */
export function addedHashSum({ columns, digested, hash }: RowKind): string {
  const added = Object.keys(columns).filter((name) => !(name in digested.columns) && !digested.amounts.includes(name));
  if (added.length === 0) return '0';
  const values = `concat(${added
    .sort()
    .map((name) => `${sqlText(`\u001f${name} `)} || ${sqlName(name)}`)
    .join(', ')})`;
  // FILTER would work out the hash of every row, which costs a tenth of the reading.
  const hasValue = added.map((name) => `${sqlName(name)} IS NOT NULL`).join(' OR ');
  return `sum(CASE WHEN ${hasValue} THEN md5_number_lower(${hash(digested)} || ${values}) ELSE 0 END)`;
}

export function digestsOf(
  tallies: Tally[],
  places: Place[],
  ofSpares: string,
): Pick<MonthSummary, 'content' | 'fullContent'> {
  const total = (sum: 'hashSum' | 'addedHashSum'): bigint => tallies.reduce((all, tally) => all + tally[sum], 0n);
  const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);
  const content = digest(`${sumOf(tallies, ({ rows }) => rows)}:${total('hashSum')}:${JSON.stringify(places)}`);
  const added = total('addedHashSum');
  return added === 0n && !ofSpares ? { content } : { content, fullContent: digest(`${content}:${added}${ofSpares}`) };
}
