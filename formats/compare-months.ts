import { type KindName, KINDS } from '../model/kinds.ts';
import type { Likeness } from '../model/ledger/acceptance.ts';
import { NOTHING_IMPORTED } from '../model/network/reference.ts';
import { ROW_WEIGHT, storedRows } from '../model/records/clean-files.ts';
import { sumOf } from '../util/arithmetic.ts';
import { sqlName } from '../util/sql.ts';
import { KIND_FORMATS } from './kinds.ts';
import { countOnce } from './repeats/by-key.ts';
import { compareWithoutKey } from './repeats/without-key.ts';
import { withWorkspace } from './workspace.ts';

const MOST_OPERATORS = 50;

/** Compares a new clean file of a month with its earlier ones, which come oldest first. */
export async function compareRows(
  kind: KindName,
  earlier: readonly string[],
  later: string,
  settings: { scratch: string; signal?: AbortSignal },
): Promise<Likeness> {
  const rowKind = await KIND_FORMATS[kind].rows(NOTHING_IMPORTED);
  const own = earlier.length;
  const rowsOf = (paths: readonly string[], side: string): string =>
    `FROM ${storedRows(rowKind, paths, `${side} AS side`, 'file_row_number AS position')}`;
  return withWorkspace(settings, async (workspace) => {
    const { database } = workspace;
    const stored = rowsOf(earlier, 'file_index::INTEGER');
    const { rows: month } =
      own > 1
        ? await countOnce(kind, `SELECT *, side AS turn FROM (${stored})`, 'hidden', workspace)
        : { rows: stored };
    const delivered = rowsOf([later], String(own));
    const both = `SELECT COLUMNS(name -> name <> 'turn') FROM (${month}) UNION ALL BY NAME ${delivered}`;
    const { repeated } = await countOnce(
      kind,
      `SELECT *, (side = ${own})::INTEGER AS turn FROM (${both})`,
      'repeated',
      workspace,
    );

    const agreeing = async (by: 'values' | 'identity'): ReturnType<typeof compareWithoutKey> =>
      (await compareWithoutKey(rowKind, both, by, database)).filter(({ side }) => side === own);
    const [byValues, byIdentity] = [await agreeing('values'), await agreeing('identity')];
    const copies = byValues.filter(({ isCopy }) => isCopy);
    const alike = sumOf(byIdentity, ({ shared }) => shared);
    // A correction can change every value, but then it has as many flights on each route and day as before.
    const areOthers =
      byValues.every(({ areTelling, isCopy }) => areTelling && !isCopy) &&
      byIdentity.every(({ isCopy, isWithin }) => !isCopy && !isWithin);

    const [size] = await database.all<{ flights: number }>(
      `SELECT sum(${ROW_WEIGHT})::DOUBLE AS flights FROM (${delivered})`,
    );

    const { operator } = KINDS[kind].identity;
    const name = sqlName(operator ?? '');
    const lost = operator
      ? await database.all<{ name: string }>(`
          SELECT ${name} AS name FROM (${both})
          WHERE ${name} IS NOT NULL AND (SELECT count(${name}) > 0 FROM (${delivered}))
          GROUP BY 1 HAVING max(side) < ${own} ORDER BY count(*) DESC, 1 LIMIT ${MOST_OPERATORS}`)
      : [];
    return {
      repeated,
      copied: sumOf(copies, ({ shared }) => shared),
      withoutKey: copies.some(({ areTelling }) => areTelling) ? 'same' : areOthers ? 'others' : 'unsure',
      // A row can agree with rows of several layouts.
      shared: Math.min(repeated + alike, size?.flights ?? 0),
      lostOperators: lost.map((each) => each.name),
    };
  });
}
