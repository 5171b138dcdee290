import type { KindName } from '../../model/kinds.ts';
import type { Input, Table, Wanted } from '../tables/table.ts';

/** SQL over a table's inputs, in which a number that is missing is NULL or NaN and one that was unreadable is infinite. */
export interface ColumnRule {
  /** Named expressions that the values refer to, each computed once and before the next. */
  steps?: string[];
  value: string;
  /** Holds where the file has a value. If the clean value is null all the same, it is counted as bad. */
  given: string;
  /** Holds where the value had a fraction. */
  rounded?: string;
}

/** How one table's columns become clean columns. */
export interface Plan {
  layout: string;
  /** The first is one that every good row has. Those that date a row are named as in DATE_PARTS. */
  inputs: Input[];
  /** By clean column, except `date`. A column without a rule is not in the file. */
  rules: Record<string, ColumnRule | undefined>;
  /** Whether the date column has a name that its publisher writes month first. */
  monthFirstColumn: boolean;
  guesses: string[];
  warnings: string[];
}

/** All that the reader knows about what its rows are. Containers, dialects, dates, rejects and counts know none of it. */
export interface RowKind extends Wanted {
  things: KindName;
  /** The clean columns and their DuckDB types. `date` is filled in from the calendar. */
  columns: Record<string, 'DATE' | 'VARCHAR' | 'INTEGER' | 'BOOLEAN'>;
  /** A row is rejected when one of these is null. */
  required: string[];
  /** Rows of different parts that agree in all of these are likely the same. */
  identity: { columns: string[]; words: string };
  /** Statements that define what the rules refer to. */
  setUp: string;
  plan: (table: Table) => Plan;
}
