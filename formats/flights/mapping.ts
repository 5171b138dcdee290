import { sqlName } from '../../util/sql.ts';
import { printable } from '../refusals.ts';
import { DATE_FIELDS } from '../rows/calendar.ts';
import type { ColumnMapping } from '../rows/mapping.ts';
import { findColumn, hasColumn, sampleValues } from '../tables/columns.ts';
import type { FileColumn, FileTable } from '../tables/file-table.ts';
import { parseNumber } from '../values/numbers.ts';
import { parseClock } from '../values/spellings.ts';
import { layoutOf } from './layouts.ts';
import { BTS_DATES, COUNTS, ENDS, NAMES, STAND_INS, type Field } from './names.ts';
import { endRules, MEANINGS } from './rules.ts';
import { IDS_RESOLVED } from './stale-codes.ts';

export function mapFlightColumns(table: FileTable, latestCode: (id: string) => string): ColumnMapping {
  const found = new Map<string, number>();
  for (const [field, names] of Object.entries(NAMES)) {
    const index = findColumn(table, names);
    if (index !== undefined) found.set(field, index);
  }
  const nameOf = (index: number): string => printable(table.header[index]?.trim() ?? '');
  const isNamed = (field: Field, names: string[]): boolean => hasColumn([nameOf(found.get(field) ?? -1)], names);
  const guesses = [...found.values()].flatMap((index) =>
    STAND_INS.filter(({ names }) => hasColumn([nameOf(index)], names)).map(
      ({ says }) => `Column ${nameOf(index)} ${says}.`,
    ),
  );
  const date = found.get('date');
  if (date !== undefined && isNamed('date', ['DATE']) && !found.has('actualDeparture') && hasTimes(table, date)) {
    found.set('actualDeparture', date);
    guesses.push(`The time of day in column ${nameOf(date)} was read as the actual departure.`);
  }

  const fileColumns: FileColumn[] = [];
  const rules: ColumnMapping['rules'] = {};
  for (const [name, { spelling, rule }] of Object.entries(MEANINGS)) {
    const index = found.get(name);
    if (index === undefined) continue;
    fileColumns.push({ name, index, spelling });
    rules[name] = rule(sqlName(name));
  }
  for (const name of DATE_FIELDS) {
    const index = found.get(name);
    if (index !== undefined) fileColumns.push({ name, index, spelling: name === 'date' ? 'date' : 'text' });
  }
  for (const end of ENDS) [rules[end], rules[`${end}Id`]] = endRules(end, rules[end], rules[`${end}Id`], latestCode);
  if (!ENDS.every((end) => found.has(end))) guesses.push(IDS_RESOLVED);

  return {
    layout: table.headerless ?? layoutOf(table.header),
    fileColumns,
    rules,
    implied: ENDS.map((end) => `${end}Id`).filter((name) => !found.has(name)),
    extras: {},
    publishedOrder: isNamed('date', BTS_DATES) ? 'month-first' : undefined,
    guesses,
    warnings: totalsWarnings(table),
  };
}

function hasTimes(table: FileTable, index: number): boolean {
  return new Set(sampleValues(table, index).map(parseClock).filter(Boolean)).size > 1;
}

function totalsWarnings(table: FileTable): string[] {
  const index = findColumn(table, COUNTS);
  if (index === undefined || !sampleValues(table, index).some((value) => (parseNumber(value, '.') ?? 0) > 1)) return [];
  const column = printable(table.header[index] ?? '');
  return [`Column ${column} of ${table.name} suggests that its rows are totals, but each row counts as one flight.`];
}
