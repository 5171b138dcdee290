import { FLIGHT_COLUMNS } from '../../model/flights/columns.ts';
import { sqlName } from '../../util/sql.ts';
import type { AirportTable } from './airport-table.ts';
import { printable } from '../refusals.ts';
import { DATE_PARTS } from '../rows/calendar.ts';
import { weightedHash } from '../rows/digest.ts';
import type { Plan, RowKind } from '../rows/kind.ts';
import { findColumn, hasColumn, sampleValues } from '../tables/columns.ts';
import type { Input, Table } from '../tables/table.ts';
import { parseNumber } from '../values/numbers.ts';
import { parseClock } from '../values/spellings.ts';
import { headerlessLayout, layoutOf } from './layouts.ts';
import { BTS_DATES, COUNTS, NAMES, STAND_INS, type Field } from './names.ts';
import { codeLookUp, endRules, MEANINGS } from './rules.ts';
import { unknownAirportsWarnings } from './unknown-airports.ts';

/** Stored manifests hold this sentence, and `reference` finds by it the months that a changed code affects. */
export const IDS_RESOLVED = 'Airport IDs without a code were resolved to their latest code.';

const ENDS = ['origin', 'destination'] as const;

export function flightKind(airports: AirportTable): RowKind {
  return {
    things: 'flights',
    columns: FLIGHT_COLUMNS,
    required: [...ENDS],
    identity: {
      columns: ['date', 'carrier', 'flightNumber', ...ENDS],
      also: [],
      words: 'date, carrier, number and route',
    },
    hash: weightedHash(FLIGHT_COLUMNS),
    strays: 'apart',
    personal: false,
    needs:
      'Flights need an origin (ORIGIN, ORIGIN_AIRPORT, ORIGIN_AIRPORT_ID or src) ' +
      'and a destination (DEST, DESTINATION, DESTINATION_AIRPORT, DEST_AIRPORT_ID or dst)',
    isHeader: (cells) => ENDS.every((end) => hasColumn(cells, [...NAMES[end], ...NAMES[`${end}Id`]])),
    headerless: headerlessLayout,
    plan: (table) => plan(table, codeLookUp(airports.codes)),
    places: () => Promise.resolve([]),
    review: (flights, database) => unknownAirportsWarnings(flights, airports, database),
  };
}

function plan(table: Table, latestCode: (id: string) => string): Plan {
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

  const inputs: Input[] = [];
  const rules: Plan['rules'] = {};
  for (const [name, { spelling, rule }] of Object.entries(MEANINGS)) {
    const index = found.get(name);
    if (index === undefined) continue;
    inputs.push({ name, index, spelling });
    rules[name] = rule(sqlName(name));
  }
  for (const name of DATE_PARTS) {
    const index = found.get(name);
    if (index !== undefined) inputs.push({ name, index, spelling: name === 'date' ? 'date' : 'text' });
  }
  for (const end of ENDS) [rules[end], rules[`${end}Id`]] = endRules(end, rules[end], rules[`${end}Id`], latestCode);
  if (!ENDS.every((end) => found.has(end))) guesses.push(IDS_RESOLVED);

  return {
    layout: table.headerless ?? layoutOf(table.header),
    inputs,
    rules,
    implied: ENDS.map((end) => `${end}Id`).filter((name) => !found.has(name)),
    extras: {},
    publishedOrder: isNamed('date', BTS_DATES) ? 'month-first' : undefined,
    guesses,
    warnings: totalsWarnings(table),
  };
}

function hasTimes(table: Table, index: number): boolean {
  return new Set(sampleValues(table, index).map(parseClock).filter(Boolean)).size > 1;
}

function totalsWarnings(table: Table): string[] {
  const index = findColumn(table, COUNTS);
  if (index === undefined || !sampleValues(table, index).some((value) => (parseNumber(value, '.') ?? 0) > 1)) return [];
  const column = printable(table.header[index] ?? '');
  return [`Column ${column} of ${table.name} suggests that its rows are totals, but each row counts as one flight.`];
}
