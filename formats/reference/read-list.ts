import { InputError } from '../../model/errors.ts';
import { formatCount, listSome } from '../../util/words.ts';
import { printable, UnusableFileError } from '../refusals.ts';
import { checkCellDecoded, type FileTable } from '../tables/file-table.ts';
import { isMissing } from '../values/missing.ts';
import { unwrap } from '../values/spellings.ts';
import { accountOf } from './account.ts';
import { codeColumnsOf } from './code-columns.ts';
import { findColumns, headerAt } from './list-columns.ts';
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
