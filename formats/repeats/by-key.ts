// Finds the rows that repeat others by their key, within one table or between several.
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Database } from '../../duckdb/database.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { CHANCE_SHARE, hashOf, hasKey, type KeyedRow, keyTells, repeatsAmong } from '../../model/records/same-rows.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { sqlFile, sqlName } from '../../util/sql.ts';
import type { Workspace } from '../workspace.ts';

/** About this many keys of a table are enough to see that it has too few repeats to matter. */
const SAMPLED_KEYS = 50_000;

/**
 * Deletes the exact repeats from the table `into`, if they are too many for chance, as when a file was pasted in twice.
 * `view` shows it as clean rows, with their `position` and `fault`. Gives their number.
 */
export async function deleteExactRepeats(
  kind: KindName,
  { into, view, columns }: { into: string; view: string; columns: string[] },
  database: Database,
): Promise<number> {
  const { identity } = KINDS[kind];
  if (!identity.key.every((name) => columns.includes(name))) return 0;
  const keyed = `${view} WHERE fault IS NULL AND ${hasKey(identity)}`;
  const size = await database.count(into);
  // Rows of one key have one hash, so the sample has all of them or none.
  const step = Math.ceil(size / SAMPLED_KEYS) || 1;
  const [sample] = await database.all<{ repeats: number }>(`
    SELECT (count(*) - count(DISTINCT sampled))::DOUBLE AS repeats
    FROM (SELECT ${hashOf(identity.key)} AS sampled FROM ${keyed}) WHERE sampled % ${step} = 0`);
  if (step * (sample?.repeats ?? 0) <= (CHANCE_SHARE / 4) * size) return 0;

  await database.execute(`
    CREATE OR REPLACE TABLE repeats AS SELECT position FROM ${keyed} AND (SELECT ${keyTells(identity)} FROM ${view})
    QUALIFY row_number() OVER (PARTITION BY ${hashOf(identity.key)}, ${hashOf(columns)} ORDER BY position) > 1`);
  if ((await database.count('repeats')) <= CHANCE_SHARE * size) return 0;
  return database.execute(`DELETE FROM ${into} WHERE rowid IN (FROM repeats)`);
}

export interface CountedOnce {
  /** A query for the rows that stand, in no order. */
  rows: string;
  repeated: number;
  /** How many rows of each side were left out for those of another. */
  bySide: { side: number; other: number; repeated: number }[];
}

/**
 * Leaves out each row that a later one repeats. `rows` is a query for clean rows with their `side`, which numbers the
 * table or piece, their `position` there, and their `turn`. The result needs the DuckDB table `name`, which this makes.
 */
export async function countOnce(
  kind: KindName,
  rows: string,
  name: string,
  { database, scratchFile, signal }: Workspace,
): Promise<CountedOnce> {
  const { identity } = KINDS[kind];
  const { key, also, chance } = identity;
  const telling = chance ? `side IN (SELECT side FROM (${rows}) GROUP BY side HAVING ${keyTells(identity)})` : 'true';
  const keyed = `(${rows}) WHERE ${hasKey(identity)} AND ${telling}`;
  // Most keys that come again have just two equal rows. DuckDB pairs those, several times faster.
  await database.execute(`
    CREATE OR REPLACE TABLE shared AS
    SELECT ${hashOf(key)} AS keyHash, count(*) = 2 AND min(${hashOf(also)}) = max(${hashOf(also)}) AS isPair,
      arg_min(side, turn) AS side, arg_min(position, turn) AS position, arg_max(side, turn) AS other,
      ${chance ? `count(${sqlName(chance.without)}) = 0` : 'false'} AS mayBeChance
    FROM ${keyed} GROUP BY 1 HAVING min(turn) < max(turn)`);
  const candidates = database.streamLists<[string, number, number, number, ...KeyedRow['also']]>(`
    SELECT concat_ws(chr(31), ${key.map(sqlName).join(', ')}) AS keyText, turn::DOUBLE AS ownTurn, side::INTEGER,
      position::DOUBLE AS ownPosition, ${also.map((column) => `${sqlName(column)}::VARCHAR`).join(', ')}
    FROM ${keyed} AND ${hashOf(key)} IN (SELECT keyHash FROM shared WHERE NOT isPair)
    ORDER BY keyText, ownTurn DESC, ownPosition`);

  type Row = KeyedRow & { side: number; position: number };
  const proof = also.indexOf(chance?.without ?? '');
  const linesOf = (group: Row[]): string =>
    repeatsAmong(group)
      .map((pair) => {
        const [{ side, position }, standing] = pair;
        return `${side},${position},${standing.side},${String(pair.some((row) => row.also[proof] === null))}\n`;
      })
      .join('');
  async function* lines(): AsyncGenerator<string> {
    let [current, group]: [string, Row[]] = ['', []];
    yield 'side,position,other,mayBeChance\n';
    for await (const chunk of candidates) {
      let text = '';
      for (const [keyText, turn, side, position, ...given] of chunk) {
        if (keyText !== current) [text, current, group] = [text + linesOf(group), keyText, []];
        group.push({ turn, side, position, also: given });
      }
      yield text;
    }
    yield linesOf(group);
  }
  const path = scratchFile('csv');
  await pipeline(lines, createWriteStream(path), { signal });
  await database.execute(`
    CREATE OR REPLACE TABLE ${name} AS FROM read_csv(${sqlFile(path)}, auto_detect = false, header = true,
      hive_partitioning = false, columns = {side: 'INTEGER', position: 'BIGINT', other: 'INTEGER', mayBeChance: 'BOOLEAN'})
    UNION ALL SELECT side, position, other, mayBeChance FROM shared WHERE isPair;
    DROP TABLE shared`);
  await rm(path);
  if ((await database.count(`${name} WHERE mayBeChance`)) > 0) await keepChanceMatches(rows, name, database);

  const bySide = await database.all<CountedOnce['bySide'][number]>(
    `SELECT side, other, count(*)::DOUBLE AS repeated FROM ${name} GROUP BY ALL ORDER BY ALL`,
  );
  return {
    rows: bySide.length > 0 ? `FROM (${rows}) ANTI JOIN ${name} USING (side, position)` : rows,
    repeated: sumOf(bySide, ({ repeated }) => repeated),
    bySide,
  };
}

/** Friends can start together and ride for the very same time. Two files that overlap agree in far more of a day. */
async function keepChanceMatches(rows: string, name: string, database: Database): Promise<void> {
  await database.execute(`
    DELETE FROM ${name} WHERE (side, position) IN (
      WITH days AS (SELECT side, "date", count(*) AS size FROM (${rows}) GROUP BY ALL)
      SELECT (matched.side, position)
      FROM (SELECT side, position, other, "date" FROM ${name} JOIN (${rows}) USING (side, position) WHERE mayBeChance) matched
        JOIN days own USING (side, "date") JOIN days theirs ON theirs.side = other AND theirs."date" = matched."date"
      QUALIFY count(*) OVER (PARTITION BY matched.side, other, matched."date") <= ${CHANCE_SHARE} * least(own.size, theirs.size))`);
}
