// Clean times are those of the place's own clocks. This converts the times that a file gives in another zone.
import { InputError } from '../../model/errors.ts';
import { MINUTE_MS } from '../../model/calendar/day.ts';
import { instantAt, offsetAt } from '../../model/calendar/zones.ts';
import { cellIn, type Column, derivedColumn, isConstant } from './column.ts';
import { freeColumns, type Match } from './match.ts';
import { meaningOf } from './meaning.ts';
import { type Moment, momentReader, offsetIn, rowDayReader } from './moments.ts';
import { mostly } from './value-tests.ts';

const SAYS_UTC = /(?<![a-z])(utc|gmt|zulu)(?![a-z])|(utc|gmt)$/i;
const NAMES_OFFSETS = /offset|^(tz|timezone|utc|gmt)$|(tz|timezone|utcdiff|gmtdiff)$/;
const OFFSET = /^(UTC|GMT)? ?[+\-−]?\d{1,5}([:.,]\d\d?)?$/;
const AS_THEY_STAND = 'If they are local times already, add --times-in local';

/** Where the times of one end of a row happen. */
export interface Whereabouts {
  /** The fields that hold such times. The first that the table has may date the row. */
  times: string[];
  /** The field with their date, where they lack it. */
  date: string;
  /** Whether that date is the place's own even beside times in UTC, as a flight's is. */
  isDateLocal: boolean;
  /** The zone of a row's place, or else the words that name the place. Undefined for a row that has no place. */
  zoneOf: (cells: string[]) => { zone: string } | { unknown: string } | undefined;
}

/** A row's time in some field, as an instant. */
export type Instants = Map<string, (cells: string[]) => number | undefined>;

/** Whether a name says UTC, and has no other word that is not understood. */
export const provesByUtc = ({ name }: Column): boolean =>
  SAYS_UTC.test(name) && !meaningOf(name.replace(SAYS_UTC, '')).hasUnknown;

/** Gives each field whose times are instants a column of local times in their place. */
export function localiseTimes(match: Match, ends: Whereabouts[]): Instants {
  const { found, options } = match;
  const instants: Instants = new Map();
  if (options.timesIn === 'local') return instants;
  // The dates of all ends are read as the file has them, though the first end may convert them.
  const written = { ...match, found: new Map(found) };
  for (const end of ends) {
    const names = end.times.filter((name) => found.has(name));
    for (const name of [...names, end.date]) {
      const chosen = found.get(name);
      if (!chosen || instants.has(name) || chosen.column !== written.found.get(name)?.column) continue;
      const { column } = chosen;
      if (!holdsInstants(written, column, name === end.date)) continue;
      const { local, instantOf } = converted(written, column, end);
      const date = written.found.get(end.date)?.column;
      const isDateInZone = !end.isDateLocal || options.timesIn !== undefined || SAYS_UTC.test(date?.name ?? '');
      const datesRow = name === names[0] && (date === column || (isDateInZone && !column.dates()));
      found.set(name, { ...chosen, column: local });
      if (datesRow) {
        const dating = date && date !== column ? withFallback(written, local, date) : local;
        found.set(end.date, { by: found.get(end.date)?.by ?? 'derived', column: dating });
      }
      instants.set(name, instantOf);
    }
  }
  const labels = [...new Set([...instants.keys()].map((name) => found.get(name)?.column.label))];
  if (labels.length > 0)
    match.guesses.push(`The times in ${labels.join(', ')} were converted to each place's own. ${AS_THEY_STAND}.`);
  return instants;
}

/** A row that has no time keeps the date that the file gives it. */
function withFallback({ table }: Match, local: Column, date: Column): Column {
  return derivedColumn(
    date,
    table,
    (cells) => /^\d{4}-\d\d-\d\d/.exec(cellIn(local, cells))?.[0] ?? cellIn(date, cells),
  );
}

