// Which columns hold a trip's two stations.
import { InputError } from '../../model/errors.ts';
import { flagsFor, missingFields, proposalsFor } from '../columns/advice.ts';
import type { Column } from '../columns/column.ts';
import { betraysDates } from '../columns/date-fields.ts';
import { columnFlag } from '../columns/flags.ts';
import { ENDS, isOpen, type Match } from '../columns/match.ts';
import { haveClocks, mostly } from '../columns/value-tests.ts';

/** With fewer rows, trips need not end where any began. */
const FEWEST_ROWS = 50;
const FEWEST_STATIONS = 5;

/** Dates, times and coordinates are no stations. */
function mayBeStations(column: Column): boolean {
  const values = column.values();
  return (
    values.length > 0 &&
    !betraysDates(column) &&
    !haveClocks(values) &&
    !mostly(values, (text) => /\d[.,]\d{4}/.test(text), 0.5)
  );
}

export function areNames(column: Column): boolean {
  return (
    mayBeStations(column) && mostly(column.values(), (text) => /\p{L}\S*\s|\s\S*\p{L}|^\p{L}{5,}\D*$/u.test(text), 0.5)
  );
}

export function areStationCodes(column: Column): boolean {
  const saysCode = (['id', 'code', 'number'] as const).some((concept) => column.concepts.has(concept));
  return mayBeStations(column) && (saysCode || !areNames(column));
}

function sharedShare(a: Column, b: Column): number {
  const others = new Set(b.values());
  const own = [...new Set(a.values())];
  return own.filter((text) => others.has(text)).length / own.length;
}

/** Trips end where others began, so the two columns of stations draw on the same values. */
export function hasPartner(column: Column, { columns }: Match): boolean {
  const isCandidate = (each: Column): boolean =>
    !each.unit &&
    [...each.concepts].every((concept) =>
      ['from', 'to', 'station', 'place', 'id', 'code', 'number', 'name'].includes(concept),
    ) &&
    new Set(each.values()).size >= FEWEST_STATIONS &&
    mayBeStations(each);
  return (
    isCandidate(column) &&
    columns.some(
      (other) =>
        isCandidate(other) &&
        other.values().some((text, at) => text !== column.values()[at]) &&
        Math.min(sharedShare(column, other), sharedShare(other, column)) >= 0.3,
    )
  );
}

/** Gives both ends a column where the table has them. It refuses one that seems to have stations under other names. */
export function settleStations(match: Match): void {
  const { found } = match;
  // Stations without codes go by their names. One end's codes would not meet the other's names.
  const lacksCodes = ENDS.some((end) => isOpen(match, end));
  const names = ENDS.map((end) => found.get(`${end}Name`));
  for (const [at, end] of ENDS.entries()) {
    const name = names[at];
    const isFree = isOpen(match, end) || (names.every(Boolean) && found.has(end) && found.get(end)?.by !== 'flag');
    if (lacksCodes && name && isFree) found.set(end, name);
    const code = found.get(end);
    if (code?.by === 'flag' && isOpen(match, `${end}Name`) && areNames(code.column)) found.set(`${end}Name`, code);
  }

  const missing = ENDS.filter((end) => isOpen(match, end));
  if (missing.length > 0) {
    const standsAlone = found.has('bike') && ['date', 'start', 'seconds'].some((name) => found.has(name));
    const without = missing.map((end) => columnFlag(end, '')).join(' ');
    if (!standsAlone || proposalsFor(match, missing).size > 0) {
      throw missingFields(match, missing, `to read the trips without stations add ${without}`);
    }
  }
  const [origin, destination] = ENDS.map((end) => found.get(end));
  if (!origin || !destination) {
    const lacking = ENDS.filter((end) => !found.has(end)).join(' or the ');
    match.warnings.push(`No column was read as the ${lacking}, so the trips count everywhere but in the graph.`);
  } else if ([origin, destination].some(({ by }) => by === 'meaning'))
    checkPair(match, origin.column, destination.column);
}

function checkPair({ table }: Match, origin: Column, destination: Column): void {
  const isLong = [origin, destination].every(
    ({ values }) => values().length >= FEWEST_ROWS && new Set(values()).size >= FEWEST_STATIONS,
  );
  if (areNames(origin) === areNames(destination) && !(isLong && sharedShare(origin, destination) === 0)) return;
  throw new InputError(
    table.name,
    `its origins (${origin.label}) and its destinations (${destination.label}) do not seem to be the same stations`,
    `Name the right columns with --column FIELD=HEADER. If these are right, add ${flagsFor('origin', [origin])} ${flagsFor('destination', [destination])}`,
  );
}
