import { sqlName } from '../../util/sql.ts';
import type { Column } from '../columns/column.ts';
import { settleCount } from '../columns/counts.ts';
import { holdsDates } from '../columns/date-fields.ts';
import { datingColumns, statedOrder } from '../columns/dating.ts';
import { fileColumnOf } from '../columns/inputs.ts';
import type { Instants } from '../columns/local-times.ts';
import { dismiss, ENDS, isOpen, type Match } from '../columns/match.ts';
import { converted, UNITS } from '../columns/units.ts';
import { mostly } from '../columns/value-tests.ts';
import type { ColumnMapping } from '../rows/mapping.ts';
import { hasColumn } from '../tables/columns.ts';
import type { Spelling } from '../tables/file-table.ts';
import { checkOrder, localiseTrips, settleDuration, takeLengthOfInstants } from './clocks.ts';
import { bikeRule, stationRule } from './codes.ts';
import { COUNTING, hasTimes } from './fields.ts';
import { layoutOf, USAGE_MARKS } from './layouts.ts';
import type { StationCodes } from './station-codes.ts';
import { settleStations } from './stations.ts';
import { differenceRule, durationRule, startRule, timeOfDay } from './times.ts';

const MOST_KILOMETRES = 1_000_000;

/** Adds a field's column to the mapping, if the table has it, and gives its SQL name. */
type Take = (name: string, spelling: Spelling, holds?: 'dates' | 'spans') => string | undefined;

/** `stations` is shared by the tables of a delivery. */
export function mapTripColumns(match: Match, stations: StationCodes): ColumnMapping {
  const { found, table } = match;
  settleStations(match);
  pairUp(match, 'start', 'date');
  pairUp(match, 'end', 'endDate');
  const { zone, instants } = localiseTrips(match);
  const fileColumns = datingColumns(match, ['start']);
  settleCount(match, COUNTING);
  const take: Take = (name, spelling, holds) => {
    const column = found.get(name)?.column;
    if (column) fileColumns.push(fileColumnOf(name, column, spelling, holds));
    return column && sqlName(name);
  };

  const bike = take('bike', 'text');
  const rules: ColumnMapping['rules'] = bike ? { bike: bikeRule(bike) } : {};
  const extras: ColumnMapping['extras'] = {};
  for (const end of ENDS) {
    const code = take(end, 'text');
    if (code) rules[end] = stationRule(code, table.delimiter);
    extras[`${end}Name`] = take(`${end}Name`, 'text') ?? 'NULL::VARCHAR';
    for (const axis of [`${end}Latitude`, `${end}Longitude`]) extras[axis] = take(axis, 'degrees') ?? 'NULL::DOUBLE';
  }
  const distance = take('reportedKilometres', 'number');
  if (distance) {
    const kilometres = converted(distance, found.get('reportedKilometres')?.unit, UNITS.km);
    const value = `CASE WHEN abs(${kilometres}) <= ${MOST_KILOMETRES} THEN ${kilometres} END`;
    rules.reportedKilometres = { value, given: `NOT isnan(${distance})` };
  }
  const timing = timingRules(match, take, zone, instants);
  return {
    layout: table.headerless ?? layoutOf(table.header),
    rules: { ...rules, ...timing },
    working: timing.start && { timeOfStart: timing.start.value },
    fileColumns,
    extras,
    amendments: ENDS.every((end) => found.has(end)) ? [(rows, database) => stations.settle(rows, database)] : [],
    statedOrder: statedOrder(match),
    publishedOrder: publishedOrder(found.get('date')?.column),
  };
}

/** A Spanish or Portuguese name goes with dates that are day first. */
function publishedOrder(date: Column | undefined): ColumnMapping['publishedOrder'] {
  return /fecha|inicio|^data/.test(date?.plain ?? '') ? 'day-first' : 'month-first';
}

/** A time and its date are in two columns or in one. Gives each of the two fields the column that holds it. */
function pairUp(match: Match, timeField: string, dateField: string): void {
  const { found, table } = match;
  const [time, date] = [found.get(timeField), found.get(dateField)];
  // Dates of an unknown spelling must be refused as dates, and not be passed over as bad times.
  const isTimeAlone =
    time && !holdsDates(time.column) && mostly(time.column.values(), (text) => /^(\d\d?:|0([.,]|$))/.test(text), 0.5);
  const outranks = time?.by === 'flag' && date?.by !== 'flag' && holdsDates(time.column);
  if (time && !isTimeAlone && (isOpen(match, dateField) || outranks)) found.set(dateField, time);
  // The usage layout stamps its rows midnight. Elsewhere a column of bare dates says nothing about the time.
  const isTimed = (column: Column): boolean => hasTimes(column) || hasColumn(table.header, USAGE_MARKS);
  if (time && holdsDates(time.column) && !isTimed(time.column)) found.delete(timeField);
  if (date && isOpen(match, timeField) && isTimed(date.column)) found.set(timeField, date);
}

function timingRules(match: Match, take: Take, zone: string | undefined, instants: Instants): ColumnMapping['rules'] {
  const { found, guesses } = match;
  const [from, to, date, endDate] = ['start', 'end', 'date', 'endDate'].map((name) => found.get(name)?.column);
  const time = take('start', 'text', 'dates') ? timeOfDay('start', from === date) : undefined;
  const start = time && startRule(time);
  checkOrder(match);
  settleDuration(match);
  takeLengthOfInstants(match, instants);
  if (take('seconds', 'number', 'spans'))
    return { start, seconds: durationRule('seconds', found.get('seconds')?.unit?.size ?? 1) };
  if (!time || !to) {
    for (const name of ['end', 'endDate']) dismiss(match, name);
    return { start };
  }
  take('end', 'text', 'dates');
  const hasEndDate = take('endDate', 'date', 'dates') !== undefined;
  if (!hasEndDate) guesses.push(`Column ${to.label} has no dates, so each trip was taken to end within a day.`);
  return { start, seconds: differenceRule(time, timeOfDay('end', to === endDate), hasEndDate, zone) };
}
