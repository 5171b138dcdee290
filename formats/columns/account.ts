import type { ColumnAccount } from '../../model/records/reading.ts';
import type { Match } from './match.ts';

/** Every column of a table, as used or not. Only the nameless and empty one that a final delimiter makes is left out. */
export function accountOf({ found, columns, fields, isUsual }: Match): ColumnAccount {
  const sources = [...found].sort(([, a], [, b]) => a.column.index - b.column.index);
  const spare = columns.filter(
    (column) =>
      !sources.some(([, source]) => source.column === column) && (column.name !== '' || column.values().length > 0),
  );
  return {
    used: sources.map(([field, { column, by, unit }]) => ({
      field,
      column: column.label,
      by,
      ...(unit && unit !== (fields[field]?.unit ?? unit) && { unit: unit.name }),
    })),
    unused: spare.filter((column) => !isUsual(column)).map(({ label }) => label),
    usualSpares: spare.filter((column) => isUsual(column)).map(({ label }) => label),
  };
}
