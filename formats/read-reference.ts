import { InputError } from '../model/errors.ts';
import { type ImportedReference, NOTHING_IMPORTED } from '../model/network/reference.ts';
import { LIST_NAMES, type ListName } from '../model/workflow/choices.ts';
import { counted, listSome } from '../util/words.ts';
import type { LocalFile } from './containers/local-file.ts';
import type { ListOptions, WarnOfLines } from './reference/list.ts';
import { readList } from './reference/read-list.ts';
import { LIST_FORMATS, LIST_NEEDS, listRecogniser } from './reference/recognise.ts';
import { eachTable } from './tables/each-table.ts';
import type { SampledTable } from './tables/file-table.ts';
import { withWorkspace } from './workspace.ts';

export interface ReferenceFile {
  listName: ListName;
  /** How many entries of that list the file gave. */
  rows: number;
  table: ImportedReference;
  /** For each table in the file, what it was taken for and which of its columns were used. */
  accounts: string[];
  warnings: string[];
}

/** Reads reference lists, in any container and dialect that a delivery can have. */
export function readReference(
  file: LocalFile,
  scratch: string,
  options: ListOptions = {},
  onTable?: (table: SampledTable) => void,
): Promise<ReferenceFile> {
  return withWorkspace({ scratch, encoding: options.encoding }, async (workspace) => {
    const { warnings } = workspace;
    const accounts: string[] = [];
    const counts = { airports: 0, stations: 0, carriers: 0 };
    let merged = NOTHING_IMPORTED;
    await eachTable(file, listRecogniser(options), workspace, async (fileTable) => {
      const { name, headerless, guesses } = fileTable;
      onTable?.(fileTable);
      const list = await readList(fileTable, options);
      const layout = headerless ? `, in the layout of ${headerless}` : '';
      accounts.push([`${name}: a list of ${list.format.name}${layout}.`, ...guesses, list.account].join(' '));
      const warn = warnerOf(name, warnings);
      warn('passed over fields that do not fit the header', list.broken);
      const { entries, table } = await list.format.read(list, warn);
      counts[list.format.name] += entries;
      merged = mergeReference(merged, { ...NOTHING_IMPORTED, ...table });
    });
    const listName = LIST_NAMES.find((name) => counts[name] > 0);
    if (!listName)
      throw new InputError(file.name, 'none of its rows can be used', [...accounts, ...warnings, LIST_NEEDS].join(' '));
    return { listName, rows: counts[listName], table: merged, accounts, warnings };
  });
}

function warnerOf(file: string, warnings: string[]): WarnOfLines {
  return (what, rows) => {
    // JSON often has all of its rows on one line.
    const lines = [...new Set(rows)].map(String);
    if (lines.length === 0) return;
    const where = `${lines.length === 1 ? 'line' : 'lines'} ${listSome(lines)}`;
    warnings.push(`${file}: ${what} in ${counted(rows.length, 'row')} (${where}).`);
  };
}

/** Lays a newer import over an older one. The lists keep NOTHING_IMPORTED's order, on which a stored version depends. */
export function mergeReference(older: ImportedReference, newer: ImportedReference): ImportedReference {
  return LIST_FORMATS.reduce((merged, { merge }) => ({ ...merged, ...merge(older, newer) }), NOTHING_IMPORTED);
}
