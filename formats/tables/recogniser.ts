import { counted, listSome } from '../../util/words.ts';
import { printable, UnusableFileError } from '../refusals.ts';
import { checkHeaderDecoded, type SampledTable } from './file-table.ts';

/** Tells the tables that a reader can use from any other. */
export interface Recogniser {
  /** What such a table holds, as a plural for messages. */
  contents: string;
  /** Whether known names show a row to be the header. */
  isHeader: (cells: string[]) => boolean;
  /** The layout without a header that a row has the shape of. */
  headerless?: (cells: string[]) => { name: string; header: string[] } | undefined;
  /** Gives each nested value of a JSON record a key. With it, records are also looked for one object further in. */
  flatten?: (record: Record<string, unknown>) => Record<string, unknown>;
  /** Failing both, how many of a row's cells may name a column that is wanted. */
  likeness?: (cells: string[]) => number;
  /** Refuses a table whose header is not known, unless its values or the user's flags make up for that. */
  checkUnknown?: (table: SampledTable) => void;
  /** A sentence on the columns that are needed, without its full stop. */
  needs: string;
}

/** Refuses a table that the reader cannot use. */
export function checkRecognised(table: SampledTable, recogniser: Recogniser): void {
  const { header, sample } = table;
  // A garbled header may hide the names of a table. Prose, such as a note in a zip, is passed over in any encoding.
  if (header.length > 1 && sample.filter(({ length }) => length >= header.length).length > sample.length / 2)
    checkHeaderDecoded(table);
  if (recogniser.isHeader(header)) return;
  if (!recogniser.checkUnknown) throw unknownLayout(table, recogniser);
  recogniser.checkUnknown(table);
}

export function unknownLayout(
  { name, header, headerless }: SampledTable,
  recogniser: Recogniser,
  advice?: string,
): UnusableFileError {
  const names = header.map((cell) => printable(cell.trim().slice(0, 40))).filter((cell) => cell !== '');
  const columns = headerless
    ? `Its first row has values, in ${counted(header.length, 'column')}, so it has no header`
    : names.length > 0
      ? `The columns found are ${listSome(names, 30)}`
      : 'No columns were found';
  const cause = `it has no known layout of ${recogniser.contents}. ${columns}${advice ? `. ${advice}` : ''}`;
  return new UnusableFileError(name, cause, recogniser.needs);
}
