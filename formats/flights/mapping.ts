import { FLIGHT_COLUMNS } from '../../model/flights/columns.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { sqlName } from '../../util/sql.ts';
import { isYearless } from '../columns/date-fields.ts';
import { datingColumns, statedOrder } from '../columns/dating.ts';
import { columnFlag } from '../columns/flags.ts';
import { fileColumnOf, respeltValues, spanUnit } from '../columns/inputs.ts';
import { ENDS, isOpen, type Match } from '../columns/match.ts';
import { converted } from '../columns/units.ts';
import type { ColumnMapping } from '../rows/mapping.ts';
import { hasColumn } from '../tables/columns.ts';
import type { FileColumn } from '../tables/file-table.ts';
import { parseClock } from '../values/spellings.ts';
import type { AirportTable } from './airport-table.ts';
import { sortOf } from './airport-values.ts';
import { rejectPlaceholders, replaceIcaoCodes, unifyCarriers } from './codes.ts';
import { settleDistanceUnit } from './distance-unit.ts';
import { settleEnds } from './ends.ts';
import { DEPARTURES } from './fields.ts';
import { BTS_DATES, layoutOf, STAND_INS } from './layouts.ts';
import { outcomeAmendments, settleOutcomes } from './outcomes.ts';
import { codeLookUp, endRules, MEANINGS, wasLookedUp } from './rules.ts';
import { settleClocks, settleDelays } from './times.ts';
import { settleTotals } from './totals.ts';

/** `carriers` is shared by the tables of a delivery: see `unifyCarriers`. */
export function mapFlightColumns(match: Match, airports: AirportTable, carriers: Map<string, string>): ColumnMapping {
  const { found, fields, table } = match;
  settleEnds(match, airports);
  settleDistanceUnit(match, airports);
  settleClocks(match, airports);
  const dating = datingColumns(match, DEPARTURES);
  takeTimeOfDate(match);
  takeNumbersAsCarriers(match);
  settleTotals(match, airports);
  if (!found.has(COUNT_COLUMN)) {
    settleOutcomes(match);
    settleDelays(match);
  }
  noteStandIns(match);

  const fileColumns: FileColumn[] = [];
  const rules: ColumnMapping['rules'] = {};
  for (const [name, { spelling, rule, mayBeGarbled }] of Object.entries(MEANINGS)) {
    const chosen = found.get(name);
    if (!chosen) continue;
    const isSpan = fields[name]?.unit?.measure === 'time';
    if (isSpan) chosen.unit = spanUnit(chosen.column) ?? chosen.unit;
    const holds = isSpan ? 'spans' : spelling === 'clock' ? 'dates' : undefined;
    fileColumns.push({ ...fileColumnOf(name, chosen.column, spelling, holds), mayBeGarbled });
    rules[name] = rule(converted(sqlName(name), chosen.unit, fields[name]?.unit));
  }
  // Among someone else's numbers, one that is also an ID of BTS's is not that airport.
  const sorts = ENDS.map((end) => found.get(end)).map((code) => code && sortOf(code.column, airports));
  const areForeign = sorts.includes('numbers');
  const latestCode = areForeign ? () => 'NULL' : codeLookUp(airports.codes);
  for (const end of ENDS) [rules[end], rules[`${end}Id`]] = endRules(end, rules[end], rules[`${end}Id`], latestCode);
  if (!ENDS.every((end) => found.has(end)))
    match.guesses.push('Airport IDs without a code were resolved to their latest code.');

  return {
    layout: table.headerless ?? layoutOf(table.header),
    fileColumns: [...fileColumns, ...dating],
    rules,
    implied: ENDS.map((end) => `${end}Id`).filter((name) => !found.has(name)),
    extras: {},
    usesReference: areForeign ? undefined : ENDS.map(wasLookedUp).join(' OR '),
    amendments: [
      (rows, database) => rejectPlaceholders(rows, database, airports),
      // Among names, RENO is not an ICAO code.
      (rows, database) => (sorts.includes('names') ? Promise.resolve([]) : replaceIcaoCodes(rows, database, airports)),
      (rows, database) => (found.has('carrier') ? unifyCarriers(rows, database, carriers) : Promise.resolve([])),
      ...outcomeAmendments(match, Object.keys(FLIGHT_COLUMNS)),
    ],
    statedOrder: statedOrder(match),
    publishedOrder: hasColumn([found.get('date')?.column.name ?? ''], BTS_DATES) ? 'month-first' : undefined,
  };
}

/** Databricks' departuredelays.csv has the scheduled departure in its dates, which lack a year, and calls its delay `delay`. */
function takeTimeOfDate(match: Match): void {
  const { found, guesses } = match;
  const date = found.get('date');
  if (!date || new Set(respeltValues(date.column).map(parseClock).filter(Boolean)).size < 2) return;
  const isStamp = isYearless(match);
  const name = isStamp || date.column.concepts.has('scheduled') ? 'scheduledDeparture' : 'actualDeparture';
  // A time in a column named FL_DATE is that of a time zone, not of a flight.
  const isTimed = date.by === 'name' ? date.column.plain === 'date' : !DEPARTURES.some((each) => found.has(each));
  if (!isTimed || !isOpen(match, name)) return;
  found.set(name, date);
  guesses.push(`The time of day in column ${date.column.label} was read as the ${name.replace('D', ' d')}.`);

  const delay = found.get('arrivalDelay');
  if (!isStamp || delay?.by !== 'name' || delay.column.plain !== 'delay' || !isOpen(match, 'departureDelay')) return;
  found.delete('arrivalDelay');
  found.set('departureDelay', { ...delay, by: 'meaning' });
}

/** An airline's number is its carrier only where no column has its code or its name. */
function takeNumbersAsCarriers(match: Match): void {
  const column = match.doubted.get('carrier')?.column;
  if (column && isOpen(match, 'carrier') && !match.rivals.has('carrier'))
    match.found.set('carrier', { column, by: 'name' });
}

function noteStandIns({ found, guesses }: Match): void {
  for (const [field, { column, by }] of found) {
    const { says } = STAND_INS.find(({ names }) => by === 'name' && hasColumn([column.name], names)) ?? {};
    if (says) guesses.push(`Column ${column.label} ${says}.`);
    if (column.plain !== 'delay' || by === 'flag') continue;
    const [read, other] = field.startsWith('arrival') ? ['arrival', 'departure'] : ['departure', 'arrival'];
    const flag = columnFlag(`${other}Delay`, column.argument);
    guesses.push(`Column ${column.label} was read as the ${read} delay. If it is the ${other} delay, add ${flag}.`);
  }
}
