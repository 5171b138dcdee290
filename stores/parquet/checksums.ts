// What a clean Parquet file holds, in the form in which Neo4j gives the same. No result is held whole.
import { withDatabase } from '../../duckdb/database.ts';
import type { Month } from '../../model/calendar/month.ts';
import type { Load } from '../../model/ledger/load.ts';
import { parquetFiles, ROW_WEIGHT, storedRows } from '../../model/records/clean-files.ts';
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
