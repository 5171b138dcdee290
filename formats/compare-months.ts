import type { KindName } from '../model/kinds.ts';
import type { Likeness } from '../model/ledger/acceptance.ts';
import { NOTHING_IMPORTED } from '../model/network/reference.ts';
import { ROW_WEIGHT, storedRows } from '../model/records/clean-files.ts';
import { sumOf } from '../util/arithmetic.ts';
import { sqlName } from '../util/sql.ts';
import { KIND_FORMATS } from './kinds.ts';
import type { RowKind } from './rows/row-kind.ts';
import type { Database } from '../duckdb/database.ts';
import { withWorkspace } from './workspace.ts';

/** Fewer rows than this can look alike by chance, unless their columns identify them. */
const CHANCE_ROWS = 10;
const NEARLY_ALL = 0.9;

/** One day of the new file. `kinds` counts the rows that differ from each other. */
type Day = Record<'shared' | 'earlier' | 'later' | 'earlierKinds' | 'laterKinds', number>;

/**
 * Compares a new clean file of a month with its earlier ones. A flight with a corrected delay is the same flight, so rows
 * are compared by what identifies them. Where a file lacks some of that, they are compared by all that both files have.
 */
export async function compareRows(
  kind: KindName,
  earlier: readonly string[],
  later: string,
  settings: { scratch: string; signal?: AbortSignal },
): Promise<Likeness> {
  const rowKind = await KIND_FORMATS[kind].rows(NOTHING_IMPORTED);
  return withWorkspace(settings, async ({ database }) => {
    const own = await columnsWithValues(rowKind, later, database);
    const pathsByColumns = new Map<string, string[]>();
    for (const path of earlier) {
      const common = (await columnsWithValues(rowKind, path, database)).filter((name) => own.includes(name)).join();
      if (common !== '') pathsByColumns.set(common, [...(pathsByColumns.get(common) ?? []), path]);
    }
    const likenesses: Likeness[] = [];
    for (const [common, paths] of pathsByColumns) {
      likenesses.push(await compareBy(common.split(','), rowKind, [paths, [later]], database));
    }
    const total = (figure: keyof Likeness): number => sumOf(likenesses, (likeness) => likeness[figure]);
    return { shared: total('shared'), repeated: total('repeated'), onItsDays: total('onItsDays') };
  });
}

/** Only the digested columns count, so that a release that adds one does not change which rows are the same. */
async function columnsWithValues(kind: RowKind, path: string, database: Database): Promise<string[]> {
  const [has = {}] = await database.all<Record<string, boolean>>(
    `SELECT count(COLUMNS(*)) > 0 FROM ${storedRows(kind, [path])}`,
  );
  return Object.keys(has).filter((name) => has[name] && name in kind.digested.columns);
}

async function compareBy(
  common: string[],
  kind: RowKind,
  sides: [earlier: string[], later: string[]],
  database: Database,
): Promise<Likeness> {
  const { identity } = kind;
  const isIdentified = identity.columns.every((name) => common.includes(name));
  const identifying = [...identity.columns, ...identity.also];
  const compared = isIdentified ? common.filter((name) => identifying.includes(name)) : common;
  const [earlier = '', later = ''] = sides.map(
    (paths) => `
      SELECT hash(${common.includes('date') ? '"date"' : '0'}) AS day, hash(${compared.map(sqlName).join(', ')}) AS key, sum(${ROW_WEIGHT}) AS n
      FROM ${storedRows(kind, paths)} GROUP BY ALL`,
  );
  const days = await database.all<Day>(`
    SELECT sum(least(coalesce(a.n, 0), coalesce(b.n, 0)))::DOUBLE AS shared, sum(a.n)::DOUBLE AS earlier,
      sum(b.n)::DOUBLE AS later, count(a.n)::DOUBLE AS earlierKinds, count(b.n)::DOUBLE AS laterKinds
    FROM (${earlier}) a FULL JOIN (${later}) b USING (day, key)
    GROUP BY day HAVING count(a.n) > 0 AND count(b.n) > 0`);
  const shared = sumOf(days, (day) => day.shared);
  const telling = sumOf(days.filter(isTelling), (day) => day.shared);
  const repeated = isIdentified ? shared : telling < CHANCE_ROWS ? 0 : telling;
  return { shared, repeated, onItsDays: sumOf(days, (day) => day.earlier) };
}

/** Rows that nothing identifies are the same if the columns tell nearly all rows apart, or if both have nearly the same day. */
function isTelling({ shared, earlier, later, earlierKinds, laterKinds }: Day): boolean {
  const areDistinct = earlierKinds >= NEARLY_ALL * earlier && laterKinds >= NEARLY_ALL * later;
  return areDistinct || shared >= NEARLY_ALL * Math.max(earlier, later);
}
