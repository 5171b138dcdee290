import type { KindName } from '../../model/kinds.ts';
import type { Place } from '../../model/network/network.ts';
import type { Fields } from '../columns/field.ts';
import type { Match } from '../columns/match.ts';
import type { Recogniser } from '../tables/recogniser.ts';
import type { Database } from '../../duckdb/database.ts';
import type { ColumnMapping } from './mapping.ts';

/** How well a table suits a kind, the best first. Only the user can make it a kind that it `barely` suits. */
export const CLAIMS = ['by names', 'by values', 'by words', 'perhaps', 'barely'] as const;
export type Claim = (typeof CLAIMS)[number];

/** A kind of file that is easily taken for one of these rows. */
export interface OtherFile {
  marks: string[];
  /** What its file's name may hold instead. */
  named?: RegExp;
  /** The end of `it is …`. */
  is: string;
  instead: string;
}

/** All that the reader knows about what its rows are. Containers, dialects, dates, rejects and counts know none of it. */
export interface RowKind extends Pick<Recogniser, 'isHeader' | 'headerless' | 'needs'> {
  name: KindName;
  /** A digest of whatever in the reference lists can change how a file reads. Empty if nothing can. */
  referenceVersion: string;
  /** The clean columns and their DuckDB types. `date` is filled in from the calendar. Any AMOUNT_COLUMNS come last. */
  columns: Record<string, string>;
  /** A row is rejected when one of these is null. */
  required: string[];
  /** The columns that figures are made from, each with the other fields that it may be worked out of. */
  measured: Record<string, string[]>;
  /** What the digest `content` covers: these columns, and these amounts where a row has them. It can never change. */
  digested: { columns: Record<string, string>; amounts: string[] };
  /** SQL for a 64-bit hash of those. */
  hash: (digested: RowKind['digested']) => string;
  /** Whether the rows of a stray month stay a month of their own or join the nearest main month. */
  strays: 'apart' | 'joined';
  /** Whether rows say things about people. Then nothing of a rejected row is repeated: damage moves values about. */
  personal: boolean;
  fields: Fields;
  /** Matches the plain names of the columns that known layouts have and that hold no field. */
  usualSpares: RegExp;
  otherFiles: OtherFile[];
  claim: (match: Match) => Claim | undefined;
  /** Amends the match until it says what is read, or refuses the table. */
  mapColumns: (match: Match) => ColumnMapping;
  /** What a month's rows, given as a query with the mappings' extras, say about their ends. */
  places: (rows: string, database: Database) => Promise<Place[]>;
  /** What the user should know about a delivery's clean rows, given as a table expression. `unplaced` of them are from tables without a column for an end. */
  review: (rows: string, database: Database, unplaced: number) => Promise<string[]>;
}
