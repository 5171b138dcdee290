// Brings a flight's times of day and its delays into the clean columns' form: local HHMM labels, and signed minutes.
import { unitInDoubt } from '../columns/advice.ts';
import { cellIn, type Column, derivedColumn } from '../columns/column.ts';
import { columnFlag } from '../columns/flags.ts';
import { amountsOf, holdsSpans } from '../columns/inputs.ts';
import { localiseTimes, type Whereabouts } from '../columns/local-times.ts';
import { type End, type FieldColumn, isOpen, type Match } from '../columns/match.ts';
import { type Moment, momentReader } from '../columns/moments.ts';
import { type Unit, UNITS } from '../columns/units.ts';
import { haveClocks, median, mostly, numberIn } from '../columns/value-tests.ts';
import { quoted } from '../refusals.ts';
import { hasColumn } from '../tables/columns.ts';
import { MINUTE_MS } from '../../model/calendar/day.ts';
import { DAY_MS } from '../../model/calendar/zones.ts';
import type { AirportTable } from './airport-table.ts';
import { bareCode, idIn } from './airport-values.ts';
import { columnOfEnd } from './ends.ts';

const SIDES = [
  { side: 'departure', end: 'origin', scheduled: 'scheduledDeparture', actual: 'actualDeparture' },
  { side: 'arrival', end: 'destination', scheduled: 'scheduledArrival', actual: 'actualArrival' },
] as const;

const numbersIn = (column: Column, { table }: Match): number[] => amountsOf(column, table).filter(Number.isFinite);

/** Leaves each time of day as a label of its airport's own clock. */
export function settleClocks(match: Match, airports: AirportTable): void {
  const { found, table, guesses } = match;
  for (const name of SIDES.flatMap(({ scheduled, actual }) => [scheduled, actual])) {
    const chosen = found.get(name);
    if (!chosen || chosen.column.dates() || haveClocks(chosen.column.values())) continue;
    const { column } = chosen;
    const unit = chosen.unit ?? (chosen.by === 'flag' ? undefined : unitOfClock(match, name, column));
    if (!unit) continue;
    const asLabel = (text: string): string => {
      const minutes = Math.floor((numberIn(text) * unit.size) / 60 + 0.5);
      return minutes >= 0 ? String(100 * Math.floor(minutes / 60) + (minutes % 60)) : text;
    };
    found.set(name, { by: chosen.by, column: derivedColumn(column, table, (cells) => asLabel(cellIn(column, cells))) });
    guesses.push(`Column ${column.label} was read as ${unit.name} since midnight.`);
  }
  localiseTimes(
    match,
    SIDES.map(({ end, scheduled, actual }) => ({
      times: [scheduled, actual],
      date: end === 'origin' ? 'date' : 'endDate',
      isDateLocal: true,
      zoneOf: airportZones(match, end, airports),
    })),
  );
}

/** Of all minutes since midnight, four in ten look like no HHMM label. Damage spoils far fewer. */
const SHARE_OF_NO_LABELS = 0.12;
const FEWEST_HOURS = 3;

/** Undefined if the numbers are HHMM labels. */
function unitOfClock(match: Match, name: string, column: Column): Unit | undefined {
  const numbers = numbersIn(column, match);
  const [most, fractions] = [Math.max(...numbers), numbers.map((number) => number % 1).filter(Boolean)];
  if (most > 30) {
    const noLabels = numbers.filter((number) => number % 100 >= 60).length;
    return most <= 1440 && noLabels > Math.max(1, SHARE_OF_NO_LABELS * numbers.length) ? UNITS.minutes : undefined;
  }
  if (fractions.length > 0 && most <= 1) return UNITS.days;
  if (fractions.some((fraction) => fraction > 0.595)) return UNITS.hours;
  if (fractions.length === 0 && new Set(numbers).size < FEWEST_HOURS) return undefined;
  throw unitInDoubt(
    match,
    name,
    column,
    'are too small for times such as 1430. They may be hours, or 14.30 may mean 14:30',
    [UNITS.hours],
  );
}

function airportZones(match: Match, end: End, airports: AirportTable): Whereabouts['zoneOf'] {
  const column = columnOfEnd(match, end)?.column;
  return (cells) => {
    const code = column ? bareCode(cellIn(column, cells)) : '';
    if (code === '') return undefined;
    const { timeZone: zone } = airports.describe(/^\d/.test(code) ? (airports.codeOf(idIn(code)) ?? code) : code);
    return zone ? { zone } : { unknown: `the airport ${quoted(code)}` };
  };
}

