// Published tables of totals often have rows that add up other rows, such as "All Airlines". They would count twice.
import type { Database } from '../../duckdb/database.ts';
import { InputError } from '../../model/errors.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { counted, formatCount } from '../../util/words.ts';
import { type Column, isConstant } from '../columns/column.ts';
import { fileColumnOf } from '../columns/inputs.ts';
import { ENDS, freeColumns, type Match } from '../columns/match.ts';
import { areBetween } from '../columns/value-tests.ts';
import { quoted } from '../refusals.ts';
import type { ColumnMapping } from './mapping.ts';

const WHOLE = '(all|total|grand total|sub-? ?total|overall|sum|tod[oa]s)';
const THINGS =
  '(\\w+ )?(airlines?|carriers?|operators?|(air)?ports?|stations?|routes?|origins?|destinations?|types?|class(es)?|services?|flights|aircraft)';
/** "All Nippon Airways" is an airline. */
const LABEL = `\\W*(${WHOLE}|${WHOLE} ${THINGS}|.+ (sub-? ?)?total)\\W*`;
const MOST_SPARES = 20;

/** A column by which the rows are broken down. */
interface Breakdown {
  name: string;
  /** Whether it is a clean column. The others only show that a row is a subtotal. */
  isKept: boolean;
  isEnd: boolean;
}

/** How the subtotals of one sort compare with the plain rows that they should add up, in groups that agree in the rest. */
type Comparison = Record<'alone' | 'larger' | 'smaller' | 'ofSeveral', number>;

/** Has the mapping of a table of totals leave out its subtotals. */
export function withoutSubtotals(mapping: ColumnMapping, match: Match): ColumnMapping {
  const isWords = (column: Column): boolean =>
    !isConstant(column) && !match.isUsual(column) && !areBetween(column.values(), -Infinity, Infinity);
  const spares = freeColumns(match)
    .filter(isWords)
    .slice(0, MOST_SPARES)
    .map((column) => ({ ...fileColumnOf(`spare ${column.index}`, column, 'text'), mayBeGarbled: true }));
  const isEnd = (name: string): boolean => ENDS.some((end) => end === name);
  const kept = mapping.fileColumns.filter(({ name, spelling }) => spelling === 'text' && mapping.rules[name]);
  const breakdowns = [
    ...[...new Set([...ENDS.filter((end) => mapping.rules[end]), ...kept.map(({ name }) => name)])].map((name) => ({
      name,
      isKept: true,
      isEnd: isEnd(name),
    })),
    ...spares.map(({ name }) => ({ name, isKept: false, isEnd: false })),
  ];
  return {
    ...mapping,
    fileColumns: [...mapping.fileColumns, ...spares],
    working: { ...mapping.working, ...Object.fromEntries(spares.map(({ name }) => [name, sqlName(name)])) },
    amendments: [...mapping.amendments, (table, database) => leaveOut(match.table.name, breakdowns, table, database)],
  };
}

/**
 * A row's sort has two bits for each breakdown. The first is for a label. The second is for what only may be one: ALL is also
 * an airport, and SQL's ROLLUP leaves the cell empty.
 */
function sortSql(breakdowns: Breakdown[]): string {
  const bits = breakdowns.map(({ name, isKept, isEnd }, at) => {
    const x = sqlName(name);
    const mayBe = isEnd ? `${x} = 'ALL'` : isKept ? `${x} IS NULL` : 'false';
    return `(CASE WHEN ${mayBe} THEN 2 WHEN regexp_full_match(lower(${x}), ${sqlText(LABEL)}) THEN 1 ELSE 0 END::BIGINT << ${2 * at})`;
  });
  return `(${bits.join(' | ')})`;
}

async function leaveOut(file: string, breakdowns: Breakdown[], table: string, database: Database): Promise<string[]> {
  const rows = `(SELECT *, rowid AS id, ${sortSql(breakdowns)} AS own FROM ${table} WHERE fault IS NULL)`;
  // A label that every row has breaks nothing down.
  const sorted = `(SELECT *, xor(own, (SELECT bit_and(own) FROM ${rows})) AS sort FROM ${rows})`;
  const sorts = await database.all<{ sort: bigint }>(
    `SELECT DISTINCT sort::HUGEINT AS sort FROM ${sorted} WHERE sort <> 0 ORDER BY 1`,
  );
  const [subtotals, labels]: [string[], Set<string>] = [[], new Set()];
  for (const { sort } of sorts) {
    const bitsOf = (at: number): bigint => (sort >> BigInt(2 * at)) & 3n;
    const labelled = breakdowns.filter((_, at) => bitsOf(at) > 0n);
    const others = breakdowns.filter((each) => each.isKept && !labelled.includes(each));
    const key = `[${['dateKey', ...others.map(({ name }) => sqlName(name))].join(', ')}]`;
    const sums = (of: bigint): string =>
      `(SELECT ${key} AS key, sum(${COUNT_COLUMN}) AS total, count(*) AS n FROM ${sorted} WHERE sort = ${of} GROUP BY 1)`;
    const [found] = await database.all<Comparison & { label: string | null }>(`
      SELECT count(*) FILTER (b.n IS NULL)::DOUBLE AS alone, count(*) FILTER (a.total > b.total)::DOUBLE AS larger,
        count(*) FILTER (a.total < b.total)::DOUBLE AS smaller, count(*) FILTER (b.n > 1)::DOUBLE AS ofSeveral,
        (SELECT min(${sqlName(labelled[0]?.name ?? '')}) FROM ${sorted} WHERE sort = ${sort}) AS label
      FROM ${sums(sort)} a LEFT JOIN ${sums(0n)} b USING (key)`);
    if (!found) continue;
    const isLabelled = breakdowns.some((_, at) => bitsOf(at) === 1n);
    if (!isLabelled && (found.alone + found.smaller > 0 || found.ofSeveral === 0)) continue;
    const label = found.label === null ? `no ${labelled[0]?.name ?? ''}` : quoted(found.label);
    // A total over all places belongs to no route, even if it takes in routes that the table does not list.
    const isOfNoRoute = labelled.some(({ isEnd }) => isEnd);
    if (!isOfNoRoute && found.larger + found.smaller > 0) {
      const cause = `its rows with ${label} look like subtotals, but in ${formatCount(found.larger + found.smaller)} cases the other rows do not add up to them`;
      throw new InputError(file, cause, 'Delete either those rows or the rows that they stand for');
    }
    const hasParts = `${key} IN (SELECT key FROM ${sums(0n)})`;
    subtotals.push(`sort = ${sort} AND ${isOfNoRoute ? 'true' : hasParts}`);
    labels.add(label);
  }
  if (subtotals.length === 0) return [];
  const deleted = await database.execute(
    `DELETE FROM ${table} WHERE rowid IN (SELECT id FROM ${sorted} WHERE ${subtotals.join(' OR ')})`,
  );
  return deleted === 0
    ? []
    : [`Left out ${counted(deleted, 'subtotal')} of other rows: those with ${[...labels].join(' or ')}.`];
}
