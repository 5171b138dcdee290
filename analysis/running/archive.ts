import { FlightgraphError, UnsupportedError } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { ON_BOARD } from '../../model/network/network.ts';
import { type Analysis, MOST_ARCHIVED_ROWS, NO_ADDITIONS, type ParameterValues } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { mapLimited } from '../../util/async.ts';
import { counted } from '../../util/words.ts';
import { analysesOf } from '../catalog.ts';
import { questionAnalysis } from '../sql/entries.ts';
import { checkParameters, commandOf } from './parameters.ts';
import { prepareAnalysis } from './prepare.ts';

/** One file name of an archive run, with the question that fills it. */
interface ArchiveEntry {
  name: string;
  analysis: Analysis;
  given: ParameterValues;
}

export interface NamedResult {
  name: string;
  analysis: string;
  /** The text of a dataset's own question. */
  statement?: string;
  parameters: ParameterValues;
  columns: string[];
  rows: Row[];
  notes: string[];
}

/** The result of an entry, or the reason why it was skipped. */
export type ArchiveOutcome = NamedResult | { name: string; statement?: string; reason: string };

/** Those of the built-in analyses. */
export function archiveEntries(kind: KindName): ArchiveEntry[] {
  return analysesOf(kind).flatMap((analysis) => {
    const files = typeof analysis.archive === 'function' ? analysis.archive(kind) : analysis.archive;
    return Object.entries(files).map(([name, given]) => ({ name, analysis, given }));
  });
}

export function entryNamed({ kind }: PeriodData, name: string): ArchiveEntry {
  const entry = archiveEntries(kind).find((each) => each.name === name);
  if (!entry) throw new Error(`No analysis of ${kind} has a result "${name}".`);
  return entry;
}

/** Answers the dataset's own questions. One that fails is listed as skipped, and costs no other result. */
export function questionOutcomes(data: PeriodData, onDone: () => void): Promise<ArchiveOutcome[]> {
  return mapLimited(data.additions.questions, 1, async (question): Promise<ArchiveOutcome> => {
    const { name, text } = question;
    try {
      const table = await prepareAnalysis(name, {}, data.additions)(data, MOST_ARCHIVED_ROWS + 1);
      const rows = await allRows(table);
      if (rows.length > MOST_ARCHIVED_ROWS)
        throw new FlightgraphError(
          `It has over ${counted(MOST_ARCHIVED_ROWS, 'row')}, which the archive does not take.`,
          'limit',
        );
      const parameters = checkParameters(questionAnalysis(question), {});
      return {
        name,
        analysis: name,
        statement: text,
        parameters,
        columns: table.columns,
        rows,
        notes: table.notes ?? [],
      };
    } catch (error) {
      if (!(error instanceof FlightgraphError)) throw error;
      return { name, statement: text, reason: error.message };
    } finally {
      onDone();
    }
  });
}

/**
 * Runs the entries in order. Few files have passengers, so for the others a result by passengers is left out, and is
 * not listed as skipped.
 */
export async function archiveOutcomes(
  data: PeriodData,
  onProgress?: OnProgress,
  entries = archiveEntries(data.kind),
): Promise<ArchiveOutcome[]> {
  const fitting = entries.filter(({ given }) => ON_BOARD.every((sum) => given.by !== sum || data.columns.has(sum)));
  const outcomes: ArchiveOutcome[] = [];
  for (const entry of fitting) {
    outcomes.push(await archiveOutcome(data, entry));
    onProgress?.(outcomes.length, fitting.length);
    // The analyses of the network never wait for I/O. Without this pause, nothing else in the process could run.
    await new Promise((resolve) => setImmediate(resolve));
  }
  return outcomes;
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
    const table = await prepareAnalysis(analysis.name, given)({ ...data, additions: NO_ADDITIONS });
    const { columns, notes = [] } = table;
    const parameters = checkParameters(analysis, given);
    return { name, analysis: analysis.name, parameters, columns, rows: await allRows(table), notes };
  } catch (error) {
    if (error instanceof UnsupportedError) return { name, reason: error.message };
    throw error;
  }
}
