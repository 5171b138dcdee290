import type { Month } from '../../model/calendar/month.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { AMOUNT_COLUMNS } from '../../model/records/clean-files.ts';
import type { MonthSummary } from '../../model/records/reading.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { sqlName } from '../../util/sql.ts';
import { deleteRepeats, findCopies } from '../repeats/in-delivery.ts';
import type { Workspace } from '../workspace.ts';
import { acceptedRows } from './accepted-rows.ts';
import { digestsOf } from './digest.ts';
import type { CleanTable } from './read-table.ts';
import type { RowKind } from './row-kind.ts';
import { spareRowsOf } from './spare-rows.ts';
import { daysOf, tally } from './tally.ts';

export type WrittenMonth = MonthSummary & { path: string };

/** Writes a month's rows to one Parquet file, in the order of the tables and of their rows. */
export async function writeMonth(
  month: Month,
  all: CleanTable[],
  kind: RowKind,
  workspace: Workspace,
): Promise<Omit<WrittenMonth, 'parts'>> {
  const tables = all.filter(({ months }) => months.some((tally) => tally.month === month));
  const own = tables.flatMap(({ months }) => months.filter((each) => each.month === month));
  const select = (columns: string): string => acceptedRows(tables, month, columns);
  const hadRepeats = await deleteRepeats(month, tables, kind, workspace);
  const tallies = hadRepeats ? (await tally(`(${select('*')})`, kind, workspace.database)).months : own;
  const isInFiles = (column: string): boolean => tables.some(({ columns }) => columns.has(column));
  const names = Object.keys(kind.columns);
  const isWritten = (column: string): boolean => !(column in AMOUNT_COLUMNS) || isInFiles(column);
  const path = workspace.scratchFile('parquet');
  const spares = await spareRowsOf({ month, kind: kind.name, positions: select('side, position') }, tables, workspace);
  const copy = spares.copy(select([...names.filter(isWritten).map(sqlName), 'side', 'position'].join(', ')), path);
  const written = await workspace.database.withOneThread(() => workspace.database.execute(copy));
  const rows = sumOf(tallies, (each) => each.rows);
  if (written !== rows) throw new Error(`${month}: ${rows} rows were accepted but ${written} were written.`);

  const places = await kind.places(select('*'), workspace.database);
  const dayBits = tallies.reduce((bits, each) => bits | each.dayBits, 0);
  return {
    month,
    path,
    flights: sumOf(tallies, ({ flights }) => flights),
    edges: sumOf(tallies, ({ edges }) => edges),
    ...(isInFiles(COUNT_COLUMN) && { totals: { rows } }),
    places,
    days: daysOf(dayBits),
    ...digestsOf(tallies, places, await spares.digest(path, Object.keys(kind.digested.columns))),
    spares: spares.columns,
    stray: own.every(({ stray }) => stray),
    overlap: await findCopies(
      month,
      tables.filter((_, at) => !own[at]?.stray),
      kind,
      workspace,
    ),
    quality: names.flatMap((column, at) => {
      const bad = sumOf(tallies, (each) => each.bad[at]);
      const missing = rows - bad - sumOf(tallies, ({ present }) => present[at]);
      return isWritten(column) ? { column, inFile: isInFiles(column), missing, bad } : [];
    }),
  };
}
