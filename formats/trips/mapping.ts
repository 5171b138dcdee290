import { sqlName } from '../../util/sql.ts';
import { printable } from '../refusals.ts';
import type { ColumnRule, ColumnMapping } from '../rows/mapping.ts';
import { findColumn, hasColumn, sampleValues } from '../tables/columns.ts';
import type { FileColumn, Spelling, FileTable } from '../tables/file-table.ts';
import { parseNumber } from '../values/numbers.ts';
import { parseClock } from '../values/spellings.ts';
import { bikeRule, stationRule } from './codes.ts';
import { DURATIONS, layoutOf, NAMES, USAGE_MARKS, type Field } from './names.ts';
import { DAY_SECONDS, differenceRule, durationRule, startRule, timeOfDay } from './times.ts';

const MOST_KILOMETRES = 1_000_000;

/** Adds a file column to the mapping, if the table has it, and gives its SQL name. */
type Take = (name: string, spelling: Spelling, index: number | undefined) => string | undefined;

export function mapTripColumns(table: FileTable): ColumnMapping {
  const at = (field: Field): number | undefined => findColumn(table, NAMES[field]);
  const fileColumns: FileColumn[] = [];
  const take: Take = (name, spelling, index) => {
    if (index === undefined) return undefined;
    fileColumns.push({ name, index, spelling });
    return sqlName(name);
  };
  take('date', 'date', at('date'));
  const bike = take('bike', 'text', at('bike'));
  for (const field of ['year', 'month'] as const) take(field, 'text', at(field));

  const rules: ColumnMapping['rules'] = bike ? { bike: bikeRule(bike) } : {};
  const extras: ColumnMapping['extras'] = {};
  for (const end of ['origin', 'destination'] as const) {
    const code = take(end, 'text', at(end) ?? findColumn(table, [end]));
    if (code) rules[end] = stationRule(code, table.delimiter);
    extras[`${end}Name`] = take(`${end}Name`, 'text', at(`${end}Name`)) ?? 'NULL::VARCHAR';
    for (const axis of [`${end}Latitude`, `${end}Longitude`] as const) {
      extras[axis] = take(axis, 'degrees', at(axis)) ?? 'NULL::DOUBLE';
    }
  }
  const kilometres = take('reportedKilometres', 'number', at('reportedKilometres'));
  if (kilometres) {
    const value = `CASE WHEN abs(${kilometres}) <= ${MOST_KILOMETRES} THEN ${kilometres} END`;
    rules.reportedKilometres = { value, given: `NOT isnan(${kilometres})` };
  }
  const { guesses, ...timing } = mapTiming(table, at, take);
  return {
    layout: layoutOf(table.header),
    fileColumns,
    rules: { ...rules, ...timing },
    extras,
    publishedOrder: hasColumn(table.header, ['FECHA_RETIRO', 'FECHA_REFERENCIA']) ? 'day-first' : 'month-first',
    guesses,
    warnings: [],
  };
}

function mapTiming(
  table: FileTable,
  at: (field: Field) => number | undefined,
  take: Take,
): { start?: ColumnRule; seconds?: ColumnRule; guesses: string[] } {
  // The usage layout stamps its rows midnight. Elsewhere a column of bare dates says nothing about the time.
  const timeIn = (time: Field, date: Field): number | undefined => {
    const index = at(date);
    const timed =
      index !== undefined && (hasColumn(table.header, USAGE_MARKS) || sampleValues(table, index).some(hasTime));
    return at(time) ?? (timed ? index : undefined);
  };
  const [from, to] = [timeIn('time', 'date'), timeIn('endTime', 'endDate')];
  const time = take('time', 'text', from) ? timeOfDay('time', from === at('date')) : undefined;
  const start = time && startRule(time);
  const guesses: string[] = [];
  const nameOf = (index: number): string => printable(table.header[index]?.trim() ?? '');
  if (
    from !== undefined &&
    sampleValues(table, from).some((text) => /:\d\d(\.\d+)? ?(Z|UTC|\+00(:?00)?)$/.test(text))
  ) {
    guesses.push(`Column ${nameOf(from)} is marked as UTC, and its times were taken for local ones as they stand.`);
  }

  const clocked = time && from !== undefined && to !== undefined && at('endDate') !== undefined;
  for (const { names, seconds } of DURATIONS) {
    const index = findColumn(table, names);
    if (index === undefined || (clocked && sampleValues(table, index).every((text) => text === ''))) continue;
    if (clocked && !agreesWithClocks(table, { index, seconds }, from, to)) {
      guesses.push(`Column ${nameOf(index)} does not fit the start and end times, so lengths were taken from those.`);
      continue;
    }
    take('duration', 'number', index);
    return { start, seconds: durationRule('duration', seconds), guesses };
  }
  if (!clocked) return { start, guesses };
  take('endDate', 'date', at('endDate'));
  take('endTime', 'text', to);
  return { start, seconds: differenceRule(time, timeOfDay('endTime', to === at('endDate'))), guesses };
}

/** A clock time, a serial number with a fraction, or Unix time. */
const hasTime = (text: string): boolean => /:|^\d{5}[.,]\d+$|^\d{9,}/.test(text);

/** People turn a duration into minutes and keep the column's name. Clocks that were saved again may lack their seconds. */
function agreesWithClocks(
  table: FileTable,
  duration: { index: number; seconds: number },
  from: number,
  to: number,
): boolean {
  const secondsOf = (text = ''): number => {
    const clock = parseClock(text.trim()) ?? NaN;
    return 3600 * Math.floor(clock / 100) + 60 * (clock % 100);
  };
  const errors = table.sample
    .map((cells) => {
      const given = (parseNumber(cells[duration.index]?.trim() ?? '', undefined) ?? NaN) * duration.seconds;
      const error = Math.abs(secondsOf(cells[to]) - secondsOf(cells[from]) - given) % DAY_SECONDS;
      return Math.min(error, DAY_SECONDS - error);
    })
    .filter((error) => !Number.isNaN(error));
  return errors.filter((error) => error > 120).length <= errors.length / 2;
}
