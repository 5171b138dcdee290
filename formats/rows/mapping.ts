import type { FileColumn } from '../tables/file-table.ts';
import type { DateOrder } from '../values/dates.ts';
import type { Database } from '../../duckdb/database.ts';

/** SQL over a mapping's file columns, in which a missing number is NULL or NaN and an unreadable one is infinite. */
export interface ColumnRule {
  /** Named expressions that the values refer to, each computed once and before the next. */
  steps?: string[];
  value: string;
  /** Holds where the file has a value. If the clean value is null all the same, it is counted as bad. */
  given: string;
  /** Holds where the value had a fraction. */
  rounded?: string;
  /** Finishes a value that needs the row's dates. Until they are known, `value` is kept as a DOUBLE. `days` are all of the table's. */
  dated?: (value: string, date: string, endDate: string, days: string[]) => string;
}

/**
 * Changes the cleaned rows in a DuckDB table, where that takes a look at all of them, or where a rule would cost every file
 * time. It gives a sentence for each change. The rows that it deletes are counted as repeated.
 */
export type Amendment = (table: string, database: Database) => Promise<string[]>;

/** How one table's columns become clean columns. */
export interface ColumnMapping {
  layout: string;
  /** The first is one that every good row has. Those that date a row are named as in DATE_FIELDS, or `endDate`. */
  fileColumns: FileColumn[];
  /** By clean column, except `date`. A column without a rule is not in the file. */
  rules: Record<string, ColumnRule | undefined>;
  /** Columns with a rule that the file does not name. They are in the file only if some row gives them a value. */
  implied?: string[];
  /** By name, SQL for what `places` needs of each row and the clean columns do not hold. */
  extras: Record<string, string>;
  /** SQL that holds where a reference list gave a row one of its values. */
  usesReference?: string;
  /** By name, SQL for what only the amendments need of each row. */
  working?: Record<string, string>;
  /** They run in this order. */
  amendments: Amendment[];
  /** The order that the date column's name states. */
  statedOrder: DateOrder | undefined;
  /** How the publisher of a date column of this name writes its dates. */
  publishedOrder: DateOrder | undefined;
}
