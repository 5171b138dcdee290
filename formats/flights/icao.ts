import { sqlText } from '../../util/sql.ts';
import { counted, listSome } from '../../util/words.ts';
import { ENDS } from '../columns/match.ts';
import type { Database } from '../../duckdb/database.ts';
import type { AirportTable } from './airport-table.ts';

/** Gives each airport that a cleaned table names by its ICAO code its usual code, and says so. The rows keep their order. */
export async function replaceIcaoCodes(table: string, database: Database, airports: AirportTable): Promise<string[]> {
  const written = await database.all<{ code: string }>(`
    FROM (${ENDS.map((end) => `SELECT ${end} AS code FROM ${table} WHERE strlen(${end}) = 4`).join(' UNION ')})
    WHERE regexp_full_match(code, '[A-Z]{4}') ORDER BY code`);
  const pairs = written.flatMap(({ code: icao }) => {
    const code = airports.codeOfIcao(icao);
    return code === undefined ? [] : [{ icao, code }];
  });
  if (pairs.length === 0) return [];
  const values = pairs.map(({ icao, code }) => `(${sqlText(icao)}, ${sqlText(code)})`).join(', ');
  for (const end of ENDS) {
    await database.execute(
      `UPDATE ${table} SET ${end} = code FROM (VALUES ${values}) known(icao, code) WHERE ${end} = icao`,
    );
  }
  const examples = listSome(
    pairs.map(({ icao, code }) => `${icao} as ${code}`),
    3,
  );
  return [`${counted(pairs.length, 'ICAO code was', 'ICAO codes were')} read as the usual code: ${examples}.`];
}
