import type { KindName } from '../model/kinds.ts';
import { NOTHING_IMPORTED } from '../model/network/reference.ts';
import { sqlFile, sqlName } from '../util/sql.ts';
import { KIND_FORMATS } from './kinds.ts';
import { withWorkspace } from './workspace/workspace.ts';

/**
 * How many rows two clean files of a month have in common. A flight with a corrected delay is the same flight, so rows
 * are compared by what identifies them. Where a file lacks some of that, they are compared by all that both files have.
 */
export async function countSharedRows(
  kind: KindName,
  paths: [string, string],
  settings: { scratch: string; signal?: AbortSignal },
): Promise<number> {
  const { columns, identity } = await KIND_FORMATS[kind].rows(NOTHING_IMPORTED);
  const files = paths.map((path) => `read_parquet(${sqlFile(path)})`);
  const names = Object.keys(columns);
  return withWorkspace(settings, async ({ database }) => {
    const filled = names.map((name) => `count(${sqlName(name)}) > 0 AS ${sqlName(name)}`).join(', ');
    const has = await database.all<Record<string, boolean>>(
      files.map((file) => `SELECT ${filled} FROM ${file}`).join(' UNION ALL '),
    );
    const common = names.filter((name) => has.every((file) => file[name]));
    const identifying = [...identity.columns, ...identity.also];
    const isIdentified = identity.columns.every((name) => common.includes(name));
    const compared = isIdentified ? common.filter((name) => identifying.includes(name)) : common;
    if (compared.length === 0) return 0;
    const keys = files.map(
      (file) => `SELECT hash(${compared.map(sqlName).join(', ')}) AS key, count(*) AS n FROM ${file} GROUP BY key`,
    );
    const [row] = await database.all<{ shared: number | null }>(
      `SELECT sum(least(a.n, b.n))::DOUBLE AS shared FROM (${keys[0] ?? ''}) a JOIN (${keys[1] ?? ''}) b USING (key)`,
    );
    return row?.shared ?? 0;
  });
}
