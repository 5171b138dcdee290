// Which columns hold a flight's two airports.
import { InputError } from '../../model/errors.ts';
import { flagsFor, missingFields, proposalsFor, suspectsOf } from '../columns/advice.ts';
import { constantColumn, isConstant, type Column } from '../columns/column.ts';
import { yieldTo } from '../columns/given.ts';
import { ENDS, isOpen, type End, type Match, type FieldColumn } from '../columns/match.ts';
import { mostly } from '../columns/value-tests.ts';
import type { Claim } from '../rows/row-kind.ts';
import type { AirportTable } from './airport-table.ts';
import { areCodes, idIn, isKnown, mayBeAirport, sortOf } from './airport-values.ts';
import { speaksOfFlights } from './end-fields.ts';

/** A code changes now and then. With this many that differ from their ID's, the IDs are someone else's. */
const FEWEST_MISMATCHES = 3;

export function columnOfEnd({ found }: Match, end: End): FieldColumn | undefined {
  return found.get(end) ?? found.get(`${end}Id`);
}

/** The column of an end's known name whose values are something else. */
function doubtedOf(match: Match, end: End): Column | undefined {
  return isOpen(match, end) ? (match.doubted.get(end) ?? match.doubted.get(`${end}Id`))?.column : undefined;
}

export function claimFlights(match: Match, airports: AirportTable): Claim | undefined {
  const isSure = (column: Column | undefined): boolean =>
    !!column &&
    (speaksOfFlights(match) || areCodes(column) || mostly(column.values(), (text) => isKnown(text, airports)));
  if (ENDS.every((end) => isSure(columnOfEnd(match, end)?.column))) return 'by values';
  const isHinted = (end: End): boolean =>
    !!(columnOfEnd(match, end) ?? doubtedOf(match, end)) || suspectsOf(match, end).length > 0;
  return ENDS.some(isHinted) || (speaksOfFlights(match) && proposalsFor(match, ENDS).size > 0) ? 'perhaps' : undefined;
}

/** Leaves each end with a column, or refuses the table. */
export function settleEnds(match: Match, airports: AirportTable): void {
  for (const end of ENDS) {
    yieldTo(match, end, [`${end}Id`]);
    dropForeignIds(match, end, airports);
  }
  // Known names over other values are put back if that gives both ends, which are then judged together.
  for (const end of ENDS.every((each) => columnOfEnd(match, each) ?? doubtedOf(match, each)) ? ENDS : []) {
    const column = doubtedOf(match, end);
    if (column && !columnOfEnd(match, end)) match.found.set(end, { column, by: 'name' });
  }
  takeFromTitle(match, airports);
  const missing = ENDS.filter((end) => !columnOfEnd(match, end));
  const [origin, destination] = ENDS.map((end) => columnOfEnd(match, end));
  if (!origin || !destination) throw missingFields(match, missing);
  checkAirports(match, { origin, destination }, airports);
}

function dropForeignIds({ found, table }: Match, end: End, airports: AirportTable): void {
  const [code, id] = [found.get(end), found.get(`${end}Id`)];
  if (!code || id?.by !== 'name') return;
  const agrees = new Map<string, boolean>();
  for (const cells of table.sample) {
    const latest = airports.codeOf(idIn(cells[id.column.index] ?? ''));
    const written = cells[code.column.index]?.trim().toUpperCase() ?? '';
    if (latest && /^[A-Z]{3}$/.test(written)) agrees.set(written, latest === written);
  }
  const mismatches = [...agrees.values()].filter((same) => !same).length;
  if (mismatches >= FEWEST_MISMATCHES && mismatches > agrees.size / 2) found.delete(`${end}Id`);
}

/** BTS's Detailed Statistics are of one airport, which only the title names: `Origin Airport: Chicago, IL: … (ORD)`. */
function takeFromTitle(match: Match, airports: AirportTable): void {
  const [end, other] = ENDS.filter((each) => !columnOfEnd(match, each));
  const code = match.table.title?.map((line) => /airport:.*\(([A-Z]{3})\)/i.exec(line)?.[1]).find(Boolean);
  if (!end || other || !code || !isOpen(match, end) || !airports.knows(code)) return;
  match.found.set(end, { column: constantColumn(end, code, code), by: 'title' });
}

/** Stops at ends that are not airports, unless the user insists. */
function checkAirports({ table, options }: Match, ends: Record<End, FieldColumn>, airports: AirportTable): void {
  const [origin, destination] = [ends.origin.column, ends.destination.column];
  const [from, to] = [sortOf(origin, airports), sortOf(destination, airports)];
  const areChosen = ENDS.every((end) => ends[end].by === 'flag' || isConstant(ends[end].column));
  if (from !== to && !(areChosen && options.kind)) {
    const flags = ENDS.filter((end) => !isConstant(ends[end].column)).map((end) => flagsFor(end, [ends[end].column]));
    throw new InputError(
      table.name,
      `its origins (${origin.label}) are ${from} but its destinations (${destination.label}) are ${to}`,
      `Name the right columns with --column FIELD=HEADER. If these are right, add --kind flights ${flags.join(' ')}`,
    );
  }
  const values = [...origin.values(), ...destination.values()];
  if (options.kind || (areChosen && from === 'names') || values.length === 0) return;
  if (mostly(values, (text) => mayBeAirport(text, airports), 0.5)) return;
  throw new InputError(
    table.name,
    `most values of ${origin.label} and ${destination.label} are neither airport codes nor BTS's airport IDs`,
    'If the rows are bike trips, add --kind trips. If they are flights all the same, add --kind flights. ' +
      'To read other columns, name them with --column FIELD=HEADER',
  );
}
