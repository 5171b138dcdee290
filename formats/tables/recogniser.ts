import { counted, listSome } from '../../util/words.ts';
import { printable, UnusableFileError } from '../refusals.ts';

/** Tells the tables that a reader can use from any other. */
export interface Recogniser {
  /** What such a table holds, as a plural for messages. */
  contents: string;
  isHeader: (cells: string[]) => boolean;
  /** The layout without a header that a row has the shape of. */
  headerless?: (cells: string[]) => { name: string; header: string[] } | undefined;
  /** Gives each nested value of a JSON record a key. With it, records are also looked for one object further in. */
  flatten?: (record: Record<string, unknown>) => Record<string, unknown>;
  /** A sentence on the columns that are needed, without its full stop. */
  needs: string;
}

export function unknownLayout(name: string, found: string[], recogniser: Recogniser): UnusableFileError {
  const names = found.map((cell) => printable(cell.trim().slice(0, 40))).filter((cell) => cell !== '');
  // A row of values is not repeated, since those of a trip are about a person.
  const values =
    names.filter((name) => /^\W*\d/.test(name)).length > names.length / 2 || /\d[-/:]\d/.test(found.join());
  const columns = values
    ? `It seems to have no header: its first row has values, in ${counted(found.length, 'column')}`
    : names.length > 0
      ? `The columns found are ${listSome(names, 30)}`
      : 'No columns were found';
  return new UnusableFileError(name, `it has no known layout of ${recogniser.contents}. ${columns}`, recogniser.needs);
}
