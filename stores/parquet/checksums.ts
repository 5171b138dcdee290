// What a clean Parquet file holds, in the form in which Neo4j gives the same. No result is held whole.
import { withDatabase } from '../../duckdb/database.ts';
import type { Month } from '../../model/calendar/month.ts';
import type { Load } from '../../model/ledger/load.ts';
import { parquetFiles, ROW_WEIGHT, storedRows } from '../../model/records/clean-files.ts';
import { CHANCE_SHARE, hashOf, hasKey, keyTells } from '../../model/records/same-rows.ts';
import type { Checksums, ParquetCounts } from '../../model/verification/checksums.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { addLine, routeFigures, SEPARATOR } from '../checksums.ts';
import { OPEN_SCANS } from '../scans/kinds.ts';
import { type CleanFile, HAS_BOTH_ENDS, nodeCodes } from './place-codes.ts';

const MOST_ROUTES_HELD = 100_000;

export type MonthFile = CleanFile & { month: Month };

export function countParquet({ kind, path, spillFolder }: CleanFile): Promise<ParquetCounts> {
  return withDatabase(spillFolder, async (database) => {
    const [{ flights, edges } = {}] = await database.all(`
      SELECT sum(${ROW_WEIGHT})::DOUBLE AS flights, (sum(${ROW_WEIGHT}) FILTER (${HAS_BOTH_ENDS}))::DOUBLE AS edges
      FROM ${storedRows(kind, [path])}`);
    const file = parquetFiles([path]);
    const [values = {}] = await database.all<ParquetCounts['values']>(`SELECT count(COLUMNS(*))::DOUBLE FROM ${file}`);
    return { rows: await database.count(file), flights: Number(flights), edges: Number(edges), values };
  });
}

export function sumParquetEdges({ kind, path, spillFolder }: CleanFile): Promise<Checksums> {
  const values = Object.entries(kind.edgeProperties).map(([name, type]) =>
    type === 'TIMESTAMP' ? `strftime(${sqlName(name)}, '%Y-%m-%dT%H:%M:%S')` : sqlName(name),
  );
  const line = `concat(${['origin', 'destination', ...values].join(`, ${sqlText(SEPARATOR)}, `)})`;
  return withDatabase(spillFolder, async (database) => {
    const checksums: Checksums = new Map();
    const lines = database.streamLists<[string]>(
      `SELECT ${line} FROM ${storedRows(kind, [path])} WHERE ${HAS_BOTH_ENDS}`,
    );
    for await (const chunk of lines) for (const [text] of chunk) addLine(checksums, text);
    return checksums;
  });
}

/** The routes are those that a load would publish, taken for a few origins at a time. */
export async function sumParquetRoutes(file: MonthFile, load: Load): Promise<Checksums> {
  const { kind, month, path, spillFolder } = file;
  const codes = await nodeCodes(file);
  const atOnce = Math.ceil(MOST_ROUTES_HELD / codes.length);
  const checksums: Checksums = new Map();
  const scans = await OPEN_SCANS[kind.name]({
    files: [{ month, path, columns: load.columns }],
    places: [],
    carrier: null,
    spillFolder,
  });
  try {
    while (codes.length > 0) {
      const field = { name: 'origin', type: 'place' } as const;
      for (const route of await scans.routes({ kind: 'in', field, values: codes.splice(0, atOnce) })) {
        const figures = routeFigures(load).map((name) => route[name]);
        addLine(checksums, [route.origin, route.destination, month, ...figures].join(SEPARATOR));
      }
    }
    return checksums;
  } finally {
    scans.close();
  }
}

/**
 * How many rows of a file that an earlier release wrote may be flights that it has already. That release kept exact repeats
 * however many they were, and the flights that `isOfSeveral` tables, pieces or messages had in common.
 */
export function countDoubles({ kind, path, spillFolder }: CleanFile, isOfSeveral: boolean): Promise<number> {
  const { identity } = kind;
  const compared = isOfSeveral ? [...identity.key, ...identity.also] : Object.keys(kind.columns);
  return withDatabase(spillFolder, async (database) => {
    const [{ size = 0, doubles = 0, isSure = false } = {}] = await database.all<{
      size?: number;
      doubles?: number;
      isSure?: boolean;
    }>(`
      SELECT count(*)::DOUBLE AS size, ${identity.chance ? `count(${sqlName(identity.chance.without)}) > 0` : 'true'} AS isSure,
        if(${keyTells(identity)}, count(*) FILTER (${hasKey(identity)})
          - count(DISTINCT ${hashOf(compared)}) FILTER (${hasKey(identity)}), 0)::DOUBLE AS doubles
      FROM ${storedRows(kind, [path])}`);
    return (isOfSeveral && isSure) || doubles > CHANCE_SHARE * size ? doubles : 0;
  });
}
