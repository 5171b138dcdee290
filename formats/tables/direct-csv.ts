import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import { printable } from '../refusals.ts';
import { isMissing } from '../values/missing.ts';
import { isNumeric, type FileColumn } from './file-table.ts';

/** The longest line that DuckDB is given, and its buffer for each thread. */
export const DIRECT_LINE_BYTES = 256 * 1024;
const BUFFER_BYTES = 8 * 1024 * 1024;

export interface CsvShape {
  delimiter: string;
  header: string[];
  /** 1 if the first line is the header, 0 if there is none. */
  lastLine: number;
  width: number;
  sample: string[][];
}

/** DuckDB's strict read of a UTF-8 file. It guesses nothing, and fails at the first row or number that is unusual. */
export function directQuery(path: string, shape: CsvShape, fileColumns: FileColumn[]): string | undefined {
  const [anchor] = fileColumns;
  const numbers = new Set(fileColumns.filter(isNumeric).map(({ index }) => index));
  if (
    !anchor ||
    fileColumns.some((column) => column.index >= shape.width || (!isNumeric(column) && numbers.has(column.index)))
  ) {
    return undefined;
  }
  // DuckDB's own list of null words holds for all columns alike, and would take the carrier NA with it.
  const cells = shape.sample.flatMap((row) => row.filter((cell, at) => cell !== '' && numbers.has(at)));
  const nullWords = [...new Set(cells)].filter(isMissing).map(sqlText);
  const typeOf = (at: number): string => (numbers.has(at) && nullWords.length === 0 ? 'DOUBLE' : 'VARCHAR');
  const types = Array.from({ length: shape.width }, (_, at) => `c${at}: '${typeOf(at)}'`);

  const valueOf = (column: FileColumn): string => {
    const cell = `c${column.index}`;
    if (!isNumeric(column) || nullWords.length === 0) return cell;
    return `(CASE WHEN ${cell} NOT IN (${nullWords.join(', ')}) THEN ${cell} END)::DOUBLE`;
  };
  // An empty row or a second header is no row, but DuckDB would take it for one. A number column gives a header away.
  const cell = `c${anchor.index}`;
  const names = shape.header.map((name) => sqlText(printable(name).trim().toLowerCase()));
  const notName = numbers.size > 0 ? '' : `AND lower(trim(${cell})) NOT IN (${names.join(', ')})`;
  const isRow = isNumeric(anchor) ? `${cell} IS NOT NULL` : `ascii(${cell}) BETWEEN 33 AND 126 ${notName}`;
  const select = fileColumns.map((column) => {
    const value =
      column === anchor && !column.isSpare ? `if(${isRow}, ${valueOf(column)}, error('not a row'))` : valueOf(column);
    return `${value} AS ${sqlName(column.name)}`;
  });
  return `
    SELECT ${select.join(', ')} FROM read_csv(${sqlFile(path)},
      auto_detect = false, header = ${String(shape.lastLine === 1)}, columns = {${types.join(', ')}},
      delim = ${sqlText(shape.delimiter)}, quote = '"', escape = '"', strict_mode = true,
      compression = 'none', hive_partitioning = false,
      buffer_size = ${BUFFER_BYTES}, max_line_size = ${2 * DIRECT_LINE_BYTES})`;
}
