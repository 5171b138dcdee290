import type { Month } from '../calendar/month.ts';
import type { ServiceName } from '../connections.ts';
import { type ReadOptions, wordsOf } from '../records/reading-flags.ts';

/** The codes of the `check` column: what was looked at. */
export type Check =
  'settings' | ServiceName | 'writes' | 'worker' | 'ledger' | 'raw' | 'clean' | 'published' | 'graph' | 'archive';

/** Commands to run in order, each as the words that follow `flightgraph`. Empty where no command can help. */
export type Mend = string[][];

export interface Finding {
  month: Month | null;
  check: Check;
  problem: string;
  mend: Mend;
}

/** A finding as it is printed, with its mend as one line for a shell. */
export type FindingRow = { month: Month | null; check: Check; problem: string; command: string | null };

export const FINDING_COLUMNS = ['month', 'check', 'problem', 'command'];

/** What was compared, and what was not. */
export interface Checked {
  months: Month[];
  /** Months that a workflow was changing. */
  running: Month[];
  /** Months whose accepted delivery waits for a backfill. */
  available: Month[];
  /** Objects in the bucket that were read and hashed. */
  files: number;
  /** Single flights or trips in Neo4j. */
  edges: number;
  routes: number;
  runs: number;
}

export function nothingChecked(): Checked {
  return { months: [], running: [], available: [], files: 0, edges: 0, routes: 0, runs: 0 };
}

// The commands that mend what `verify` finds.

export function load(month: Month): Mend {
  return [['backfill', month, month]];
}

export function loadPieces(month: Month): Mend {
  return [['backfill', month, month, '--append']];
}

/** Reads the month's raw files again, and loads it again. */
export function reload(month: Month): Mend {
  return [['backfill', month, month, '--only', 'all']];
}

export function analyze(period: string): Mend {
  return [['analyze', '--period', period]];
}

/** Delivers the operator's own copies of files, from the current folder, with the flags that they were read with. */
export function upload(names: readonly string[], options: ReadOptions, append = false): Mend {
  // With its folder in front, no name can be taken for a flag.
  const paths = names.map((name) => `./${name.slice(name.lastIndexOf('/') + 1)}`);
  return [['upload', ...paths, ...(append ? ['--append'] : []), ...wordsOf(options)]];
}
