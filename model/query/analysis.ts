import type { KindName } from '../kinds.ts';
import type { Question } from '../records/steps.ts';
import type { ResultColumns } from './columns.ts';
import type { Fields } from './condition.ts';
import type { PeriodData } from './period-data.ts';
import type { StatementSource } from './sql-statement.ts';
import type { Table } from './table.ts';

export type ParameterValue = string | number | boolean;

/** Parameters by their camelCase names: `maxHops` is the flag `--max-hops`. */
export type ParameterValues = Readonly<Record<string, ParameterValue | undefined>>;

export interface Parameter {
  name: string;
  description: string;
  type: 'text' | 'number' | 'integer' | 'switch';
  /** How help shows the value, such as CODE. */
  placeholder?: string;
  choices?: readonly string[];
  /** Set if the value can also name a column of the single rows, or several with commas between them. */
  takesColumns?: 'one' | 'several';
  default?: ParameterValue;
  required?: boolean;
  /** Given as an argument rather than a flag. */
  positional?: boolean;
  min?: number;
  max?: number;
}

/** A question that has been checked, and waits for its data. */
export type PreparedAnalysis = (data: PeriodData, limit?: number) => Promise<Table>;

interface ComputeOptions {
  /** The declared columns that the period has. Each row has these and no others. */
  columns: string[];
  /** A hint, since the caller cuts the rows. */
  limit?: number;
  /** Given to an analysis that `wraps` another. */
  inner?: PreparedAnalysis;
}

/** A result names its columns only if it has some that its entry cannot declare. */
type Computed = Omit<Table, 'columns'> & Partial<Pick<Table, 'columns'>>;

/** The parameters have been checked, and their defaults filled in. */
export type Compute<Data extends PeriodData = PeriodData> = (
  data: Data,
  parameters: ParameterValues,
  options: ComputeOptions,
) => Promise<Computed>;

/**
 * The file that computes an analysis. `compute` is declared as a method, which lets the analysis of one kind ask for
 * that kind's data. `prepareAnalysis` sees to it that it gets no other.
 */
export interface AnalysisModule {
  compute(data: PeriodData, parameters: ParameterValues, options: ComputeOptions): Promise<Computed>;
}

/** The files that a run holds of an analysis, by name, with the parameters that each is made with. */
type ArchiveFiles = Readonly<Record<string, ParameterValues>>;

export interface NetworkSize {
  nodes: number;
  routes: number;
}

/** One entry of the catalog. Its command, its help, the type of its rows and its archive files follow from this. */
export interface Analysis {
  name: string;
  description: string;
  /** Set when it makes sense for one kind alone. */
  onlyFor?: KindName;
  /** Set when it has an answer for a period whose rows name no places. */
  worksWithoutRoutes?: boolean;
  /** Set when it has no answer for rows that are totals. */
  needsSingleEdges?: boolean;
  /** What follows `flightgraph query` in the help's example. */
  example: string;
  parameters: readonly Parameter[];
  /** A function where they depend on the kind, or on one parameter that is a switch or has choices. */
  columns: ResultColumns | ((parameters: ParameterValues, kind: KindName) => ResultColumns);
  /** The parameter that names another analysis. That one gets all parameters that this one does not declare. */
  wraps?: string;
  archive: ArchiveFiles | ((kind: KindName) => ArchiveFiles);
  /** Whether it would take many seconds, or much memory, on a network of this size. The archive then skips it. */
  tooCostly?(size: NetworkSize, given: ParameterValues): boolean;
  /** Throws a UsageError for what the list of parameters cannot express, such as bad syntax in `--where`. */
  check?(parameters: ParameterValues, addedFields: Fields): void;
  /** Set if it is a SQL statement, whose result may have columns that the entry does not declare. */
  statement?: StatementSource;
  /** Every command loads the catalog, so the work is loaded only when it is asked for. */
  load(kind: KindName): Promise<AnalysisModule>;
}

/** What a dataset adds to the built-in catalog. */
export interface Additions {
  questions: readonly Question[];
  /** Further fields of a single flight or trip, for `--where`. The period's scans must know each. */
  fields: Fields;
}

export const NO_ADDITIONS: Additions = { questions: [], fields: {} };

export function declaredColumns(
  { columns }: Pick<Analysis, 'columns'>,
  parameters: ParameterValues,
  kind: KindName,
): ResultColumns {
  return typeof columns === 'function' ? columns(parameters, kind) : columns;
}

/** The archive is for answers, so it skips a listing that would be a copy of much of the data. */
export const MOST_ARCHIVED_ROWS = 100_000;

/** A worker finds communities on no more routes than this, as graphology takes about a kilobyte for each. */
export const MOST_ROUTES_GROUPED = 100_000;
