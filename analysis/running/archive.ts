import { UnsupportedError } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { ON_BOARD } from '../../model/network/network.ts';
import type { Analysis, ParameterValues } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import type { RunManifest } from '../../model/records/archive.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { counted } from '../../util/words.ts';
import { analysesOf } from '../catalog.ts';
import { checkParameters, commandOf } from './parameters.ts';
import { prepareAnalysis } from './prepare.ts';

/** One file name of an archive run, with the question that fills it. */
export interface ArchiveEntry {
  name: string;
  analysis: Analysis;
  given: ParameterValues;
}

export type ArchiveOutcome =
  | { name: string; analysis: string; parameters: ParameterValues; columns: string[]; rows: Row[]; notes: string[] }
  | { name: string; reason: string };

export function archiveEntries(kind: KindName): ArchiveEntry[] {
  return analysesOf(kind).flatMap((analysis) => {
    const files = typeof analysis.archive === 'function' ? analysis.archive(kind) : analysis.archive;
    return Object.entries(files).map(([name, given]) => ({ name, analysis, given }));
  });
}

/** Few files have passengers, so a run of the others does not list the results by passengers as skipped. */
export function entriesFor({ kind, columns }: PeriodData): ArchiveEntry[] {
  return archiveEntries(kind).filter(({ given }) => ON_BOARD.every((sum) => given.by !== sum || columns.has(sum)));
}

/** The result of each of the entries, in order, or the reason why it is skipped. */
export async function* archiveOutcomes(data: PeriodData, entries = entriesFor(data)): AsyncGenerator<ArchiveOutcome> {
  for (const entry of entries) {
    yield await archiveOutcome(data, entry);
    // Analyses of the network never wait for anything, and in a row they would keep heartbeats from being sent.
    await new Promise((resolve) => setImmediate(resolve));
  }
}

/** The outcomes as a run's manifest lists them, as yet with no files, and the rows of each result by its name. */
export async function runCatalog(
  data: PeriodData,
  onProgress: OnProgress,
  entries = entriesFor(data),
): Promise<Pick<RunManifest, 'results' | 'skipped'> & { tables: Map<string, Row[]> }> {
  const total = entries.length;
  const tables = new Map<string, Row[]>();
  const results: RunManifest['results'] = [];
  const skipped: RunManifest['skipped'] = [];
  for await (const outcome of archiveOutcomes(data, entries)) {
    if ('reason' in outcome) skipped.push(outcome);
    else {
      tables.set(outcome.name, outcome.rows);
      results.push({ ...outcome, rows: outcome.rows.length, files: {} });
    }
    onProgress(results.length + skipped.length, total);
  }
  return { tables, results, skipped };
}

async function archiveOutcome(data: PeriodData, { name, analysis, given }: ArchiveEntry): Promise<ArchiveOutcome> {
  const { places, routes } = await data.network();
  if (analysis.tooCostly?.({ nodes: places.length, routes: routes.length }, given)) {
    const size = `${counted(places.length, KINDS[data.kind].node)} and ${counted(routes.length, 'route')}`;
    return {
      name,
      reason: `${name} is too costly to archive for ${size}. Ask for it with: ${commandOf(analysis, given)}`,
    };
  }
  try {
    const table = await prepareAnalysis(analysis.name, given)(data);
    const { columns, notes = [] } = table;
    const parameters = checkParameters(analysis, given);
    return { name, analysis: analysis.name, parameters, columns, rows: await allRows(table), notes };
  } catch (error) {
    if (error instanceof UnsupportedError) return { name, reason: error.message };
    throw error;
  }
}
