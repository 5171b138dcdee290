import { withDatabase } from '../../duckdb/database.ts';
import type { Kind } from '../../model/kinds.ts';
import { storedRows } from '../../model/records/clean-files.ts';

/** The rows of a clean Parquet file that are edges. A row without both ends is not. */
export const HAS_BOTH_ENDS = 'origin IS NOT NULL AND destination IS NOT NULL';

/** The local copy of a clean Parquet file, and a folder into which a scan of it may spill. */
export interface CleanFile {
  kind: Kind;
  path: string;
  spillFolder: string;
}

function distinctEnds<Shape>(
  { kind, path, spillFolder }: CleanFile,
  columns: (end: string) => string,
): Promise<Shape[]> {
  const from = `FROM ${storedRows(kind, [path])} WHERE ${HAS_BOTH_ENDS}`;
  return withDatabase(spillFolder, (database) =>
    database.all<Shape>(
      `SELECT ${columns('origin')} ${from} UNION SELECT ${columns('destination')} ${from} ORDER BY 1`,
    ),
  );
}

/** The codes of the nodes that a Parquet file's edges join. */
export async function nodeCodes(file: CleanFile): Promise<string[]> {
  return (await distinctEnds<{ origin: string }>(file, (end) => end)).map(({ origin }) => origin);
}

/** Each place ID of a file that has `originId` and `destinationId`, with the code that it was given. */
export async function codesById(file: CleanFile): Promise<[id: number, code: string][]> {
  const ends = await distinctEnds<{ originId: number | null; origin: string }>(file, (end) => `${end}Id, ${end}`);
  return ends.flatMap(({ originId, origin }) => (originId === null ? [] : [[originId, origin]]));
}