/** Programs stamp a bare date with midnight, or with the hour that midnight is in UTC. Such a date stays as it is. */
function holdsInstants(match: Match, column: Column, mayBeDates: boolean): boolean {
  if (isConstant(column) || column.values().length === 0) return false;
  const isMarked = column.values().some((text) => offsetIn(column, text) !== undefined);
  const isInZone = isMarked || match.options.timesIn !== undefined || SAYS_UTC.test(column.name);
  const offsets = isInZone ? undefined : freeColumns(match).find(holdsOffsets);
  if (!isInZone && !offsets) return false;
  const momentOf = momentReader(match, column);
  const times = new Set(match.table.sample.flatMap((cells) => momentOf(cells)?.sinceMidnight ?? []));
  const areDates = (time: number): boolean =>
    mayBeDates && times.size <= 2 ? time % (60 * MINUTE_MS) === 0 : time === 0;
  if ([...times].every(areDates)) return false;
  if (!offsets) return true;
  throw new InputError(
    match.table.name,
    `${offsets.label} holds offsets from UTC, and nothing says whether the times in ${column.label} are local or in UTC`,
    `If they are in UTC, add --times-in UTC. ${AS_THEY_STAND}`,
  );
}

function holdsOffsets({ plain, values }: Column): boolean {
  return (
    NAMES_OFFSETS.test(plain) && /tz|zone|utc|gmt|time/.test(plain) && mostly(values(), (text) => OFFSET.test(text))
  );
}

function converted(
  match: Match,
  column: Column,
  { date, times, zoneOf }: Whereabouts,
): { local: Column; instantOf: (cells: string[]) => number | undefined } {
  const { table, options } = match;
  const [momentOf, dayOf] = [momentReader(match, column), rowDayReader(match, [date, ...times, 'date'])];
  const writtenIn = options.timesIn ?? (SAYS_UTC.test(column.name) ? 'UTC' : undefined);
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError(
      table.name,
      `the times in ${column.label} are not local, and ${cause}`,
      `${remedy}. ${AS_THEY_STAND}`,
    );
  };
  const wallOf = (moment: Moment | undefined, cells: string[]): number =>
    (moment?.day ?? dayOf(cells) ?? NaN) + (moment?.sinceMidnight ?? NaN);
  const instantIn = (moment: Moment | undefined, wall: number): number | undefined => {
    if (Number.isNaN(wall)) return undefined;
    return moment?.offset === undefined
      ? writtenIn === undefined
        ? undefined
        : instantAt(writtenIn, wall)
      : wall - moment.offset;
  };
  if (table.sample.every((cells) => Number.isNaN(wallOf(momentOf(cells), cells))))
    refuse('no column gives their day', 'Name that column with --column date=HEADER');

  let last: [cells: string[] | undefined, text: string] = [undefined, ''];
  const localText = (cells: string[]): string => {
    const [moment, place] = [momentOf(cells), zoneOf(cells)];
    const wall = wallOf(moment, cells);
    if (Number.isNaN(wall)) return cellIn(column, cells);
    const instant = instantIn(moment, wall);
    const zone = place && 'zone' in place ? place.zone : options.placeZone;
    if (instant !== undefined && zone !== undefined) return stampOf(instant + offsetAt(zone, instant));
    // A time with an offset of its own was written by the place's clock.
    if (instant === undefined || moment?.offset || !place || 'zone' in place) return stampOf(wall);
    return refuse(
      `the time zone of ${place.unknown} is not known`,
      'Name it with a flag such as --place-zone America/Toronto',
    );
  };
  return {
    local: derivedColumn(column, table, (cells) => (last[0] === cells ? last : (last = [cells, localText(cells)]))[1]),
    instantOf: (cells) => {
      const moment = momentOf(cells);
      return instantIn(moment, wallOf(moment, cells));
    },
  };
}

const stampOf = (wall: number): string => new Date(wall).toISOString().replace('T', ' ').slice(0, -1);
