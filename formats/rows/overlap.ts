import type { Month } from '../../model/calendar/month.ts';
import { sqlName } from '../../util/sql.ts';
import { formatCount } from '../../util/words.ts';
import type { Workspace } from '../workspace.ts';
import { acceptedRows } from './accepted-rows.ts';
import type { CleanTable } from './read-table.ts';
import type { RowKind } from './row-kind.ts';

/** A clause that names two tables of which one has most of its rows of the month in the other too, or null. */
export async function findOverlap(
  month: Month,
  tables: CleanTable[],
  kind: RowKind,
  workspace: Workspace,
): Promise<string | null> {
  if (tables.length < 2) return null;
  const { columns, also, words } = kind.identity;
  // With fewer columns most real rows look alike, so likeness would prove nothing.
  const isComparable = (table: CleanTable): boolean => columns.every((column) => table.columns.has(column));
  const comparable = tables.filter(isComparable);
  const blind = tables.find((table) => !isComparable(table));
  if (blind && sharesDays(blind, tables, month)) {
    workspace.warnings.push(
      `Several files hold ${month}, and ${blind.report.file} lacks some of ${words}, so ${kind.name} that they share count twice.`,
    );
  }
  if (comparable.length < 2) return null;

  const names = columns.map(sqlName);
  const shared = also.filter((column) => comparable.every((table) => table.columns.has(column))).map(sqlName);
  const keys = `
    SELECT DISTINCT tableNumber AS own, hash(${[...names, ...shared].join(', ')}) AS key
    FROM (${acceptedRows(comparable, month, ['tableNumber', ...names, ...shared].join(', '))})
    WHERE ${names.map((name) => `${name} IS NOT NULL`).join(' AND ')}`;
  const [worst] = await workspace.database.all<{ own: number; other: number; shared: number; size: number }>(`
    WITH keys AS MATERIALIZED (${keys}),
      sizes AS (SELECT own, count(*)::DOUBLE AS size FROM keys GROUP BY own),
      pairs AS (
        SELECT a.own, b.own AS other, count(*)::DOUBLE AS shared
        FROM keys a JOIN keys b ON a.key = b.key AND a.own <> b.own GROUP BY ALL)
    SELECT own, other, shared, size FROM pairs JOIN sizes USING (own)
    WHERE shared > size / 2 ORDER BY shared DESC, size, own DESC, other LIMIT 1`);
  if (!worst) return null;
  const [file = '', other = ''] = [worst.own, worst.other].map(
    (number) => comparable.find((table) => table.number === number)?.report.file,
  );
  return `${file} repeats ${formatCount(worst.shared)} ${kind.name} of ${other} (the same ${words})`;
}

/** Tables that split a month by its days cannot repeat each other. A table without days may hold any of them. */
function sharesDays(table: CleanTable, tables: CleanTable[], month: Month): boolean {
  const days = ({ months }: CleanTable): number => months.find((tally) => tally.month === month)?.dayBits || -1;
  return tables.some((other) => other !== table && (days(other) & days(table)) !== 0);
}