/** BTS's names for a delay in which an early flight counts as 0. Others use them for signed delays too. */
const NAMES_OF_MINUTES_LATE = ['DEP_DELAY_NEW', 'DEP_DELAY_MINUTES', 'ARR_DELAY_NEW', 'ARR_DELAY_MINUTES'];
/** About half of all flights are early. So many without one, and with a heap at 0, cannot be chance. */
const FEWEST_UNSIGNED = 30;

/** Leaves each side with its signed delay if the file has it or its times give it, and otherwise with the minutes late. */
export function settleDelays(match: Match): void {
  const { found, guesses } = match;
  for (const name of ['departureDelay', 'arrivalDelay', 'scheduledElapsed', 'elapsed', 'airTime'])
    checkMinutes(match, name);
  for (const { side, scheduled, actual } of SIDES) {
    const [signed, unsigned] = [`${side}Delay`, `${side}MinutesLate`];
    const chosen = found.get(signed);
    if (chosen && isUnsigned(chosen, match)) {
      found.delete(signed);
      if (isOpen(match, unsigned)) found.set(unsigned, chosen);
      guesses.push(
        `Column ${chosen.column.label} gives an early flight 0, so it is no signed delay and was read as ${unsigned}. ` +
          `If it is signed, add ${columnFlag(signed, chosen.column.argument)}.`,
      );
    }
    const [planned, real] = [scheduled, actual].map((name) => found.get(name)?.column);
    // Clocks alone cannot tell a day's delay from none, so the file's own minutes late are not given up for them.
    if (!planned || !real || !isOpen(match, signed) || found.has(unsigned)) continue;
    found.set(signed, { column: delayBetween(match, planned, real), by: 'derived' });
    const limit = planned.dates() && real.dates() ? '' : ` It is taken to be under ${24 - MOST_HOURS_EARLY} hours.`;
    guesses.push(`The ${side} delay was worked out as ${real.label} minus ${planned.label}.${limit}`);
  }
}

function isUnsigned({ column, by }: FieldColumn, match: Match): boolean {
  const numbers = numbersIn(column, match);
  if (by === 'flag' || by === 'set' || numbers.some((number) => number < 0)) return false;
  const zeros = numbers.filter((number) => number === 0).length;
  const isHeaped = numbers.length >= FEWEST_UNSIGNED && zeros > numbers.length / 4 && zeros < numbers.length;
  return isHeaped || hasColumn([column.name], NAMES_OF_MINUTES_LATE);
}

/** No flight leaves or arrives earlier than this. A clock that seems to is past midnight. */
const MOST_HOURS_EARLY = 3;

function delayBetween(match: Match, planned: Column, real: Column): Column {
  const [plannedIn, realIn] = [momentReader(match, planned), momentReader(match, real)];
  const minuteOf = ({ sinceMidnight }: Moment): number => sinceMidnight - (sinceMidnight % MINUTE_MS);
  return derivedColumn(real, match.table, (cells) => {
    const [from, to] = [plannedIn(cells), realIn(cells)];
    if (!from || !to) return '';
    const [clocks, early] = [minuteOf(to) - minuteOf(from), MOST_HOURS_EARLY * 60 * MINUTE_MS];
    const zones = (from.offset ?? to.offset ?? 0) - (to.offset ?? from.offset ?? 0);
    const dated = from.day === undefined || to.day === undefined ? NaN : to.day - from.day + clocks + zones;
    // Some files put the scheduled day before both times, even where the flight left after midnight.
    return String((dated >= -DAY_MS / 2 ? dated : ((clocks + early + 2 * DAY_MS) % DAY_MS) - early) / MINUTE_MS);
  });
}

const FEWEST_SPANS = 5;

/** A known name is no proof of the usual unit. */
function checkMinutes(match: Match, name: string): void {
  const { column, by, unit } = match.found.get(name) ?? {};
  if (!column || unit || by === 'set' || holdsSpans(column)) return;
  const sizes = numbersIn(column, match)
    .map(Math.abs)
    .filter((size) => size > 0 && size % 1000 !== 999);
  if (new Set(sizes).size < FEWEST_SPANS) return;
  const doubt = (sign: string, other: Unit): Error => unitInDoubt(match, name, column, sign, [other, UNITS.minutes]);
  if (sizes.every((size) => size % 60 === 0)) throw doubt('are all multiples of 60', UNITS.seconds);
  if (median(sizes) > (name.endsWith('Delay') ? 300 : 1200)) throw doubt('are too large for minutes', UNITS.seconds);
  if (median(sizes) < (name.endsWith('Delay') ? 1 : 15) && mostly(sizes, (size) => size % 1 > 0, 0.5))
    throw doubt('are too small for minutes', UNITS.hours);
}
