// What a clean Parquet file holds, in the form in which Neo4j gives the same. No result is held whole.
import { withDatabase } from '../../duckdb/database.ts';
import type { Month } from '../../model/calendar/month.ts';
import type { PropertyType } from '../../model/kind-description.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Place } from '../../model/network/network.ts';
import { parquetFiles, ROW_WEIGHT, storedRows } from '../../model/records/clean-files.ts';
import { CHANCE_SHARE, hashOf, hasKey, keyTells } from '../../model/records/same-rows.ts';
import type { Checksums, ParquetCounts } from '../../model/verification/checksums.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { addLine, edgeFigures, routeFigures, SEPARATOR } from '../checksums.ts';
import { OPEN_SCANS } from '../scans/kinds.ts';
import { edgesOf } from './edge-batches.ts';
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

/** SQL for a property, with a time as Neo4j prints it. */
export function textOf(type: PropertyType, sql: string): string {
  const iso = (time: string): string => `strftime(${time}, '%Y-%m-%dT%H:%M:%S')`;
  if (type !== 'TIMESTAMPTZ') return type === 'TIMESTAMP' ? iso(sql) : sql;
  const ahead = `(${sql}.ahead // 15 * 15)`;
  const offset = `if(${ahead} = 0, 'Z', printf('%s%02d:%02d', if(${ahead} < 0, '-', '+'), abs(${ahead}) // 60, abs(${ahead}) % 60))`;
  return `${iso(`epoch_ms(60000 * (${sql}.utc + ${ahead}))`)} || ${offset}`;
}

export function sumParquetEdges(
  { path, spillFolder }: CleanFile,
  load: Load,
  places: readonly Place[],
): Promise<Checksums> {
  const { from, properties } = edgesOf(load, path, places);
  const [texts = [], numbers = []] = edgeFigures(load, properties).map((some) =>
    some.map(({ type, sql }) => textOf(type, sql)),
  );
  const line = `concat(${['origin', 'destination', ...texts].join(`, ${sqlText(SEPARATOR)}, `)})`;
  return withDatabase(spillFolder, async (database) => {
    const checksums: Checksums = new Map();
    for await (const chunk of database.streamLists(`SELECT ${[line, ...numbers].join(', ')} ${from}`))
      for (const values of chunk) addLine(checksums, values.join(SEPARATOR));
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
