// A SQL statement on a period: what it names, read from the tree that DuckDB's `json_serialize_sql` makes of it, and what it is given.
import { UsageError } from '../errors.ts';
import type { Place } from '../network/network.ts';
import type { Literal } from './condition.ts';
import type { Cell, Table } from './table.ts';

/** The values of `$1` and `?`, or of `$name`. */
export type SqlValues = readonly Cell[] | Readonly<Record<string, Cell>>;

export interface StatementLimits {
  timeLimitMs: number;
  memoryBytes: number;
}

export const DEFAULT_LIMITS: StatementLimits = { timeLimitMs: 600_000, memoryBytes: 2 ** 31 };

/** A user's text, or the name of one of the files in data/questions/. */
export type StatementSource = { text: string } | { builtIn: string };

/** A query for a period's single rows. A view cannot have parameters, so it takes its values from a table `given`. */
export interface RowsQuery {
  sql: string;
  paths: string[];
  given: Literal[];
  places: readonly Place[];
}

interface TableName {
  schema: string;
  name: string;
}

export interface StatementTables<Result = { table: Table }> {
  /** Each view selects from `rows`. */
  sources: { rows: RowsQuery; views: (TableName & { sql: string })[] }[];
  /** `types` are the SQL types of the columns. */
  results: (Result & { names: TableName[]; types: Record<string, string> })[];
}

/** A statement that only reads. Give it its tables, and then ask once for its result. */
export interface OpenStatement {
  names: StatementNames;
  prepare(tables: StatementTables, values: SqlValues): Promise<void>;
  /** Throws unless it fits its tables. It computes nothing. */
  check(): Promise<void>;
  result(): Promise<Table>;
  /** Gives the path of a file that lasts until the statement is closed. */
  toParquet(): Promise<string>;
  close(): Promise<void>;
}

/** These make rows of their arguments. The others read files, run SQL that is given as text, or change the database. */
const TABLE_FUNCTIONS = ['range', 'generate_series', 'unnest', 'repeat', 'json_each', 'json_tree'];

export interface NamedTable {
  /** In lower case, as all names here. Empty if the statement gives none. */
  schema: string;
  name: string;
  /** Where it stands, as `line 2, column 6`. */
  place: string;
}

export interface StatementNames {
  tables: NamedTable[];
  columns: string[];
  parameters: string[];
  /** Whether it also takes columns without naming them, by `*` or `COLUMNS(…)`. */
  hasStar: boolean;
}

interface Tree {
  error: boolean;
  error_type?: string;
  error_message?: string;
  position?: string;
  statements?: unknown[];
}

interface TreeNode {
  type?: string;
  query_location?: number;
  schema_name?: string;
  table_name?: string;
  column_names?: string[];
  using_columns?: string[];
  identifier?: string;
  cte_name?: string;
  cte_map?: { map?: { key: string; value: unknown }[] };
  function?: { function_name?: string };
}

/** Throws a UsageError unless the text is one statement that only reads. */
export function namesIn(text: string, json: string): StatementNames {
  const { error, error_type: fault, error_message: message, position, statements = [] } = JSON.parse(json) as Tree;
  if (error && fault === 'parser') {
    throw new UsageError(
      `The statement cannot be read at ${placeOf(Array.from(text).slice(0, Number(position)).join(''))}: ${message ?? ''}.`,
    );
  }
  if (error || statements.length !== 1) {
    const hint = /\bpivot\b/i.test(text) ? ' A PIVOT must list its values with IN (…).' : '';
    throw new UsageError(`\`sql\` takes one statement that only reads, such as a SELECT.${hint}`);
  }

  const names: StatementNames = { tables: [], columns: [], parameters: [], hasStar: false };
  const visit = (node: unknown, outer: readonly string[]): void => {
    if (typeof node !== 'object' || node === null) return;
    const { cte_map: withClause, ...own } = node as TreeNode;
    const local = [...outer, ...(own.cte_name === undefined ? [] : [own.cte_name.toLowerCase()])];
    for (const { key, value } of withClause?.map ?? []) {
      visit(value, local);
      local.push(key.toLowerCase());
    }
    // The tree counts bytes.
    const place = (): string =>
      placeOf(new TextDecoder().decode(new TextEncoder().encode(text).slice(0, own.query_location)));
    const [schema = '', name = ''] = [own.schema_name, own.table_name].map((each) => each?.toLowerCase());
    if (own.type === 'BASE_TABLE' && (schema !== '' || !local.includes(name)))
      names.tables.push({ schema, name, place: place() });
    if (own.type === 'COLUMN_REF') names.columns.push(own.column_names?.at(-1)?.toLowerCase() ?? '');
    names.columns.push(...(own.using_columns ?? []).map((column) => column.toLowerCase()));
    if (own.type === 'VALUE_PARAMETER') names.parameters.push(own.identifier?.toLowerCase() ?? '');
    names.hasStar ||= own.type === 'STAR';
    if (own.type === 'SHOW_REF' && name !== '')
      throw new UsageError('To see the tables, run `flightgraph sql --tables`, or DESCRIBE one.');
    const called = own.type === 'TABLE_FUNCTION' ? (own.function?.function_name?.toLowerCase() ?? '') : undefined;
    if (called !== undefined && !TABLE_FUNCTIONS.includes(called)) {
      throw new UsageError(
        `${called}() at ${place()} is not allowed. A statement reads only the dataset's tables, and the functions ${TABLE_FUNCTIONS.join(', ')}.`,
      );
    }
    for (const child of Object.values(own)) visit(child, local);
  };
  visit(statements[0], []);
  return names;
}

function placeOf(before: string): string {
  const lines = before.split('\n');
  return `line ${lines.length}, column ${Array.from(lines.at(-1) ?? '').length + 1}`;
}
