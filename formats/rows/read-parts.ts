import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { InputError } from '../../model/errors.ts';
import type { KindName } from '../../model/kinds.ts';
import { areOfOneJob } from '../../model/ledger/arrivals.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { storedRows } from '../../model/records/clean-files.ts';
import type { ReadingReport, ReadOptions, RowCounts } from '../../model/records/reading.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { listSome, shellWord } from '../../util/words.ts';
import { ENDS } from '../columns/match.ts';
import type { LocalFile } from '../containers/local-file.ts';
import { holdsMessages } from '../messages/message-file.ts';
import { readMessages } from '../messages/read-messages.ts';
import { isEmptyPart } from '../refusals.ts';
import { eachTable } from '../tables/each-table.ts';
import type { SampledTable } from '../tables/file-table.ts';
import type { Workspace } from '../workspace.ts';
import { anyKind } from './any-kind.ts';
import { planTable } from './plan-table.ts';
import { type CleanTable, readTable } from './read-table.ts';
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

interface PartsRequest {
  parts: LocalFile[];
  options: ReadOptions;
  onProgress?: OnProgress;
  onTable?: (table: SampledTable) => void;
  rowsBefore?: (month: Month) => Promise<string[]>;
}

/** Reads the parts of a delivery, all as rows of one of the kinds. */
export async function readParts(
  { parts, options, onProgress, onTable, rowsBefore }: PartsRequest,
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
  const emptyParts: string[] = [];
  let failure: string | undefined;
  const rejectedByPart = parts.map(() => 0);
  const monthsOfPart = parts.map(() => new Set<string>());
  const enterKind = (own: RowKind, file: string): void => {
    if (tables[0] && own !== kind) {
      const cause = `it holds ${own.name}, but ${tables[0].report.file} holds ${kind.name}, and a dataset holds one kind`;
      throw new InputError(file, cause, 'Deliver them apart, each with its own --dataset');
    }
    kind = own;
  };
  for (const [at, part] of parts.entries()) {
    const onPartShare = (share: number): void => tell((READING_PERCENT * (at + share)) / parts.length);
    const countIn = ({ report, months }: CleanTable): void => {
      rejectedByPart[at] = (rejectedByPart[at] ?? 0) + report.rejected;
      for (const { month } of months) monthsOfPart[at]?.add(month);
    };
    if (await holdsMessages(part)) {
      const reading = { kinds, options, rejects, rowsBefore, tablesBefore: tables.length, onShare: onPartShare };
      const read = await readMessages(part, reading, workspace);
      enterKind(read.kind ?? kind, part.name);
      failure ??= read.failure;
      read.tables.forEach(countIn);
      tables.push(...read.tables);
      continue;
    }
    const recogniser = anyKind(kinds, options, part.name, onTable);
    await eachTable(part, recogniser, workspace, async (table, [from, to]) => {
      onTable?.(table);
      const plan = planTable(table, kinds, options, recogniser);
      enterKind(plan.kind, table.name);
      const onShare = (share: number): void => onPartShare(from + share * (to - from));
      const cleaning = {
        table,
        ...plan,
        number: tables.length,
        into: `table${tables.length}`,
        onShare,
        inAnyOrder: workspace.skipsSpares,
      };
      const read = await readTable(cleaning, options, rejects, workspace);
      countIn(read);
      checkNamedMonths(read, tables);
      await addOnce(read, tables);
      onShare(1);
    }).catch((error: unknown) => {
      if (!isEmptyPart(error, part.name, parts) || (tables.length === 0 && at === parts.length - 1)) throw error;
      emptyParts.push(part.name);
    });
  }
  if (emptyParts.length > 0) workspace.warnings.push(`Passed over for having no rows: ${listSome(emptyParts, 3)}.`);

  checkKept(options, tables);

  const refusal = tables.find((table) => table.refusal)?.refusal ?? null;
  const found = [...new Set(tables.flatMap((table) => table.months.map(({ month }) => month)))].sort();
  // A range of tombstones has no table.
  if (found.length === 0 && !refusal && tables.length > 0) {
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
    const rows = storedRows(
      kind,
      months.map(({ path }) => path),
    );
    const unplaced = tables.filter(({ columns }) => !ENDS.every((end) => columns.has(end)));
    workspace.warnings.push(
      ...mixtureWarnings(tables, kind),
      ...(await kind.review(
        rows,
        workspace.database,
        sumOf(unplaced, (table) => sumOf(table.months, ({ flights }) => flights)),
      )),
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
    ...(failure !== undefined && { failure }),
  };
  return { kind: kind.name, report, months, rejectedByPart, rejectsPath: rejects.path };
}

function mixtureWarnings(tables: CleanTable[], { name }: RowKind): string[] {
  const [totals, singles] = [true, false].map((isCounted) =>
    tables.find(({ columns, months }) => months.length > 0 && columns.has(COUNT_COLUMN) === isCounted),
  );
  if (!totals || !singles) return [];
  return [
    `${totals.report.file} holds totals and ${singles.report.file} holds single ${name}. A month that has any totals has no single ${name} to analyse.`,
  ];
}

/** `--month` may correct the month in a name. It must not pour files that are named for different months into one. */
function checkNamedMonths({ report, namedMonth }: CleanTable, earlier: CleanTable[]): void {
  const other = namedMonth && earlier.find((table) => table.namedMonth && table.namedMonth !== namedMonth);
  if (!other) return;
  const cause = `its name says ${namedMonth} and that of ${other.report.file} says ${other.namedMonth ?? ''}, but --month would put both in one month`;
  throw new InputError(report.file, cause, 'Leave out --month, or deliver the files one by one');
}

/**
 * Of two tables with the same clean rows, such as a CSV and its zip, one counts. That is the earlier one, unless the later
 * corrects or adds spare columns.
 */
async function addOnce(table: CleanTable, tables: CleanTable[]): Promise<void> {
  const contentOf = ({ months }: CleanTable): string =>
    months.map(({ month, rows, hashSum }) => [month, rows, hashSum]).join();
  const content = contentOf(table);
  const original = content === '' ? undefined : tables.find((other) => !other.turns && contentOf(other) === content);
  tables.push(table);
  if (!original || areOfOneJob(original.report.file, table.report.file)) return;
  const isBetter =
    table.spares.inputs.length >= original.spares.inputs.length &&
    (await table.spares.digest()) !== (await original.spares.digest());
  const [hidden, standing] = isBetter ? [original, table] : [table, original];
  const { report } = hidden;
  const guesses = [...report.guesses, `It has the same rows as ${standing.report.file}, so they count once.`];
  hidden.months = [];
  hidden.report = { ...report, guesses, accepted: 0, repeated: report.repeated + report.accepted };
}

/** A topic's messages may lack a key for any length of time. */
function checkKept({ keep = [] }: ReadOptions, tables: CleanTable[]): void {
  const unknown = keep.find((header) => !tables.some(({ asked }) => asked.includes(header)));
  const [first] = tables;
  if (unknown === undefined || !first || first.turns || first.view === '') return;
  const { withheld = [] } = first.report.columns ?? {};
  const remedy =
    withheld.length > 0 ? `The columns that are not kept are ${listSome(withheld, 20)}` : 'Leave the flag out';
  throw new InputError(first.report.file, `--keep ${shellWord(unknown)} names no column of it`, remedy);
}
