// What the times at which trips start and end show about their other columns, and about each other.
import { InputError } from '../../model/errors.ts';
import timeZoneAt from '@photostructure/tz-lookup';
import { sumOf } from '../../util/arithmetic.ts';
import { dismissForUnit, flagsFor, unitInDoubt } from '../columns/advice.ts';
import { baseOf, cellIn, type Column, derivedColumn } from '../columns/column.ts';
import { amountsOf, cellsOf, respeltValues, spanUnit } from '../columns/inputs.ts';
import { type Instants, localiseTimes, type Whereabouts } from '../columns/local-times.ts';
import { dismiss, ENDS, type Match } from '../columns/match.ts';
import { type Unit, UNITS } from '../columns/units.ts';
import { median, mostly } from '../columns/value-tests.ts';
import { positionIn } from '../reference/position.ts';
import { parseClock, secondsOfDay } from '../values/spellings.ts';
import { DAY_SECONDS } from './times.ts';

/** Clocks that were saved again may lack their seconds. */
const MOST_ERROR_SECONDS = 120;
const FEWEST_TRIPS = 5;
const ROUNDED_SECONDS = 15 * 60;
const DURATION_UNITS: Unit[] = [UNITS.seconds, UNITS.minutes, UNITS.milliseconds, UNITS.hours];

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

/** Converts starts and ends that are instants to their stations' own time. `zone` is that of most stations, if it is known. */
export function localiseTrips(match: Match): { zone: string | undefined; instants: Instants } {
  const { found, table, options } = match;
  const [startZone, endZone] = ENDS.map((end) => (cells: string[]): string | undefined => {
    const [latitude, longitude] = ['Latitude', 'Longitude']
      .map((axis) => found.get(end + axis)?.column)
      .map((column) => column && cellIn(column, cells));
    const { position } = positionIn({ latitude, longitude });
    return position ? timeZoneAt(position.latitude, position.longitude) : undefined;
  });
  const zones = table.sample.flatMap((cells) => startZone?.(cells) ?? endZone?.(cells) ?? []).sort();
  const usual = zones[zones.length >> 1];
  // A bike's own position can be far off, or just across a border. Only a file of several systems needs each row's zone.
  const isOneSystem = mostly(zones, (each) => each === usual);
  const whereabouts = (time: string, date: string, zoneIn: typeof startZone): Whereabouts => ({
    ...{ times: [time], date, isDateLocal: false },
    zoneOf: (cells) => {
      const zone = (isOneSystem ? undefined : zoneIn?.(cells)) ?? usual;
      return zone === undefined ? { unknown: 'its stations' } : { zone };
    },
  });
  const instants = localiseTimes(match, [
    whereabouts('start', 'date', startZone),
    whereabouts('end', 'endDate', endZone),
  ]);
  return { zone: isOneSystem ? usual : options.placeZone, instants };
}

/** Two instants give a trip's length whatever the clocks did meanwhile. */
export function takeLengthOfInstants(match: Match, instants: Instants): void {
  const [startOf, endOf, end] = [instants.get('start'), instants.get('end'), match.found.get('end')?.column];
  if (!startOf || !endOf || !end || match.found.has('seconds')) return;
  const hasEndDate = baseOf(end).dates() !== undefined || match.found.get('endDate')?.column !== end;
  const column = derivedColumn(end, match.table, (cells) => {
    const seconds = Math.round(((endOf(cells) ?? NaN) - (startOf(cells) ?? NaN)) / 1000);
    return Number.isNaN(seconds) ? '' : String(seconds < 0 && !hasEndDate ? seconds + DAY_SECONDS : seconds);
  });
  match.found.set('seconds', { column, by: 'derived' });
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
  const units = stated ? [stated] : DURATION_UNITS;
  if (areRounded(match)) {
    chosen.unit ??= unitOfRounded(match, column, lengths);
    return;
  }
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

/** Some systems round their times to the hour or its quarter, so that no rider can be traced. One trip's clocks then say little. */
function areRounded({ found }: Match): boolean {
  const clocks = ['start', 'end'].map((name) => {
    const column = found.get(name)?.column;
    return column ? respeltValues(column).map(secondsOfDay) : [];
  });
  return clocks.every(
    (seconds) => seconds.length >= FEWEST_TRIPS && seconds.every((each) => each % ROUNDED_SECONDS === 0),
  );
}

/** Rounding evens out over many trips, so the right unit gives about the clocks' own mean. */
function unitOfRounded(match: Match, duration: Column, lengths: number[]): Unit {
  const amounts = amountsOf(duration, match.table);
  const rows = [...lengths.keys()].filter((row) => !Number.isNaN((lengths[row] ?? NaN) + (amounts[row] ?? NaN)));
  const clocks = sumOf(rows, (row) => ((lengths[row] ?? 0) + DAY_SECONDS) % DAY_SECONDS);
  const size = clocks / sumOf(rows, (row) => amounts[row] ?? 0);
  const unit = DURATION_UNITS.find((each) => size > each.size / 5 && size < 5 * each.size);
  if (!unit)
    throw unitInDoubt(
      match,
      'seconds',
      duration,
      'cannot be checked against times that are rounded',
      DURATION_UNITS.slice(0, 2),
    );
  match.guesses.push(`Column ${duration.label} is in ${unit.name}, as the start and end times show.`);
  return unit;
}

/** By how many seconds a duration usually misses the clocks, in each unit. NaN if no row has all three. */
function usualErrors({ table }: Match, duration: Column, units: Unit[], lengths: number[]): number[] {
  const amounts = amountsOf(duration, table);
  return units.map(({ size }) => {
    // Clocks cannot tell whole days from none.
    if (units.length > 1 && median(amounts) * size >= DAY_SECONDS) return Infinity;
    const errors = lengths.map((length, row) => Math.abs(length - (amounts[row] ?? NaN) * size) % DAY_SECONDS);
    return median(errors.map((error) => Math.min(error, DAY_SECONDS - error)));
  });
}
