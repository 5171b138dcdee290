// What the times at which trips start and end show about their other columns, and about each other.
import { InputError } from '../../model/errors.ts';
import { dismissForUnit, flagsFor } from '../columns/advice.ts';
import type { Column } from '../columns/column.ts';
import { amountsOf, cellsOf, spanUnit } from '../columns/inputs.ts';
import { dismiss, type Match } from '../columns/match.ts';
import { UNITS, type Unit } from '../columns/units.ts';
import { median, mostly } from '../columns/value-tests.ts';
import { parseClock } from '../values/spellings.ts';
import { DAY_SECONDS } from './times.ts';

/** Clocks that were saved again may lack their seconds. */
const MOST_ERROR_SECONDS = 120;
const FEWEST_TRIPS = 5;

/** For each of the first rows, the seconds by which the end's time of day is after the start's. Empty without both. */
function clockLengths({ found, table }: Match): number[] {
  const [starts = [], ends = []] = ['start', 'end'].map((name) => {
    const column = found.get(name)?.column;
    const respell = column?.dates()?.respell ?? String;
    const clocks = (column ? cellsOf(column, table) : []).map((text) => parseClock(respell(text)) ?? NaN);
    return clocks.map((clock) => 3600 * Math.floor(clock / 100) + 60 * (clock % 100));
  });
  return ends.slice(0, starts.length).map((end, row) => end - (starts[row] ?? NaN));
}

/** Refuses a guess at the start and the end under which trips end before they begin. */
export function checkOrder(match: Match): void {
  const [start, end] = [match.found.get('start'), match.found.get('end')];
  if (!start || !end || ![start.by, end.by].includes('meaning')) return;
  const lengths = clockLengths(match).filter(Boolean);
  if (lengths.length < FEWEST_TRIPS || !mostly(lengths, (length) => length < 0)) return;
  throw new InputError(
    match.table.name,
    `its trips would end (${end.column.label}) before they start (${start.column.label})`,
    `If it is the other way round, add ${flagsFor('start', [end.column])} ${flagsFor('end', [start.column])}`,
  );
}

/**
 * Gives the duration its unit, or gives the column up. A bare `Duration` is seconds in one city and minutes in the next,
 * and people turn a `tripduration` into minutes and keep its name, so the two clocks decide where there are any.
 */
export function settleDuration(match: Match): void {
  const chosen = match.found.get('seconds');
  if (!chosen) return;
  const { column, by } = chosen;
  chosen.unit = spanUnit(column) ?? chosen.unit;
  if (by === 'set' || (by === 'flag' && chosen.unit)) return;
  const lengths = clockLengths(match);
  if (lengths.length > 0 && column.values().length === 0) {
    dismiss(match, 'seconds');
    return;
  }

  const stated = chosen.unit ?? (by === 'name' ? UNITS.seconds : undefined);
  const units = stated ? [stated] : [UNITS.seconds, UNITS.minutes, UNITS.milliseconds, UNITS.hours];
  const errors = usualErrors(match, column, units, lengths);
  const least = Math.min(...errors);
  const shown = least <= MOST_ERROR_SECONDS ? units[errors.indexOf(least)] : undefined;
  if (shown && !stated)
    match.guesses.push(`Column ${column.label} is in ${shown.name}, as the start and end times show.`);
  if (shown ?? (by === 'flag' || (stated && Number.isNaN(least)))) chosen.unit = shown ?? stated;
  else if (lengths.length === 0) dismissForUnit(match, 'seconds', column, [UNITS.seconds, UNITS.minutes]);
  else {
    match.guesses.push(
      `Column ${column.label} does not fit the start and end times, so lengths were taken from those.`,
    );
    dismiss(match, 'seconds');
  }
}

/** By how many seconds a duration usually misses the clocks, in each unit. NaN if no row has all three. */
function usualErrors({ table }: Match, duration: Column, units: Unit[], lengths: number[]): number[] {
  const amounts = amountsOf(duration, table);
  return units.map(({ size }) => {
    const errors = lengths.map((length, row) => Math.abs(length - (amounts[row] ?? NaN) * size) % DAY_SECONDS);
    return median(errors.map((error) => Math.min(error, DAY_SECONDS - error)));
  });
}
