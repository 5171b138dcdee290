import { type KindName, KINDS } from '../model/kinds.ts';
import type { Place } from '../model/network/network.ts';
import { parquetFiles, storedRows } from '../model/records/clean-files.ts';
import { sqlText } from '../util/sql.ts';
import { compareText } from '../util/words.ts';
import { mergePlaces } from './reference/place.ts';
import { countOnce } from './repeats/by-key.ts';
import { groupRows } from './rows/spare-rows.ts';
import { withWorkspace } from './workspace.ts';

/**
 * Writes the clean rows of a month's pieces to one Parquet file in `scratch`, in their order. Of a flight that several
 * have, the row of the latest `turn` stands. Where pieces describe a place differently, the one further on wins.
 */
export function joinMonths(
  kind: KindName,
  pieces: readonly { path: string; turn: number; places: Place[]; spares?: unknown[] }[],
  settings: { scratch: string; signal?: AbortSignal },
): Promise<{ path: string; rows: number; repeated: number; places: Place[] }> {
  return withWorkspace(settings, async (workspace) => {
    const [paths, turns] = [pieces.map(({ path }) => path), pieces.map(({ turn }) => turn)];
    const numbered = ['file_index::INTEGER AS side', 'file_row_number AS position'];
    const turned = storedRows(KINDS[kind], paths, ...numbered, `[${turns.join()}][side + 1] AS turn`);
    const { repeated } = await countOnce(kind, `FROM ${turned}`, 'hidden', workspace);
    const standing = `
      SELECT * EXCLUDE (side, position) FROM (SELECT *, ${numbered.join(', ')} FROM ${parquetFiles(paths)})
      ANTI JOIN hidden USING (side, position) ORDER BY side, position`;
    const path = workspace.scratchFile('parquet');
    const rows = await workspace.database.execute(`
      COPY (${repeated > 0 ? standing : `FROM ${parquetFiles(paths)}`})
      TO ${sqlText(path)} (FORMAT parquet, ROW_GROUP_SIZE ${groupRows(Math.max(...pieces.map(({ spares = [] }) => spares.length)))})`);
    const places = [...mergePlaces(pieces.flatMap((piece) => piece.places)).values()];
    return { path, rows, repeated, places: places.sort((a, b) => compareText(a.code, b.code)) };
  });
}
