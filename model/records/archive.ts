import type { Versioned } from './format-version.ts';
import type { Month } from '../calendar/month.ts';

export type RunRow = {
  run: string;
  period: string;
  createdAt: string;
};

export const RUN_COLUMNS = ['run', 'period', 'createdAt'];

/** The data that a run saw of one month. */
export interface RunInput {
  month: Month;
  load: string;
  flights: number;
  rejected: number;
  content: string;
  parquet: { key: string; sha256: string };
  sources: { name: string; key: string; size: number; sha256: string; rejected: number }[];
}

export interface RunResult {
  name: string;
  analysis: string;
  parameters: Record<string, unknown>;
  columns: string[];
  rows: number;
  notes: string[];
  /** SHA-256 by file name. */
  files: Record<string, string>;
}

/** Written last: a run without its manifest does not exist. */
export interface RunManifest extends Versioned, RunRow {
  version: string;
  dataset: string;
  times: string;
  missingMonths: Month[];
  referenceVersion: string;
  inputs: RunInput[];
  results: RunResult[];
  skipped: { name: string; reason: string }[];
  /** The SHA-256 of report.html. The report is made from the rest of the manifest, which then lacks it. */
  report?: string;
}
