import type { KindName } from '../../model/kinds.ts';
import type { Place } from '../../model/network/network.ts';
import type { FileTable } from '../tables/file-table.ts';
import type { Recogniser } from '../tables/recogniser.ts';
import type { Database } from '../workspace/database.ts';
import type { ColumnMapping } from './mapping.ts';

/** All that the reader knows about what its rows are. Containers, dialects, dates, rejects and counts know none of it. */
export interface RowKind extends Omit<Recogniser, 'contents'> {
  name: KindName;
  /** A digest of whatever in the reference lists can change how a file reads. Empty if nothing can. */
  referenceVersion: string;
  /** The clean columns and their DuckDB types. `date` is filled in from the calendar. */
  columns: Record<string, string>;
  /** A row is rejected when one of these is null. */
  required: string[];
  /** Rows of different parts are likely the same when they agree in `columns`, and in those of `also` that both have. */
  identity: { columns: string[]; also: string[]; words: string };
  /** SQL for a 64-bit hash of a clean row. */
  hash: string;
  /** Whether the rows of a stray month stay a month of their own or join the nearest main month. */
  strays: 'apart' | 'joined';
  /** Whether rows say things about people. Then nothing of a rejected row is repeated: damage moves values about. */
  personal: boolean;
  mapColumns: (table: FileTable) => ColumnMapping;
  /** What a month's rows, given as a query with the mappings' extras, say about their ends. */
  places: (rows: string, database: Database) => Promise<Place[]>;
  /** What the user should know about a delivery's clean rows, given as a table expression. */
  review: (rows: string, database: Database) => Promise<string[]>;
}
