import type { Month } from '../../model/calendar/month.ts';
import { ROW_WEIGHT } from '../../model/records/clean-files.ts';
import { sqlName } from '../../util/sql.ts';
import type { Database } from '../../duckdb/database.ts';
import { addedHashSum } from './digest.ts';
import type { RowKind } from './row-kind.ts';

/** The accepted rows that one table has in one month. */
export interface Tally {
  month: Month;
  rows: number;
  /** How many flights or trips the rows stand for, and how many rows stand for none. */
  flights: number;
  zeros: number;
  /** The flights or trips that have both ends. */
  edges: number;
  /** Bit 1 is the first day of the month. */
  dayBits: number;
  hashSum: bigint;
  addedHashSum: bigint;
  rounded: number;
  /** How many values are there, and how many were unreadable, in the order of the kind's columns. */
  present: number[];
  bad: number[];
}

export function daysOf(dayBits: number): number[] {
  return Array.from({ length: 31 }, (_, at) => at + 1).filter((day) => dayBits & (1 << day));
}

/** Counts the view of `assignMonths` in one pass. */
export async function tally(
  view: string,
  kind: RowKind,
  database: Database,
): Promise<{ months: Tally[]; rejected: number }> {
  const names = Object.keys(kind.columns);
  const groups = await database.all<Omit<Tally, 'month' | 'bad'> & { month: Month | null }>(`
    SELECT if(fault IS NULL, month, NULL) AS month, count(*)::DOUBLE AS "rows",
      sum(${ROW_WEIGHT})::DOUBLE AS flights, count(*) FILTER (${ROW_WEIGHT} = 0)::DOUBLE AS zeros,
      coalesce(sum(${ROW_WEIGHT}) FILTER (origin IS NOT NULL AND destination IS NOT NULL), 0)::DOUBLE AS edges,
      coalesce(bit_or(1::BIGINT << day), 0)::DOUBLE AS dayBits,
      sum(${kind.hash(kind.digested)})::HUGEINT AS hashSum, ${addedHashSum(kind)}::HUGEINT AS addedHashSum,
      count_if(rounded)::DOUBLE AS rounded,
      [${names.map((name) => `count(${sqlName(name)})`).join(', ')}]::DOUBLE[] AS present
    FROM ${view} GROUP BY 1 ORDER BY 1`);
  const bad = await database.all<{ month: Month; counts: number[] }>(`
    SELECT month, [${names.map((_, bit) => `sum(bad >> ${bit} & 1)`).join(', ')}]::DOUBLE[] AS counts
    FROM ${view} WHERE bad <> 0 AND fault IS NULL GROUP BY 1`);
  const badIn = (month: Month): number[] => bad.find((group) => group.month === month)?.counts ?? names.map(() => 0);
  return {
    months: groups.flatMap(({ month, ...counts }) => (month === null ? [] : [{ month, ...counts, bad: badIn(month) }])),
    rejected: groups.find(({ month }) => month === null)?.rows ?? 0,
  };
}
