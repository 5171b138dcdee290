import { InputError } from '../../model/errors.ts';
import type { KindName } from '../../model/kinds.ts';
import type { OnProgress } from '../../model/exchange/progress.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { ReadingReport, ReadOptions, RowCounts } from '../../model/records/reading.ts';
import { sqlFile } from '../../util/sql.ts';
import { compareText, listSome } from '../../util/words.ts';
import { sumOf } from '../../util/sum.ts';
import type { Job, LocalFile } from '../job.ts';
import { eachTable } from '../tables/each-table.ts';
import type { Wanted } from '../tables/table.ts';
import type { RowKind } from './kind.ts';
import { readTable, type ReadTable } from './read-table.ts';
import { RejectsFile } from './rejects.ts';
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
  kinds: [RowKind, ...RowKind[]],
  job: Job,
): Promise<Reading> {
  let told = -1;
  const tell = (percent: number): void => {
    if (Math.floor(percent) > told) onProgress?.((told = Math.floor(percent)), 100);
  };
  tell(0);
  let [kind] = kinds;
  const rejects = new RejectsFile(job.scratchFile('csv'));
  const tables: ReadTable[] = [];
  const rejectedByPart = parts.map(() => 0);
  const monthsOfPart = parts.map(() => new Set<string>());
  for (const [at, part] of parts.entries()) {
    await eachTable(part, anyOf(kinds), job, async (table, [from, to]) => {
      const own = kinds.find(({ isHeader }) => isHeader(table.header)) ?? kind;
      if (tables[0] && own !== kind) {
        const cause = `it holds ${own.things}, but ${tables[0].report.file} holds ${kind.things}, and a dataset holds one kind`;
        throw new InputError(table.name, cause, 'Deliver them apart, each with its own --dataset');
      }
      kind = own;
      const onShare = (share: number): void =>
        tell((READING_PERCENT * (at + from + share * (to - from))) / parts.length);
      const staging = { table, kind, plan: kind.plan(table), into: `table${tables.length}`, onShare };
      const read = await readTable(staging, options, rejects, job);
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
    const cause = `there are no ${kind.things} of ${options.month ?? 'any month'}, only of ${others}`;
    throw new InputError(listSome(parts.map(({ name }) => name)), cause, 'Correct --month or leave it out');
  }
  const months: WrittenMonth[] = [];
  for (const month of found) {
    const own = monthsOfPart.flatMap((has, at) => (has.has(month) ? [at] : []));
    months.push({ ...(await writeMonth(month, tables, kind, job)), parts: own });
    tell(READING_PERCENT + ((100 - READING_PERCENT) * months.length) / found.length);
  }

  if (months.length > 0) {
    const paths = months.map(({ path }) => sqlFile(path));
    job.warnings.push(
      ...(await kind.review(`read_parquet([${paths.join(', ')}], hive_partitioning = false)`, job.database)),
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
    warnings: [...new Set(job.warnings)],
    refusal,
  };
  return { kind: kind.things, report, months, rejectedByPart, rejectsPath: rejects.path };
}

function anyOf(kinds: RowKind[]): Wanted {
  const sorted = kinds.toSorted((a, b) => compareText(a.things, b.things));
  return {
    things: sorted.map(({ things }) => things).join(' or '),
    needs: sorted.map(({ needs }) => needs).join('. '),
    isHeader: (cells) => kinds.some(({ isHeader }) => isHeader(cells)),
    headerless: (cells) => kinds.map(({ headerless }) => headerless?.(cells)).find(Boolean),
  };
}

/** A table with the same clean rows as an earlier one, such as a CSV beside its zip, adds nothing. */
function countedOnce(table: ReadTable, earlier: ReadTable[]): ReadTable {
  const content = ({ months }: ReadTable): string =>
    months.map(({ month, rows, hashSum }) => [month, rows, hashSum]).join();
  const original = table.months.length > 0 && earlier.find((other) => content(other) === content(table));
  if (!original) return table;
  const { report } = table;
  const guesses = [...report.guesses, `It has the same rows as ${original.report.file}, so they count once.`];
  return { ...table, months: [], report: { ...report, guesses, accepted: 0, repeated: report.accepted } };
}
