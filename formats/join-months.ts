import type { Place } from '../model/network/network.ts';
import { parquetFiles } from '../model/records/clean-files.ts';
import { sqlText } from '../util/sql.ts';
import { compareText } from '../util/words.ts';
import { mergePlaces } from './reference/place.ts';
import { GROUP_ROWS } from './rows/write-month.ts';
import { withWorkspace } from './workspace.ts';

/**
 * Writes the clean rows of a month's pieces to one Parquet file in `scratch`, in their order. Where pieces describe a
 * place differently, the later one wins.
 */
export function joinMonths(
  pieces: readonly { path: string; places: Place[] }[],
  settings: { scratch: string; signal?: AbortSignal },
): Promise<{ path: string; rows: number; places: Place[] }> {
  return withWorkspace(settings, async ({ database, scratchFile }) => {
    const path = scratchFile('parquet');
    const rows = await database.execute(`
      COPY (FROM ${parquetFiles(pieces.map((piece) => piece.path))})
      TO ${sqlText(path)} (FORMAT parquet, ROW_GROUP_SIZE ${GROUP_ROWS})`);
    const places = [...mergePlaces(pieces.flatMap((piece) => piece.places)).values()];
    return { path, rows, places: places.sort((a, b) => compareText(a.code, b.code)) };
  });
}
