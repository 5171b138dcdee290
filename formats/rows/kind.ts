import type { KindName } from '../../model/kinds.ts';
import type { Place } from '../../model/network/network.ts';
import type { Database } from '../database.ts';
import type { Input, Table, Wanted } from '../tables/table.ts';
import type { DateOrder } from '../values/dates.ts';

/** SQL over a table's inputs, in which a number that is missing is NULL or NaN and one that was unreadable is infinite. */
export interface ColumnRule {
  /** Named expressions that the values refer to, each computed once and before the next. */
  steps?: string[];
  value: string;
  /** Holds where the file has a value. If the clean value is null all the same, it is counted as bad. */
  given: string;
  /** Holds where the value had a fraction. */
  rounded?: string;
  /** Finishes a value that needs the row's dates. Until they are settled, `value` is kept as a DOUBLE. */
  dated?: (value: string, date: string, endDate: string) => string;
}

/** How one table's columns become clean columns. */
export interface Plan {
  layout: string;
  /** The first is one that every good row has. Those that date a row are named as in DATE_PARTS, or `endDate`. */
  inputs: Input[];
  /** By clean column, except `date`. A column without a rule is not in the file. */
  rules: Record<string, ColumnRule | undefined>;
  /** Columns with a rule that the file does not name. They are in the file only if some row gives them a value. */
  implied?: string[];
  /** By name, SQL for what `places` needs of each row and the clean columns do not hold. */
  extras: Record<string, string>;
  /** How the publisher of a date column of this name writes its dates. */
  publishedOrder: DateOrder | undefined;
  guesses: string[];
  warnings: string[];
}

/** All that the reader knows about what its rows are. Containers, dialects, dates, rejects and counts know none of it. */
export interface RowKind extends Wanted {
  things: KindName;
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
  plan: (table: Table) => Plan;
  /** What a month's rows, given as a query with the plans' extras, say about their ends. */
  places: (rows: string, database: Database) => Promise<Place[]>;
  /** What the user should know about a delivery's clean rows, given as a table expression. */
  review: (rows: string, database: Database) => Promise<string[]>;
}
