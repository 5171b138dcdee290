import { InputError } from '../../model/errors.ts';
import { formatCount, listSome } from '../../util/words.ts';
import { printable, UnusableFileError } from '../refusals.ts';
import { hasColumn, plainName } from '../tables/columns.ts';
import { checkCellDecoded, type FileTable } from '../tables/file-table.ts';
import { isMissing } from '../values/missing.ts';
import { unwrap } from '../values/spellings.ts';
import { accountOf } from './account.ts';
import { filledValues, findColumns, headerAt, type ListColumns } from './list-columns.ts';
import type { List, ListOptions, ListRow } from './list.ts';
import { formatOf } from './recognise.ts';

/** A reference table is held in memory. The Master Coordinate table has about 20,000 rows. */
const MOST_ROWS = 200_000;
const MOST_TEXT = 200;

export async function readList(table: FileTable, options: ListOptions = {}): Promise<List> {
  const format = formatOf(table, options);
  const columns = findColumns(table, format, options.columns);
  const code = columns.get('code');
  if (code === undefined) {
    const cause = `no column is known to hold the code. Its columns are ${listSome(table.header.map(printable), 30)}`;
    throw new UnusableFileError(table.name, cause, 'Name that column with --column code=HEADER');
  }
  const isNamed = Boolean(options.columns?.code);
  const { known, others } = format.severalCodes
    ? codeColumnsOf(table, format.fields.code ?? [], columns)
    : { known: [code], others: [] };
  const codes = new Map([code, ...known, ...others].map((index) => [headerAt(table, index), index]));
  const list: List = {
    file: table.name,
    format,
    rows: [],
    broken: [],
    delimiter: table.delimiter,
    codeColumns: known.map((index) => headerAt(table, index)),
    namedCode: isNamed ? headerAt(table, code) : undefined,
    account: accountOf(table, format, columns, isNamed ? [code] : known),
  };
  for await (const batch of table.rows()) {
    for (const tableRow of batch) {
      const { line, cells, fault } = tableRow;
      if (!fault) for (const index of [...columns.values(), ...known]) checkCellDecoded(table, tableRow, index);
      const row: ListRow = { line, codes: {} };
      for (const [field, index] of columns) {
        const text = tidy(cells[index]);
        // NA is a carrier, and Namibia.
        const takesNa = field === 'country' || (field === 'code' && format.name === 'carriers');
        if (!isMissing(text) || (takesNa && /^na$/i.test(text))) row[field] = text;
      }
      for (const [header, index] of codes) {
        const text = tidy(cells[index]);
        // A column that only may hold codes is no reason to refuse the list.
        if (!isMissing(text) && !table.decoding?.isGarbled(cells[index] ?? '')) row.codes[header] = text;
      }
      if (fault) list.broken.push(line);
      else list.rows.push(row);
    }
    if (list.rows.length + list.broken.length > MOST_ROWS) {
      throw new InputError(table.name, `it has over ${formatCount(MOST_ROWS)} rows`, 'Keep the rows that you need');
    }
  }
  return list;
}

function tidy(cell = ''): string {
  return printable(unwrap(cell).replace(/\s+/g, ' ').slice(0, MOST_TEXT));
}

const MOST_OTHERS = 8;
const LONGEST_CODE = 64;

/** What programs call the numbers that they give to rows. Small codes would match these by chance. */
const ROW_NUMBERS = /^(|unnamed\d+|index|objectid\d*|fid|gid|outerid)$/;

/**
 * The columns that may hold a place's code: those with one of the `names`, the preferred first, and others whose
 * values tell the rows apart.
 */
function codeColumnsOf(
  table: FileTable,
  names: readonly string[],
  columns: ListColumns,
): { known: number[]; others: number[] } {
  const rankOf = (at: number): number => names.findIndex((name) => hasColumn([table.header[at] ?? ''], [name]));
  const facts = [...columns].filter(([field]) => field !== 'code' && field !== 'name').map(([, index]) => index);
  const free = [...table.header.keys()].filter((at) => !facts.includes(at));
  const named = free.filter((at) => rankOf(at) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  const known = named.filter((at, rank) => rank === 0 || tellsApart(filledValues(table, at)));
  const others = free.filter((at) => {
    if (rankOf(at) >= 0 || ROW_NUMBERS.test(plainName(table.header[at] ?? ''))) return false;
    const values = filledValues(table, at);
    return values.length > table.sample.length / 2 && tellsApart(values) && !countsRows(values);
  });
  return { known, others: others.slice(0, MOST_OTHERS) };
}

function tellsApart(values: string[]): boolean {
  const codes = new Set(values.filter((value) => value.length <= LONGEST_CODE && !/^[[{]|:\/\//.test(value)));
  return codes.size > 0.9 * values.length;
}

function countsRows(values: string[]): boolean {
  return [0, 1].some((first) => values.every((value, at) => Number(value) === first + at));
}
