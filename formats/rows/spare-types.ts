// Finds the type of each of a month's spare columns. The SQL here has no CASE, which DuckDB would work out for each row and not for each distinct value.
import type { Month } from '../../model/calendar/month.ts';
import type { Kind } from '../../model/kinds.ts';
import { documentedType, type SpareColumn, storedSpare } from '../../model/records/spare-columns.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { counted, listSome } from '../../util/words.ts';
import { MISSING } from '../values/missing.ts';
import { tidied } from './text-rule.ts';

/** Stands for a text whose bytes do not decode. */
export const GARBLED = '\uFFFD';

const NO_VALUE = MISSING.map((word) => word.replace(/[\\.]/g, '\\$&')).join('|');
/** A number with a leading zero or a plus is a code, and so is `1E5`. */
const NUMBER = '-?((0|[1-9]\\d*)(\\.\\d*)?|\\.\\d+)([eE][-+]\\d\\d?)?';
const TOO_LONG_FOR_DOUBLE = '-?(\\d{16}|[0.]*[1-9](\\.?\\d){16}[\\d.]*[1-9]).*';
const WHOLE = { INTEGER: '[-+]?0*\\d{1,9}(\\.0*)?', BIGINT: '[-+]?0*\\d{1,15}(\\.0*)?' };

export interface TypedSpare extends SpareColumn {
  /** SQL for what is stored of it. */
  value: string;
  isFilled: boolean;
  /** How many values become null because they do not fit its type, and how many because they do not decode. */
  unfit: number;
  garbled: number;
}

/** Runs a select list on the month's spare columns. */
type Scan = (selected: string) => Promise<Record<string, number[] | undefined>>;

const textOf = ({ name }: SpareColumn): string => tidied(sqlName(storedSpare(name)));
const only = (text: string, pattern: string): string => `regexp_extract(${text}, ${sqlText(`^(${pattern})$`)})`;

/** For each column, how many values it has, and how many of them match each of its patterns. */
async function countMatches(scan: Scan, columns: { text: string; patterns: string[] }[]): Promise<number[][]> {
  const lists = columns.map(({ text, patterns }, at) => {
    const counts = patterns.map((pattern) => `coalesce(count_if(regexp_full_match(${text}, ${sqlText(pattern)})), 0)`);
    return `[count(${text}), ${counts.join(', ')}]::DOUBLE[] AS c${at}`;
  });
  const row = lists.length > 0 ? await scan(lists.join(', ')) : {};
  return columns.map((_, at) => row[`c${at}`] ?? []);
}

export async function typeSpares(columns: SpareColumn[], kind: Kind, scan: Scan): Promise<TypedSpare[]> {
  const documented = columns.flatMap((column) => {
    const type = documentedType(kind, column.name);
    const plain =
      type === 'VARCHAR' ? `[^\\s\\p{Z}='${GARBLED}]([ -~]*[!-~])?` : type && type !== 'DOUBLE' && WHOLE[type];
    return type && plain ? [{ column, type, text: sqlName(storedSpare(column.name)), patterns: [plain] }] : [];
  });
  // Nearly always, a documented column's values are all as they should be, and need neither tidying nor a closer look.
  const plain = new Map<SpareColumn, TypedSpare>();
  const counts = await countMatches(scan, documented);
  for (const [at, { column, type, text }] of documented.entries()) {
    const [size = 0, fitting = 0] = counts[at] ?? [];
    const value = size === 0 ? `NULL::${type}` : `TRY_CAST(${text} AS ${type})`;
    if (size === fitting) plain.set(column, { ...column, type, value, isFilled: size > 0, unfit: 0, garbled: 0 });
  }

  const others = columns.filter((column) => !plain.has(column));
  const patterns = ['', NO_VALUE, GARBLED, NUMBER, TOO_LONG_FOR_DOUBLE, WHOLE.INTEGER, WHOLE.BIGINT];
  const found = await countMatches(
    scan,
    others.map((column) => ({ text: textOf(column), patterns })),
  );
  return columns.map((column) => plain.get(column) ?? typeOf(column, kind, found[others.indexOf(column)] ?? []));
}

/** A documented column of numbers keeps its type unless most of its values are something else, as in a file that only shares the name. */
function typeOf(column: SpareColumn, kind: Kind, counts: number[]): TypedSpare {
  const [size = 0, empty = 0, missing = 0, garbled = 0, numbers = 0, long = 0, integers = 0, bigints = 0] = counts;
  const [text, type, given] = [textOf(column), documentedType(kind, column.name), size - missing - garbled];
  const whole = type === 'BIGINT' ? bigints : integers;
  const known = { ...column, isFilled: given > 0, unfit: 0, garbled };
  if ((type === 'INTEGER' || type === 'BIGINT') && 2 * whole >= given)
    return { ...known, type, value: `TRY_CAST(${only(text, WHOLE[type])} AS ${type})`, unfit: given - whole };
  if (type !== 'VARCHAR' && numbers === given && long === 0)
    return { ...known, type: 'DOUBLE', value: `nullif(${only(text, NUMBER)}, '')` };
  const value = `nullif(regexp_replace(${text}, '^${GARBLED}$', ''), '')`;
  return { ...known, type: 'VARCHAR', value, isFilled: size > empty + garbled };
}

export function lossesIn(month: Month, columns: TypedSpare[]): string[] {
  const listed = (count: 'unfit' | 'garbled'): string =>
    listSome(
      columns.flatMap((column) => (column[count] > 0 ? `${counted(column[count], 'value')} of ${column.name}` : [])),
      5,
    );
  const [unfit, garbled] = [listed('unfit'), listed('garbled')];
  return [
    ...(unfit ? [`In ${month}, these are not whole numbers, and are null: ${unfit}.`] : []),
    ...(garbled ? [`In ${month}, these do not decode, and are null: ${garbled}. Give --encoding to keep them.`] : []),
  ];
}
