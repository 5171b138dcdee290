import { dateOf, DAY, formatTime, MINUTE_MS } from '../../model/calendar/day.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { instantAt, offsetAt } from '../../model/calendar/zones.ts';
import { UsageError } from '../../model/errors.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Place } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { at } from '../../util/at.ts';
import { counted, listSome } from '../../util/words.ts';
import { findPlace } from '../running/find-place.ts';
import { requireColumns } from '../running/requirements.ts';
import { startOf } from './entries.ts';
import { earliestJourney } from './timetable/earliest-journey.ts';
import { readTimetable, type TimedFlight } from './timetable/timetable.ts';

/** The search covers the flights of the date and of this many days after it. */
const DAYS_AHEAD = 2;

export const compute: Compute<FlightData> = async (data, parameters) => {
  requireColumns(data, 'itinerary', ['date', 'scheduledDeparture', 'scheduledArrival']);
  const start = startOf(parameters);
  if (!data.months.includes(dateOf(start).slice(0, 7))) {
    throw new UsageError(
      `--date ${dateOf(start)} is outside the period, ${describeMonths(data.months)}. Choose a day in it.`,
    );
  }
  const { places } = await data.network();
  const source = findPlace(data, places, String(parameters.from));
  const target = findPlace(data, places, String(parameters.to));
  if (source === target) throw new UsageError('--from and --to are the same airport. Name two.');

  const known = places.map(zoneOf);
  const zoned = places.map((place, node) => ({
    ...place,
    timeZone: known[node] ?? known[source] ?? known[target] ?? 'UTC',
  }));
  const localTime = (node: number, utc: number): string =>
    formatTime(utc + offsetAt(at(zoned, node).timeZone, utc * MINUTE_MS) / MINUTE_MS);
  // The day before is read too: its flights can leave at 24:00 or later, or from across the date line.
  const last = dateOf(start + DAYS_AHEAD * DAY);
  const timetable = await readTimetable(await data.scans(), zoned, [dateOf(start - DAY), last]);
  const connection = Number(parameters.connection);
  const after = instantAt(at(zoned, source).timeZone, start * MINUTE_MS) / MINUTE_MS;
  const journey = earliestJourney(timetable, { source, target, after, connection });
  if (!journey) {
    const between = `from ${at(places, source).code} to ${at(places, target).code}`;
    const note = `No itinerary leads ${between} on the period's flights from ${formatTime(start)} to the end of ${last}.`;
    return { rows: [], notes: [note] };
  }

  const rows = journey.map((leg, index) => {
    const { date = null, carrier = null, flightNumber = null, departureDelay = null, arrivalDelay = null } = leg.flight;
    return {
      leg: index + 1,
      date,
      carrier,
      flightNumber,
      origin: at(places, leg.source).code,
      destination: at(places, leg.target).code,
      departs: localTime(leg.source, leg.departs),
      arrives: localTime(leg.target, leg.arrives),
      departureDelay,
      arrivalDelay,
      ...outcomeOf(leg, journey[index - 1], connection),
    };
  });
  const minutes = at(journey, journey.length - 1).arrives - at(journey, 0).departs;
  const notes = [
    `Times are local. The journey takes ${Math.floor(minutes / 60)} h ${minutes % 60} min. ${verdictOn(rows)}`,
  ];
  const stops = [source, ...journey.map((leg) => leg.target)].map((node) => at(places, node));
  const guessed = stops.filter(({ timeZone }) => timeZone === null).map(({ code }) => code);
  if (guessed.length > 0) notes.push(`The time zone is a guess for ${listSome(guessed)}.`);
  return { rows, notes };
};

/** Without a time zone, the longitude gives a guess. The names of such zones have the opposite sign. */
function zoneOf({ timeZone, longitude }: Place): string | null {
  if (timeZone !== null || longitude === null) return timeZone;
  return `Etc/GMT${longitude < 0 ? '+' : '-'}${Math.abs(Math.round(longitude / 15))}`;
}

function verdictOn(legs: readonly { leg: number; held: boolean | null; outcome: string }[]): string {
  const broken = legs.find(({ held }) => held === false);
  if (broken) return `On the day it broke at leg ${broken.leg}: ${broken.outcome}.`;
  return legs.every(({ held }) => held) ? 'On the day it held.' : 'The files do not tell whether it held on the day.';
}

/** Whether a leg could be flown on the day, given the one before it. `held` is null where the file cannot tell. */
function outcomeOf(
  leg: TimedFlight,
  before: TimedFlight | undefined,
  connection: number,
): { held: boolean | null; outcome: string } {
  const { cancelled, diverted, departureDelay, arrivalDelay } = leg.flight;
  if (cancelled) return { held: false, outcome: 'cancelled' };
  if (diverted) return { held: false, outcome: 'diverted' };
  if (!before) {
    const reported = [cancelled, departureDelay, arrivalDelay].some((value) => value !== null);
    return reported ? { held: true, outcome: 'flown' } : { held: null, outcome: 'not reported' };
  }
  const landedLate = before.flight.arrivalDelay;
  if (before.flight.cancelled || (before.flight.diverted && landedLate === null)) {
    return { held: false, outcome: 'the leg before did not arrive' };
  }
  if (typeof landedLate !== 'number' || typeof departureDelay !== 'number')
    return { held: null, outcome: 'not reported' };
  const gap = leg.departs + departureDelay - (before.arrives + landedLate);
  if (gap < 0) return { held: false, outcome: `left ${counted(-gap, 'minute')} before the leg before arrived` };
  return { held: gap >= connection, outcome: `${gap < connection ? 'only ' : ''}${counted(gap, 'minute')} to connect` };
}
