import type { ImportedReference } from '../../model/network/reference.ts';

export type ListName = keyof ImportedReference;

export type ListField =
  | 'code'
  | 'id'
  | 'name'
  | 'description'
  | 'city'
  | 'state'
  | 'country'
  | 'latitude'
  | 'longitude'
  | 'latest'
  | 'closed'
  | 'sequence';

/** A missing value is left out. */
export type ListRow = Partial<Record<ListField, string>> & { line: number };

/** One table of a reference file, with its cells as text. */
export interface List {
  name: ListName;
  rows: ListRow[];
  /** The lines that have no usable cells. */
  broken: number[];
  delimiter: string | undefined;
}

/** Warns of the lines that something is wrong with, if there are any. */
export type WarnOfLines = (what: string, lines: number[]) => void;

/** How the rows of one sort of list become entries. Each function gives only the list of its own name. */
export interface ListFormat {
  name: ListName;
  read: (list: List, warn: WarnOfLines) => Promise<Partial<ImportedReference>>;
  merge: (older: ImportedReference, newer: ImportedReference) => Partial<ImportedReference>;
}

/** The warnings that any list of places can have. `place` is the word for one. */
export function warnOfFaults(
  warn: WarnOfLines,
  place: string,
  lines: Record<'uncoded' | 'unplaced' | 'repeated', number[]>,
): void {
  warn(`found no ${place} code`, lines.uncoded);
  warn('left out coordinates that are not decimal degrees', lines.unplaced);
  warn('let a repeated code replace the earlier one', lines.repeated);
}
