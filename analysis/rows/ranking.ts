import type { Place } from '../../model/network/network.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';

/** Largest first and unknown last. The sort is stable, so rows that arrive in order of code keep it in a tie. */
export function largestFirst<Item>(items: readonly Item[], measure: (item: Item) => unknown): Item[] {
  const values = new Float64Array(items.length);
  const order = items.map((item, index) => {
    const value = measure(item);
    values[index] = typeof value === 'number' ? value : -Number.MAX_VALUE;
    return index;
  });
  return order.sort((a, b) => (values[b] ?? 0) - (values[a] ?? 0)).map((index) => items[index] as Item);
}

/** A row for each place, with its code, the given columns, its name and its city. Sorted by the column `by`. */
export function placeRanking(
  places: readonly Place[],
  values: Record<string, ArrayLike<number | null>>,
  by: string,
): Row[] {
  const columns = Object.entries(values);
  const rows = places.map(({ code, name, city }, node): Row => ({
    code,
    ...Object.fromEntries(columns.map(([column, cells]) => [column, cells[node] ?? null])),
    name,
    city,
  }));
  return largestFirst(rows, (row) => row[by]);
}

/** A row per place, with the number and size of its group. Groups are numbered from 1, in the given order. */
export function groupRows(places: readonly Place[], groups: readonly number[][], column: string): Row[] {
  return groups.flatMap((group, index) =>
    group.map((node): Row => {
      const { code, name, city } = at(places, node);
      return { code, [column]: index + 1, size: group.length, name, city };
    }),
  );
}

/** What codes stand for. */
export type Names = ReadonlyMap<string, string | null>;

export async function placeNames(data: PeriodData): Promise<Names> {
  return new Map((await data.network()).places.map(({ code, name }) => [code, name]));
}
