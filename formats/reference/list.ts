import type { ImportedReference } from '../../model/network/reference.ts';
import type { LIST_FIELDS, ListName } from '../../model/workflow/choices.ts';

/** Those that a user cannot name are of BTS's own tables. */
export type ListField =
  (typeof LIST_FIELDS)[number] | 'description' | 'country' | 'countryName' | 'latest' | 'closed' | 'sequence';

/** The names that each field goes by, the preferred first. */
export type FieldNames = Partial<Record<ListField, readonly string[]>>;

/** What the user says of a list. */
export interface ListOptions {
  kind?: ListName;
  encoding?: string;
  /** A field's header, or its position from 1. An empty one leaves the field out. */
  columns?: Partial<Record<ListField, string>>;
}

/** A missing value is left out. `codes` has the cells of the columns that may hold the code, by header. */
export type ListRow = Partial<Record<ListField, string>> & { line: number; codes: Record<string, string> };

/** One table of a reference file, with its cells as text. */
export interface List {
  file: string;
  format: ListFormat;
  rows: ListRow[];
  /** The lines that have no usable cells. */
  broken: number[];
  delimiter: string | undefined;
  /** The headers that are known names of a code, the preferred first. */
  codeColumns: string[];
  /** The header that the user named as the code's. */
  namedCode: string | undefined;
  /** Sentences on which columns were used, as what, and which were not. */
  account: string;
}

/** Warns of the lines that something is wrong with, if there are any. */
export type WarnOfLines = (what: string, lines: number[]) => void;

/** How the rows of one sort of list become entries. Each function gives only its own part of the reference. */
export interface ListFormat {
  name: ListName;
  fields: FieldNames;
  /** Whether publishers give a place several codes, of which only the delivered rows tell the one that they use. */
  severalCodes: boolean;
  /** Whether the first values of a column bear out its name. Without this test they always do. */
  fits?: Partial<Record<ListField, (values: string[]) => boolean>>;
  /** The header that a row has the shape of, for a list that is published without one. */
  headerless?: (cells: string[]) => { name: string; header: string[] } | undefined;
  read: (list: List, warn: WarnOfLines) => Promise<{ entries: number; table: Partial<ImportedReference> }>;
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
