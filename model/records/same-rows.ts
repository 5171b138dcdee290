// The one rule for which rows are the same flight or trip. Files, pieces, messages and replacements are all judged by it.
import { sqlName } from '../../util/sql.ts';

/** Rows are the same if they agree in all of `key`, and in those of `also` that both give. */
export interface Identity {
  key: readonly string[];
  also: readonly string[];
  /** The column of `also` without which different rows can agree by chance, and SQL for whether a file's rows seldom do. */
  chance?: { without: string; isRare: string };
  /** Who runs the flights. A correction never loses all of one's. */
  operator?: string;
}

/** Up to this share of a file's rows can repeat by chance, or as BTS's own do. */
export const CHANCE_SHARE = 0.01;

/** Fewer different rows than this can be alike by chance, if they have no key. */
export const CHANCE_ROWS = 10;

/** SQL for whether a row has the key. */
export function hasKey({ key }: Identity): string {
  return `(${key.map((name) => `${sqlName(name)} IS NOT NULL`).join(' AND ')})`;
}

/** SQL for whether the key tells the rows of a file apart, as an aggregate over them. */
export function keyTells({ chance }: Identity): string {
  return chance ? `coalesce(count(${sqlName(chance.without)}) > 0 OR ${chance.isRare}, false)` : 'count(*) > 0';
}

export function hashOf(columns: readonly string[]): string {
  return `hash(${columns.map(sqlName).join(', ')})`;
}

/** A row among those of one key. The rows of a file share a `turn`, and each message has its own. */
export interface KeyedRow {
  turn: number;
  also: (string | null)[];
}

/**
 * Pairs each row that a later one repeats with the row that stands. The rows have one key, and the latest come first. A
 * file's own rows are never the same as each other, so one row stands for at most one of each earlier turn.
 */
export function repeatsAmong<Row extends KeyedRow>(rows: readonly Row[]): [hidden: Row, standing: Row][] {
  const turns = new Map<number, Row[]>();
  for (const row of rows) listIn(turns, row.turn).push(row);
  const flights: { row: Row; also: KeyedRow['also'] }[] = [];
  const pairs: [Row, Row][] = [];
  for (const own of turns.values()) {
    const free = new Map<string, typeof flights>();
    for (const flight of flights) listIn(free, JSON.stringify(flight.also)).push(flight);
    // Rows that agree in everything are paired first, so that a row that gives less does not take their partner.
    const left = own.filter((row) => {
      const equal = free.get(JSON.stringify(row.also))?.pop();
      if (equal) pairs.push([row, equal.row]);
      return !equal;
    });
    const others = left.length > 0 ? [...free.values()].flat() : [];
    for (const row of left) {
      const agrees = ({ also }: Pick<KeyedRow, 'also'>): boolean =>
        also.every((value, at) => value === null || (row.also[at] ?? value) === value);
      const at = others.findIndex(agrees);
      const [flight] = at < 0 ? [] : others.splice(at, 1);
      if (flight) {
        pairs.push([row, flight.row]);
        flight.also = flight.also.map((value, index) => value ?? row.also[index] ?? null);
      } else flights.push({ row, also: row.also });
    }
  }
  return pairs;
}

function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
