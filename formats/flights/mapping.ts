import type { Database } from '../../duckdb/database.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { counted, listSome } from '../../util/words.ts';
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
import { settleDistanceUnit } from './distance-unit.ts';
import { settleEnds } from './ends.ts';
import { DEPARTURES } from './fields.ts';
import { BTS_DATES, layoutOf, STAND_INS } from './layouts.ts';
import { codeLookUp, endRules, MEANINGS, wasLookedUp } from './rules.ts';
import { settleTotals } from './totals.ts';

export function mapFlightColumns(match: Match, airports: AirportTable): ColumnMapping {
  const { found, fields, table } = match;
  settleEnds(match, airports);
  settleDistanceUnit(match, airports);
  const dating = datingColumns(match, DEPARTURES);
  takeTimeOfDate(match);
  settleTotals(match, airports);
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
    // Among names, RENO is not an ICAO code.
    amend: sorts.includes('names') ? undefined : (rows, database) => replaceIcaoCodes(rows, database, airports),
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

function noteStandIns({ found, guesses }: Match): void {
  for (const [field, { column, by }] of found) {
    const { says } = STAND_INS.find(({ names }) => by === 'name' && hasColumn([column.name], names)) ?? {};
    if (says) guesses.push(`Column ${column.label} ${says}.`);
    if (column.plain !== 'delay' || by === 'flag') continue;
    const [read, other] = field === 'arrivalDelay' ? ['arrival', 'departure'] : ['departure', 'arrival'];
    const flag = columnFlag(`${other}Delay`, column.argument);
    guesses.push(`Column ${column.label} was read as the ${read} delay. If it is the ${other} delay, add ${flag}.`);
  }
}

/** Gives each airport that a cleaned table names by its ICAO code its usual code, and says so. The rows keep their order. */
async function replaceIcaoCodes(table: string, database: Database, airports: AirportTable): Promise<string[]> {
  const written = await database.all<{ code: string }>(`
    FROM (${ENDS.map((end) => `SELECT ${end} AS code FROM ${table} WHERE strlen(${end}) = 4`).join(' UNION ')})
    WHERE regexp_full_match(code, '[A-Z]{4}') ORDER BY code`);
  const pairs = written.flatMap(({ code: icao }) => {
    const code = airports.codeOfIcao(icao);
    return code === undefined ? [] : [{ icao, code }];
  });
  if (pairs.length === 0) return [];
  const values = pairs.map(({ icao, code }) => `(${sqlText(icao)}, ${sqlText(code)})`).join(', ');
  for (const end of ENDS) {
    await database.execute(
      `UPDATE ${table} SET ${end} = code FROM (VALUES ${values}) known(icao, code) WHERE ${end} = icao`,
    );
  }
  const examples = listSome(
    pairs.map(({ icao, code }) => `${icao} as ${code}`),
    3,
  );
  return [`${counted(pairs.length, 'ICAO code was', 'ICAO codes were')} read as the usual code: ${examples}.`];
}
