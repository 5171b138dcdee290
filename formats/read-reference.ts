import { InputError } from '../model/errors.ts';
import { NOTHING_IMPORTED, type ImportedReference } from '../model/network/reference.ts';
import { counted, listSome } from '../util/words.ts';
import type { LocalFile } from './containers/local-file.ts';
import { KIND_FORMATS } from './kinds.ts';
import type { ListName, WarnOfLines } from './reference/list.ts';
import { readList, REFERENCE_LISTS } from './reference/read-list.ts';
import { eachTable } from './tables/each-table.ts';
import type { FileTable } from './tables/file-table.ts';
import { encodingGuesses } from './text/encoding.ts';
import { withWorkspace } from './workspace/workspace.ts';

const LIST_FORMATS = Object.values(KIND_FORMATS).flatMap(({ lists }) => lists);

/** A zip or a workbook that holds several lists goes by the first of these. */
const LIST_ORDER: ListName[] = ['airports', 'stations', 'carriers'];

export interface ReferenceFile {
  listName: ListName;
  table: ImportedReference;
  warnings: string[];
}

/** Reads reference lists, in any container and dialect that a delivery can have. */
export function readReference(file: LocalFile, scratch: string): Promise<ReferenceFile> {
  return withWorkspace({ scratch }, async (workspace) => {
    const { warnings } = workspace;
    let table = NOTHING_IMPORTED;
    await eachTable(file, REFERENCE_LISTS, workspace, async (fileTable) => {
      table = mergeReference(table, await entriesOf(fileTable, warnings));
    });
    const listName = LIST_ORDER.find((name) => table[name].length > 0);
    if (!listName) throw new InputError(file.name, 'none of its rows can be used', REFERENCE_LISTS.needs);
    return { listName, table, warnings };
  });
}

async function entriesOf(table: FileTable, warnings: string[]): Promise<ImportedReference> {
  const list = await readList(table);
  const warn: WarnOfLines = (what, lines) => {
    if (lines.length === 0) return;
    const where = `${lines.length === 1 ? 'line' : 'lines'} ${listSome(lines.map(String))}`;
    warnings.push(`${table.name}: ${what} in ${counted(lines.length, 'row')} (${where}).`);
  };
  // A wrong code page shows in the names, so the user should hear of that guess.
  if (table.encoding === 'Windows-1252') {
    warnings.push(...encodingGuesses(table.encoding).map((guess) => `${table.name}: ${guess}`));
  }
  warn('passed over fields that do not fit the header', list.broken);
  const format = LIST_FORMATS.find(({ name }) => name === list.name);
  return { ...NOTHING_IMPORTED, ...(await format?.read(list, warn)) };
}

/** Lays a newer import over an older one. The lists keep NOTHING_IMPORTED's order, on which a stored version depends. */
export function mergeReference(older: ImportedReference, newer: ImportedReference): ImportedReference {
  return LIST_FORMATS.reduce((merged, { merge }) => ({ ...merged, ...merge(older, newer) }), NOTHING_IMPORTED);
}
