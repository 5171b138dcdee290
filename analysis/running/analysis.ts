import type { KindName } from '../../model/kinds.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Table } from '../../model/query/table.ts';

export type ParameterValue = string | number | boolean;

/** Parameters by their camelCase names: `maxHops` is the flag `--max-hops`. */
export type Parameters = Readonly<Record<string, ParameterValue | undefined>>;

export interface Parameter {
  name: string;
  description: string;
  type: 'text' | 'number' | 'integer' | 'switch';
  /** How help shows the value, such as CODE. */
  placeholder?: string;
  choices?: readonly string[];
  default?: ParameterValue;
  required?: boolean;
  /** Given as an argument rather than a flag. */
  positional?: boolean;
  min?: number;
  max?: number;
}

/** Gets checked parameters with defaults filled in. `limit` is a hint: the caller cuts the rows. */
export type Compute = (data: PeriodData, parameters: Parameters, limit?: number) => Promise<Table>;

/** One entry of the catalog. Its command, its help and its archive files follow from this. */
export interface Analysis {
  name: string;
  description: string;
  /** The kinds of dataset that it makes sense for. */
  kinds: readonly KindName[];
  /** Set when it can do without the graph, of which trips without stations give none. */
  worksWithoutStations?: boolean;
  /** What follows `flightgraph query` in the help's example. */
  example: string;
  parameters: readonly Parameter[];
  /** The files that an archive run holds, by name, with the parameters that each is made with. */
  archive: Readonly<Record<string, Parameters>>;
  /** Takes the place of `archive` for trips. */
  tripArchive?: Analysis['archive'];
  /** Whether it would take many seconds, or much memory, on a network of this size. The archive then skips it. */
  tooCostly?(size: { nodes: number; routes: number }): boolean;
  /** Throws a UsageError for what the list of parameters cannot express, such as bad syntax. Needs no data. */
  check?(parameters: Parameters): void;
  /** The file that computes it. Every command loads the catalog, so the work is loaded only when it is asked for. */
  load(): Promise<{ compute: Compute }>;
}

/** The archive keeps answers, not copies of the data. */
export const MOST_ARCHIVED_ROWS = 100_000;
