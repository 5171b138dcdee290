import type { Month } from '../../model/calendar/month.ts';
import { InputError } from '../../model/errors.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { sqlName } from '../../util/sql.ts';
import { counted, formatCount, shellWord } from '../../util/words.ts';
import type { Workspace } from '../workspace.ts';
import { acceptedRows } from './accepted-rows.ts';
import type { CleanTable } from './read-table.ts';
import type { RowKind } from './row-kind.ts';

/** Columns tell rows apart if at least this share of a table's rows differ in them. */
const TELLING_SHARE = 0.9;

/** A clause that names two tables of which one has most of its rows of the month in the other too, or null. */
export async function findOverlap(
  month: Month,
  tables: CleanTable[],
  kind: RowKind,
  workspace: Workspace,
): Promise<string | null> {
  if (tables.length < 2) return null;
  const mixed = await findMixture(month, tables, kind, workspace);
  if (mixed !== null) return mixed;
  const { columns, also, words } = kind.identity;
  const inAll = (column: string): boolean => tables.every((table) => table.columns.has(column));
  const identified = tables.filter((table) => columns.every((column) => table.columns.has(column)));
  const byIdentity = [...columns, ...also.filter((column) => identified.every((table) => table.columns.has(column)))];
  const byAll = Object.keys(kind.columns).filter(inAll);
  const repeat =
    (await findRepeat(month, identified, { compared: byIdentity, needed: columns }, workspace)) ??
    (identified.length < tables.length ? await findRepeat(month, tables, { compared: byAll }, workspace) : undefined);
  if (!repeat) return null;
  const { own, other, shared } = repeat;
  const same = identified.includes(own) && identified.includes(other) ? words : 'values';
  const clause = `${own.report.file} repeats ${formatCount(shared)} ${kind.name} of ${other.report.file} (the same ${same})`;
  if (own.sheet === undefined || other.sheet === undefined) return clause;
  throw new InputError(
    other.report.file,
    `its ${kind.name} would count twice: ${clause}`,
    `Choose the sheet with --sheet ${shellWord(other.sheet)}`,
  );
}

/**
 * The table that repeats most of another. Rows that have the `needed` columns are told apart by them, and half of a table's
 * is enough. Other rows look alike by chance, so all of a table's must be in the other, and as often.
 */
async function findRepeat(
  month: Month,
  tables: CleanTable[],
  { compared, needed }: { compared: string[]; needed?: string[] },
  { database }: Workspace,
): Promise<{ own: CleanTable; other: CleanTable; shared: number } | undefined> {
  if (tables.length < 2 || compared.length === 0) return undefined;
  const names = compared.map(sqlName).join(', ');
  const keys = `
    SELECT tableNumber AS own, hash(${names}) AS key, ${needed ? '1' : 'count(*)'} AS n
    FROM (${acceptedRows(tables, month, `tableNumber, ${names}`)})
    WHERE ${[...(needed ?? []).map((name) => `${sqlName(name)} IS NOT NULL`), 'true'].join(' AND ')} GROUP BY 1, 2`;
  // With no more than a day and a route, a short last part of an export lies within the others by chance.
  const areSheets = tables.every(({ sheet }) => sheet !== undefined);
  const isRepeat = needed
    ? 'shared > size / 2'
    : `shared = size AND ${areSheets ? 'true' : `kinds >= ${TELLING_SHARE} * otherSize`}`;
  const [worst] = await database.all<{ own: number; other: number; shared: number }>(`
    WITH keys AS MATERIALIZED (${keys}),
      sizes AS (SELECT own, sum(n) AS size FROM keys GROUP BY own),
      others AS (SELECT own AS other, sum(n) AS otherSize, count(*) AS kinds FROM keys GROUP BY own),
      pairs AS (
        SELECT a.own, b.own AS other, sum(least(a.n, b.n))::DOUBLE AS shared
        FROM keys a JOIN keys b ON a.key = b.key AND a.own <> b.own GROUP BY ALL)
    SELECT own, other, shared FROM pairs JOIN sizes USING (own) JOIN others USING (other)
    WHERE ${isRepeat} ORDER BY shared DESC, size, own DESC, other LIMIT 1`);
  const [own, other] = [worst?.own, worst?.other].map((number) => tables.find((table) => table.number === number));
  return worst && own && other && { own, other, shared: worst.shared };
}

/** Totals beside single rows of the same routes are likely made from those rows. */
async function findMixture(
  month: Month,
  tables: CleanTable[],
  kind: RowKind,
  { database }: Workspace,
): Promise<string | null> {
  const [totals = [], singles = []] = [true, false].map((isCounted) =>
    tables.filter(({ columns }) => columns.has(COUNT_COLUMN) === isCounted),
  );
  if (!totals[0] || !singles[0]) return null;
  const [a, b] = [totals, singles].map((some) => `(${acceptedRows(some, month, 'origin, destination')})`);
  const routes = await database.count(`(${a ?? ''} INTERSECT ${b ?? ''})`);
  if (routes === 0) return null;
  return `${totals[0].report.file} has totals of ${counted(routes, 'route')} whose single ${kind.name} are in ${singles[0].report.file}`;
}
