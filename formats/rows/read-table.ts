import type { Month } from '../../model/calendar/month.ts';
import { InputError } from '../../model/errors.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { DEFAULT_MAX_REJECTS } from '../../model/records/reading-flags.ts';
import type { ReadOptions, TableReport } from '../../model/records/reading.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import { columnFlag } from '../columns/flags.ts';
import { deleteExactRepeats } from '../repeats/by-key.ts';
import type { Workspace } from '../workspace.ts';
import { putAway } from './accepted-rows.ts';
import { assignMonths } from './assign-months.ts';
import { type Cleaning, cleanRows } from './clean-rows.ts';
import type { Reject, RejectsFile } from './rejects.ts';
import type { SpareFile } from './spare-rows.ts';
import { areStrays } from './strays.ts';
import { daysOf, tally, type Tally } from './tally.ts';
import { checkReadable } from './unreadable.ts';

export interface CleanTable {
  report: TableReport;
  /** Its place among the delivery's tables, from 0. */
  number: number;
  sheet?: string;
  /** For messages: the DuckDB table that gives each row's `turn`, by its `side` and `position`. */
  turns?: string;
  /** The DuckDB view of its rows, as `assignMonths` defines it. Once it is read, ask `acceptedRows` for them. */
  view: string;
  into: string;
  /** The clean columns that the file has. */
  columns: Set<string>;
  spares: SpareFile;
  /** The headers of `--keep` that it has. */
  asked: string[];
  /** The months that count: all, or the one that `--month` selects. */
  months: (Tally & { stray: boolean })[];
  /** Every month that it has rows of. */
  allMonths: Month[];
  /** The month in its name, where `--month` was taken instead. */
  namedMonth: Month | undefined;
  refusal: string | null;
}

/** Takes one table into DuckDB, and accounts for each of its rows. */
export async function readTable(
  cleaning: Cleaning & { number: number },
  options: ReadOptions,
  rejects: RejectsFile,
  workspace: Workspace,
): Promise<CleanTable> {
  const { table, kind, mapping, into, number } = cleaning;
  const view = `${into}_dated`;
  const cleaned = await cleanRows(cleaning, workspace);
  if (cleaning.ifAllOnes && (await workspace.database.count(`${into} WHERE ${COUNT_COLUMN} <> 1`)) === 0) {
    return readTable({ ...cleaning, ifAllOnes: undefined, ...cleaning.ifAllOnes() }, options, rejects, workspace);
  }
  const calendar = await assignMonths(cleaning, view, options, workspace);
  const columns = Object.keys(kind.columns).filter((name) => mapping.rules[name] ?? name === 'date');
  const pasted = table.isOfStream
    ? 0
    : await deleteExactRepeats(kind.name, { into, view, columns }, workspace.database);
  const repeated = cleaned.repeated + pasted;
  const { months: all, rejected } = await tally(view, kind, workspace.database);
  if (rejected > 0 && cleaning.inAnyOrder) {
    await workspace.database.execute(`DROP VIEW ${view}; DROP TYPE ${view}_key`);
    return readTable({ ...cleaning, inAnyOrder: false }, options, rejects, workspace);
  }
  const firstReject = rejected > 0 ? await rejects.add(cleaning, view, workspace.database) : undefined;

  const kept = all.filter(({ month }) => month === (options.month ?? month));
  const largest = Math.max(...kept.map(({ flights }) => flights));
  const [assigned, accepted] = [sumOf(all, ({ rows }) => rows), sumOf(kept, ({ rows }) => rows)];
  const rounded = sumOf(kept, (month) => month.rounded);
  const zeros = sumOf(kept, (month) => month.zeros);
  if (zeros > 0 && zeros === accepted) {
    const cause = `every row stands for 0 ${kind.name}, so there is nothing to load`;
    throw new InputError(table.name, cause, `Name the right count with ${columnFlag(kind.name, 'HEADER')}`);
  }
  const report: TableReport = {
    file: table.name,
    layout: mapping.layout,
    guesses: [
      ...table.guesses,
      ...cleaning.guesses,
      ...cleaned.guesses,
      ...calendar.guesses,
      ...(pasted > 0 ? [`It has ${counted(pasted, 'row')} twice, with the same values. Each counts once.`] : []),
      ...(rounded > 0 ? [`Fractions of a minute or a mile were rounded in ${counted(rounded, 'row')}.`] : []),
      ...(zeros > 0 ? [`No route is made of ${counted(zeros, 'row')} with 0 ${kind.name}.`] : []),
    ],
    columns: cleaning.columns,
    usedReference: (await workspace.database.count(`${into} WHERE usesReference AND fault IS NULL`)) > 0,
    read: assigned + rejected + repeated,
    accepted,
    rejected,
    otherMonths: assigned - accepted,
    repeated,
  };
  const percent = options.maxRejects ?? DEFAULT_MAX_REJECTS;
  const unreadable = await checkReadable(cleaning, { view, months: kept, percent }, workspace.database);
  workspace.warnings.push(...cleaning.warnings, ...calendar.warnings, ...unreadable);
  const inFile = Object.keys(kind.columns).filter(
    (name, at) => mapping.rules[name] && (!mapping.implied?.includes(name) || kept.some(({ present }) => present[at])),
  );
  const dated = mapping.fileColumns.some(({ name }) => name === 'date' || name === 'day');
  const isStray = ({ month, flights, dayBits }: Tally): boolean =>
    flights === 0 ||
    (kind.strays === 'apart' && !table.isOfStream && areStrays(month, flights / largest, daysOf(dayBits).length));
  await putAway({ number, view, into }, workspace.database);
  return {
    report,
    number,
    sheet: table.sheet,
    view,
    into,
    columns: new Set([...inFile, ...(dated ? ['date'] : [])]),
    spares: cleaned.spares,
    asked: cleaning.spares.asked,
    months: kept.map((month) => ({ ...month, stray: isStray(month) })),
    allMonths: all.map(({ month }) => month),
    namedMonth: calendar.namedMonth,
    refusal: firstReject ? refusalOf(report, firstReject, percent, calendar.advice) : null,
  };
}

/** The limit holds for each table, so that a large good one cannot hide a small one that is all wrong. */
function refusalOf(
  { file, read, rejected }: TableReport,
  first: Reject,
  maxRejects: number,
  advice?: string,
): string | null {
  if (100 * rejected <= maxRejects * read && rejected < read) return null;
  const example = `The first is line ${first.line}: ${first.reason}. ${advice ? `${advice} ` : ''}List them with \`flightgraph rejects\``;
  if (rejected === read)
    return `${file}: all of its ${counted(read, 'row')} were rejected. ${example}, and mend the file.`;
  const percent = Math.ceil((10_000 * rejected) / read) / 100;
  return (
    `${file}: ${formatCount(rejected)} of ${counted(read, 'row')} (${percent}%) ${rejected === 1 ? 'was' : 'were'} rejected, ` +
    `which is over the limit of ${maxRejects}%. ${example}, then mend the file or raise --max-rejects.`
  );
}
