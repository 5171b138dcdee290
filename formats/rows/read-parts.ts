import { describeMonths } from '../../model/calendar/month.ts';
import { InputError } from '../../model/errors.ts';
import type { OnProgress } from '../../model/exchange/progress.ts';
import type { KindName } from '../../model/kinds.ts';
import type { ReadingReport, ReadOptions, RowCounts } from '../../model/records/reading.ts';
import { sqlFile } from '../../util/sql.ts';
import { sumOf } from '../../util/sum.ts';
import { compareText, listSome } from '../../util/words.ts';
import type { LocalFile } from '../containers/local-file.ts';
import { eachTable } from '../tables/each-table.ts';
import type { Recogniser } from '../tables/recogniser.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { readTable, type CleanTable } from './read-table.ts';
import { RejectsFile } from './rejects.ts';
import type { RowKind } from './row-kind.ts';
import { writeMonth, type WrittenMonth } from './write-month.ts';

/** Progress is told in percent. Reading the parts takes about this much of it, and writing the months the rest. */
const READING_PERCENT = 80;

export interface Reading {
  kind: KindName;
  report: ReadingReport;
  months: WrittenMonth[];
  /** How many rows of each part were rejected. */
  rejectedByPart: number[];
  rejectsPath: string | null;
}

/** Reads the parts of a delivery, all as rows of one of the kinds: the first that knows their columns. */
export async function readParts(
  { parts, options, onProgress }: { parts: LocalFile[]; options: ReadOptions; onProgress?: OnProgress },
  kinds: RowKind[],
  workspace: Workspace,
): Promise<Reading> {
  let told = -1;
  const tell = (percent: number): void => {
    if (Math.floor(percent) > told) onProgress?.((told = Math.floor(percent)), 100);
  };
  tell(0);
  const [firstKind] = kinds;
  if (!firstKind) throw new Error('There is no kind to read the parts as.');
  let kind = firstKind;
  const rejects = new RejectsFile(workspace.scratchFile('csv'));
  const tables: CleanTable[] = [];
  const rejectedByPart = parts.map(() => 0);
  const monthsOfPart = parts.map(() => new Set<string>());
  for (const [at, part] of parts.entries()) {
    await eachTable(part, anyOf(kinds), workspace, async (table, [from, to]) => {
      const own = kinds.find(({ isHeader }) => isHeader(table.header)) ?? kind;
      if (tables[0] && own !== kind) {
        const cause = `it holds ${own.name}, but ${tables[0].report.file} holds ${kind.name}, and a dataset holds one kind`;
        throw new InputError(table.name, cause, 'Deliver them apart, each with its own --dataset');
      }
      kind = own;
      const onShare = (share: number): void =>
        tell((READING_PERCENT * (at + from + share * (to - from))) / parts.length);
      const cleaning = { table, kind, mapping: kind.mapColumns(table), into: `table${tables.length}`, onShare };
      const read = await readTable(cleaning, options, rejects, workspace);
      rejectedByPart[at] = (rejectedByPart[at] ?? 0) + read.report.rejected;
      for (const { month } of read.months) monthsOfPart[at]?.add(month);
      tables.push(countedOnce(read, tables));
      onShare(1);
    });
  }

  const refusal = tables.find((table) => table.refusal)?.refusal ?? null;
  const found = [...new Set(tables.flatMap((table) => table.months.map(({ month }) => month)))].sort();
  if (found.length === 0 && !refusal) {
    const others = describeMonths([...new Set(tables.flatMap((table) => table.allMonths))].sort());
    const cause = `there are no ${kind.name} of ${options.month ?? 'any month'}, only of ${others}`;
    throw new InputError(listSome(parts.map(({ name }) => name)), cause, 'Correct --month or leave it out');
  }
  const months: WrittenMonth[] = [];
  for (const month of found) {
    const own = monthsOfPart.flatMap((has, at) => (has.has(month) ? [at] : []));
    months.push({ ...(await writeMonth(month, tables, kind, workspace)), parts: own });
    tell(READING_PERCENT + ((100 - READING_PERCENT) * months.length) / found.length);
  }

  if (months.length > 0) {
    const paths = months.map(({ path }) => sqlFile(path));
    workspace.warnings.push(
      ...(await kind.review(`read_parquet([${paths.join(', ')}], hive_partitioning = false)`, workspace.database)),
    );
  }

  const total = (count: keyof RowCounts): number => sumOf(tables, ({ report }) => report[count]);
  const report: ReadingReport = {
    read: total('read'),
    accepted: total('accepted'),
    rejected: total('rejected'),
    otherMonths: total('otherMonths'),
    repeated: total('repeated'),
    tables: tables.map((table) => table.report),
    warnings: [...new Set(workspace.warnings)],
    refusal,
  };
  return { kind: kind.name, report, months, rejectedByPart, rejectsPath: rejects.path };
}

function anyOf(kinds: RowKind[]): Recogniser {
  const sorted = kinds.toSorted((a, b) => compareText(a.name, b.name));
  return {
    contents: sorted.map(({ name }) => name).join(' or '),
    needs: sorted.map(({ needs }) => needs).join('. '),
    isHeader: (cells) => kinds.some(({ isHeader }) => isHeader(cells)),
    headerless: (cells) => kinds.map(({ headerless }) => headerless?.(cells)).find(Boolean),
  };
}

/** A table with the same clean rows as an earlier one, such as a CSV beside its zip, adds nothing. */
function countedOnce(table: CleanTable, earlier: CleanTable[]): CleanTable {
  const content = ({ months }: CleanTable): string =>
    months.map(({ month, rows, hashSum }) => [month, rows, hashSum]).join();
  const original = table.months.length > 0 && earlier.find((other) => content(other) === content(table));
  if (!original) return table;
  const { report } = table;
  const guesses = [...report.guesses, `It has the same rows as ${original.report.file}, so they count once.`];
  return { ...table, months: [], report: { ...report, guesses, accepted: 0, repeated: report.accepted } };
}
