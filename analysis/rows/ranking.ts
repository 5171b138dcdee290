import type { Place } from '../../model/network/network.ts';
import type { Row, Table } from '../../model/query/table.ts';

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

/** A table with one row per place: its code, the given columns, its name and city. Sorted by the column `by`. */
export function placeRanking(
  places: readonly Place[],
  values: Record<string, ArrayLike<number | null>>,
  by: string,
): Table & { rows: Row[] } {
  const columns = Object.entries(values);
  const rows = places.map(({ code, name, city }, node): Row => ({
    code,
    ...Object.fromEntries(columns.map(([column, cells]) => [column, cells[node] ?? null])),
    name,
    city,
  }));
  return { columns: ['code', ...Object.keys(values), 'name', 'city'], rows: largestFirst(rows, (row) => row[by]) };
}
