import type { ColumnAccount } from '../../model/records/reading.ts';
import { baseOf, type Column } from './column.ts';
import type { Match } from './match.ts';
import type { Spares } from './spares.ts';

/** The nameless and empty column that a final delimiter makes is none. */
export function unusedColumns({ found, columns }: Match): Column[] {
  const used = new Set([...found.values()].map(({ column }) => baseOf(column)));
  return columns.filter((column) => !used.has(column) && (column.name !== '' || column.values().length > 0));
}

/** Every column of a table, as used or not. */
export function accountOf(match: Match, { kept, withheld }: Spares): ColumnAccount {
  const { found, fields, isUsual } = match;
  const chosen = [...found].sort(([, a], [, b]) => a.column.index - b.column.index);
  const spare = unusedColumns(match).filter((column) => !withheld.includes(column));
  return {
    used: chosen.map(([field, { column, by, unit }]) => ({
      field,
      column: column.label,
      by,
      ...(unit && unit !== (fields[field]?.unit ?? unit) && { unit: unit.name }),
    })),
    unused: spare.filter((column) => !isUsual(column)).map(({ label }) => label),
    usualSpares: spare.filter(isUsual).map(({ label }) => label),
    withheld: withheld.map(({ label }) => label),
    renamed: kept.flatMap(({ name, header, column }) =>
      name === header ? [] : `${match.columns.find(({ index }) => index === column.index)?.label ?? ''} as ${name}`,
    ),
  };
}
