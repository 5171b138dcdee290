// The rows that several tables of one delivery have of a month.
import type { Month } from '../../model/calendar/month.ts';
import { InputError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { areOfOneJob } from '../../model/ledger/arrivals.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, listSome, shellWord } from '../../util/words.ts';
import { acceptedRows, deleteRows } from '../rows/accepted-rows.ts';
import type { CleanTable } from '../rows/read-table.ts';
import type { RowKind } from '../rows/row-kind.ts';
import type { Workspace } from '../workspace.ts';
import { countOnce } from './by-key.ts';
import { compareWithoutKey } from './without-key.ts';

/** A table's turn. Its messages take the turns that follow. */
export const turnOf = (table: number): number => table * 2 ** 32;

/** Deletes the month's rows that later ones repeat, and counts them in their tables' reports. Says whether there were any. */
export async function deleteRepeats(
  month: Month,
  tables: CleanTable[],
  kind: RowKind,
  workspace: Workspace,
): Promise<boolean> {
  const turns = [...new Set(tables.flatMap((table) => table.turns ?? []))].map(
    (name) => `SELECT side, position, turn FROM ${name}`,
  );
  if (tables.length < 2 && turns.length === 0) return false;
  const all = acceptedRows(tables, month, '*');
  const ownTurn = `side * ${turnOf(1)}`;
  const turned =
    turns.length === 0
      ? `SELECT *, ${ownTurn} AS turn FROM (${all})`
      : `SELECT * REPLACE (coalesce(turn, ${ownTurn}) AS turn) FROM (${all}) LEFT JOIN (${turns.join(' UNION ALL ')}) USING (side, position)`;
  const { bySide } = await countOnce(kind.name, turned, 'hidden', workspace);
  for (const { number, report, turns: isOfStream } of tables) {
    const own = bySide.filter(({ side }) => side === number);
    const repeated = sumOf(own, (each) => each.repeated);
    if (repeated === 0) continue;
    const later = tables
      .filter((table) => own.some(({ other }) => other === table.number))
      .map((table) => table.report.file);
    report.accepted -= repeated;
    report.repeated += repeated;
    report.guesses.push(
      `${counted(repeated, KINDS[kind.name].edge)} of ${month} came again in ${isOfStream ? 'later messages' : listSome(later, 3)}. Each counts once, with the later values.`,
    );
  }
  if (bySide.length > 0) await deleteRows(tables, 'hidden', workspace.database);
  return bySide.length > 0;
}

/** A clause that names two tables which seem to have the same flights, where no key can settle that, or null. */
export async function findCopies(
  month: Month,
  tables: CleanTable[],
  kind: RowKind,
  workspace: Workspace,
): Promise<string | null> {
  if (tables.length < 2) return null;
  const mixed = await findMixture(month, tables, kind, workspace);
  // Which messages came together is chance.
  if (mixed !== null || tables.every(({ turns }) => turns)) return mixed;
  const tableOf = (side?: number): CleanTable | undefined => tables.find(({ number }) => number === side);
  const areSheets = tables.every(({ sheet }) => sheet !== undefined);
  const [worst] = (await compareWithoutKey(kind, acceptedRows(tables, month, '*'), 'values', workspace.database))
    .filter(({ isCopy, isWithin }) => isCopy || (areSheets && isWithin))
    .filter(({ side, other }) => !areOfOneJob(tableOf(side)?.report.file ?? '', tableOf(other)?.report.file ?? ''))
    .sort((a, b) => b.shared - a.shared);
  const [own, other] = [worst?.side, worst?.other].map(tableOf);
  if (!worst || !own || !other) return null;
  const clause = `${own.report.file} looks like a copy of ${other.report.file}, with ${counted(worst.shared, KINDS[kind.name].edge)} alike in all columns that both have`;
  if (!areSheets) return clause;
  const larger = own.report.accepted > other.report.accepted ? own : other;
  throw new InputError(
    larger.report.file,
    `its ${kind.name} would count twice: ${clause}`,
    `Choose the sheet with --sheet ${shellWord(larger.sheet ?? '')}`,
  );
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
