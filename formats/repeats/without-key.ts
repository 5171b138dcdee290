// Rows without the key cannot be told to be the same. All that can be told is whether two tables look like copies.
import type { Database } from '../../duckdb/database.ts';
import { ROW_WEIGHT } from '../../model/records/clean-files.ts';
import { KINDS } from '../../model/kinds.ts';
import { CHANCE_ROWS, hashOf, hasKey, keyTells } from '../../model/records/same-rows.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { sqlName } from '../../util/sql.ts';
import type { RowKind } from '../rows/row-kind.ts';

/** Fewer than CHANCE_ROWS are copies too, down to this many, if they are all that one side has on those days. */
const FEWEST_ROWS = 3;
/** Columns tell rows apart if at least this share of the rows differ in them. */
const TELLING_SHARE = 0.9;

/** What a side has in common with the earlier sides of one layout. */
export interface Agreement {
  side: number;
  /** The earlier side that it has most in common with. */
  other: number;
  /** The flights or trips that agree. */
  shared: number;
  /** Whether on the days that both have, one has nothing that the other lacks. */
  isWithin: boolean;
  /** Whether the compared columns tell most rows apart. */
  areTelling: boolean;
  isCopy: boolean;
}

/** One side's rows of one day, which stand for `n` flights or trips. `kinds` counts those that differ, and `spread` is how far chance would part its counts from the earlier ones. `total` is of all its days. */
type Day = Record<
  'side' | 'n' | 'size' | 'kinds' | 'newKinds' | 'sharedKinds' | 'shared' | 'spread' | 'total',
  number
> & {
  day: string;
  other: number | null;
};

/**
 * Compares each side of `rows` with the sides before it, where the key does not decide. `by` chooses between all columns
 * that both have, and only those that say which flight a row is. Columns added since 0.2.0 never count, so that a release
 * does not change which rows are alike.
 */
export async function compareWithoutKey(
  kind: RowKind,
  rows: string,
  by: 'values' | 'identity',
  database: Database,
): Promise<Agreement[]> {
  const { identity } = KINDS[kind.name];
  const names = Object.keys(kind.digested.columns);
  const layouts = await database.all<{ has: boolean[]; tells: boolean; sides: number[] }>(`
    SELECT has, tells, list(side ORDER BY side) AS sides FROM (
      SELECT side::INTEGER AS side, [${names.map((name) => `count(${sqlName(name)}) > 0`).join(', ')}] AS has,
        ${keyTells(identity)} AS tells FROM (${rows}) GROUP BY 1)
    GROUP BY ALL ORDER BY sides`);
  const agreements: Agreement[] = [];
  for (const earlier of layouts) {
    for (const later of layouts.filter(({ sides }) => Math.max(...sides) > Math.min(...earlier.sides))) {
      const common = names.filter((_, at) => earlier.has[at] && later.has[at]);
      const compared = common.filter((name) => by === 'values' || [...identity.key, ...identity.also].includes(name));
      if (compared.length === 0) continue;
      const areKeyed = earlier.tells && later.tells && identity.key.every((name) => common.includes(name));
      const days = await database.all<Day>(`
        WITH cells AS (
          SELECT side, ${common.includes('date') ? hashOf(['date']) : '0'} AS day, ${hashOf(compared)} AS cell,
            sum(${ROW_WEIGHT}) AS n, count(*) AS size, sum(n) OVER (PARTITION BY side) AS total, side IN (${earlier.sides.join()}) AS isEarlier
          FROM (${rows}) WHERE side IN (${[...earlier.sides, ...later.sides].join()}) AND NOT ${areKeyed ? hasKey(identity) : 'false'}
          GROUP BY 1, 2, 3),
        running AS (
          SELECT *, coalesce(sum(n) FILTER (isEarlier) OVER upTo, 0) AS had, max(side) FILTER (isEarlier) OVER upTo AS other
          FROM cells WHERE day IN (SELECT day FROM cells GROUP BY day HAVING min(side) < max(side))
          WINDOW upTo AS (PARTITION BY day, cell ORDER BY side ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING))
        SELECT side::INTEGER AS side, day::VARCHAR AS day, sum(running.n)::DOUBLE AS n, sum(size)::DOUBLE AS size,
          count(*)::DOUBLE AS kinds, count_if(had = 0)::DOUBLE AS newKinds, count_if(had > 0)::DOUBLE AS sharedKinds,
          sum(least(running.n, had))::DOUBLE AS shared, sum(sqrt(running.n + had)) AS spread, max(total)::DOUBLE AS total, mode(other)::INTEGER AS other
        FROM running GROUP BY 1, 2 ORDER BY 1, 2`);
      const before = days.filter(({ side }) => earlier.sides.includes(side));
      agreements.push(...later.sides.flatMap((side) => agreementOf(side, days, before) ?? []));
    }
  }
  return agreements;
}

function agreementOf(side: number, days: Day[], earlierDays: Day[]): Agreement | undefined {
  const pairs = days
    .filter((own) => own.side === side)
    .map((own) => ({ own, earlier: earlierDays.filter((each) => each.side < side && each.day === own.day) }))
    .filter(({ earlier }) => earlier.length > 0);
  const own = (figure: Exclude<keyof Day, 'day' | 'other'>): number => sumOf(pairs, (pair) => pair.own[figure]);
  const earlier: typeof own = (figure) => sumOf(pairs, (pair) => sumOf(pair.earlier, (day) => day[figure]));
  const shared = own('shared');
  const other = pairs.toSorted((a, b) => b.own.shared - a.own.shared)[0]?.own.other ?? null;
  if (other === null) return undefined;

  const atMost = sumOf(pairs, (pair) => {
    const had = sumOf(pair.earlier, ({ n }) => n);
    return Math.min(pair.own.n, had);
  });
  const areTelling =
    own('kinds') >= TELLING_SHARE * own('size') && earlier('newKinds') >= TELLING_SHARE * earlier('size');
  // Where many rows are alike, as with only a day and a route, the parts of one export agree in most of them too. But
  // their counts differ as chance has it, and those of copies differ far less.
  const isCloserThanChance = own('n') + earlier('n') - 2 * shared < own('spread') / 4;
  const isWithin = shared === atMost;
  // An export can be cut in the middle of a day, so rows that are all alike count only if the side has no other day.
  const hasNoOtherDay = own('n') === pairs[0]?.own.total;
  const areEnough =
    own('sharedKinds') >= (isWithin ? FEWEST_ROWS : CHANCE_ROWS) || (hasNoOtherDay && shared >= CHANCE_ROWS);
  return {
    side,
    other,
    shared,
    isWithin,
    areTelling,
    isCopy: areEnough && ((areTelling && shared > atMost / 2) || isCloserThanChance),
  };
}
