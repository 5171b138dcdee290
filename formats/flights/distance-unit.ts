import { metresBetween } from '../../model/network/network.ts';
import { dismissForUnit, unitInDoubt } from '../columns/advice.ts';
import type { Column } from '../columns/column.ts';
import { columnFlag } from '../columns/flags.ts';
import { amountsOf, cellsOf } from '../columns/inputs.ts';
import { dismiss, ENDS, type Match } from '../columns/match.ts';
import { type Unit, UNITS } from '../columns/units.ts';
import { mostly } from '../columns/value-tests.ts';
import type { AirportTable } from './airport-table.ts';
import { idIn } from './airport-values.ts';
import { columnOfEnd } from './ends.ts';

const TOLERANCE = 0.03;

/** A distance whose name gives no unit is checked against the map. A known name is in miles unless that shows otherwise. */
export function settleDistanceUnit(match: Match, airports: AirportTable): void {
  const chosen = match.found.get('distance');
  if (!chosen || chosen.unit) return;
  const unit = unitOnMap(match, chosen.column, airports);
  const { label, argument } = chosen.column;
  if (unit && unit !== UNITS.miles) {
    chosen.unit = unit;
    const flag = columnFlag('distance', `${argument}:miles`);
    match.guesses.push(
      `Column ${label} is in ${unit.name}, as the map shows, and was converted. To take it as it stands, add ${flag}.`,
    );
  }
  if (unit) return;
  const units = [UNITS.miles, UNITS.km];
  if (chosen.by === 'meaning') dismissForUnit(match, 'distance', chosen.column, units);
  // The kilometres of the path that was flown are up to a fifth more than those of the straight line.
  else if (mostly(sizesOnMap(match, chosen.column, airports), (size) => size > 830 && size < 1100, 0.8))
    throw unitInDoubt(match, 'distance', chosen.column, 'are too large for miles', units);
}

/** In a row of totals, a distance may be that of one flight or of all. It is left out if the map shows the latter. */
export function dismissSummedDistance(match: Match, count: Column, airports: AirportTable): void {
  const { column, by } = match.found.get('distance') ?? {};
  if (!column || by === 'flag' || unitOnMap(match, column, airports)) return;
  if (!unitOnMap(match, column, airports, amountsOf(count, match.table))) return;
  match.warnings.push(`Column ${column.label} was not used, because it adds up the distances of each row's flights.`);
  dismiss(match, 'distance');
}

/** `counts` says how many flights each row's distance is of. */
function unitOnMap(match: Match, distance: Column, airports: AirportTable, counts: number[] = []): Unit | undefined {
  const sizes = sizesOnMap(match, distance, airports, counts);
  const fits = (unit: Unit): boolean => mostly(sizes, (size) => Math.abs(size / unit.size - 1) < TOLERANCE, 0.8);
  return [UNITS.miles, UNITS.km, UNITS.nm, UNITS.metres].find(fits);
}

/** For each route, the metres of its straight line that one of the column's units stands for. */
function sizesOnMap(match: Match, distance: Column, airports: AirportTable, counts: number[] = []): number[] {
  const [origins = [], destinations = []] = ENDS.map((end) => {
    const column = columnOfEnd(match, end)?.column;
    const codes = column ? cellsOf(column, match.table) : [];
    return codes.map((code) => airports.describe(airports.codeOf(idIn(code)) ?? code.toUpperCase()));
  });
  const sizes = new Map<string, number>();
  for (const [row, amount] of amountsOf(distance, match.table).entries()) {
    const [from, to] = [origins[row], destinations[row]];
    const size = (metresBetween(from, to) ?? NaN) / (amount / (counts[row] ?? 1));
    if (Number.isFinite(size)) sizes.set([from?.code, to?.code].join(), size);
  }
  return [...sizes.values()];
}
