// Gives an airport or a carrier that a table writes in several ways one code. The rows keep their order.
import type { Database } from '../../duckdb/database.ts';
import { sqlText } from '../../util/sql.ts';
import { counted, listSome } from '../../util/words.ts';
import { ENDS } from '../columns/match.ts';
import { quoted } from '../refusals.ts';
import type { AirportTable } from './airport-table.ts';

/** What people write for an airport that they do not know. None of them is a code in the airport table. */
const PLACEHOLDERS = [
  'TBD',
  'TBA',
  'TBC',
  'UNKNOWN',
  'UNKN',
  'ZZZZ',
  'XXXX',
  'NONE',
  'NULL',
  'N/A',
  'OTHER',
  'MISSING',
  'DESCONOCIDO',
];

/** Rejects the rows of a cleaned table that have a placeholder for an airport, unless an imported list knows it as one. */
export async function rejectPlaceholders(table: string, database: Database, airports: AirportTable): Promise<string[]> {
  const words = PLACEHOLDERS.filter((word) => !airports.knows(word)).map(sqlText);
  for (const end of words.length > 0 ? ENDS : []) {
    await database.execute(`
      UPDATE ${table} SET fault = 'its ${end} is ' || ${end} || ', which is no airport'
      WHERE ${end} IN (${words.join(', ')}) AND fault IS NULL`);
  }
  return [];
}

/**
 * A carrier's name keeps its letter case, so `Delta` and `DELTA` would be two. `spellings` has the one that the delivery's
 * earlier tables settled on, by the name in capitals.
 */
export async function unifyCarriers(
  table: string,
  database: Database,
  spellings: Map<string, string>,
): Promise<string[]> {
  const names = await database.all<{ carrier: string; key: string }>(`
    SELECT carrier, upper(carrier) AS key FROM ${table} WHERE strlen(carrier) > 3
    GROUP BY carrier ORDER BY carrier IN (upper(carrier), lower(carrier)), count(*) DESC, carrier LIMIT ${MOST_CARRIERS}`);
  for (const { carrier, key } of names) if (!spellings.has(key)) spellings.set(key, carrier);
  const pairs = names.flatMap(({ carrier, key }): [string, string][] => {
    const usual = spellings.get(key) ?? carrier;
    return usual === carrier ? [] : [[carrier, usual]];
  });
  if (pairs.length === 0) return [];
  await replaceValues(table, ['carrier'], pairs, database);
  const examples = listSome(
    pairs.map(([written, usual]) => `${quoted(written)} as ${quoted(usual)}`),
    3,
  );
  return [`Names that differ only in letter case are one carrier: ${examples}.`];
}

const MOST_CARRIERS = 10_000;

async function replaceValues(
  table: string,
  columns: readonly string[],
  pairs: [string, string][],
  database: Database,
): Promise<void> {
  const values = pairs.map((pair) => `(${pair.map(sqlText).join(', ')})`).join(', ');
  for (const column of columns) {
    await database.execute(
      `UPDATE ${table} SET ${column} = usual FROM (VALUES ${values}) known(written, usual) WHERE ${column} = written`,
    );
  }
}

/** Gives each airport that is named by its ICAO code its usual code. */
export async function replaceIcaoCodes(table: string, database: Database, airports: AirportTable): Promise<string[]> {
  const written = await database.all<{ code: string }>(`
    FROM (${ENDS.map((end) => `SELECT ${end} AS code FROM ${table} WHERE strlen(${end}) = 4`).join(' UNION ')})
    WHERE regexp_full_match(code, '[A-Z]{4}') ORDER BY code`);
  const pairs = written.flatMap(({ code: icao }): [string, string][] => {
    const code = airports.codeOfIcao(icao);
    return code === undefined ? [] : [[icao, code]];
  });
  if (pairs.length === 0) return [];
  await replaceValues(table, ENDS, pairs, database);
  const examples = listSome(
    pairs.map(([icao, code]) => `${icao} as ${code}`),
    3,
  );
  return [`${counted(pairs.length, 'ICAO code was', 'ICAO codes were')} read as the usual code: ${examples}.`];
}
