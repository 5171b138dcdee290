// The one rule by which a flight's date and clock times become two moments. `sql`, `itinerary` and the graph all go by it.
// It is SQL with no join, so a statement that names neither moment pays nothing. All times in it are minutes since 1970.
import { sqlText } from '../../util/sql.ts';
import { DAY, midnightOf, MINUTE_MS } from '../calendar/day.ts';
import { addMonths } from '../calendar/month.ts';
import type { Period } from '../calendar/period.ts';
import { changesBetween, offsetAt } from '../calendar/zones.ts';
import type { ZonedTimes } from '../kind-description.ts';
import type { Place } from '../network/network.ts';

export const ZONED_TIMES: ZonedTimes = {
  columns: {
    departsAt: {
      meaning: "The moment of the scheduled departure; null if the origin's time zone is unknown",
      needs: ['date', 'scheduledDeparture'],
    },
    arrivesAt: {
      meaning: "The moment of the scheduled arrival; null if either airport's time zone is unknown",
      needs: ['date', 'scheduledDeparture', 'scheduledArrival'],
    },
  },
  addTo: withTimes,
};

// A **clock** is a place's offset from UTC before and after the change of its clocks that is nearest to the flight's date.
const [FROM, TO] = ['" from"', '" to"'];

const offset = (clock: string, moment: string): string =>
  `if(${moment} < ${clock}.moment, ${clock}.earlier, ${clock}.later)`;

/** A clock shows some times twice. A time that it skips is read by the clock before the change, or as `last` by that after it. */
const showing = (clock: string, wall: string, which: 'first' | 'last'): string =>
  `(${wall} - ${offset(clock, `${wall} - ${which === 'first' ? 'greatest' : 'least'}(${clock}.earlier, ${clock}.later)`)})`;

const minutesOf = (label: string): string => `(${label} // 100 * 60 + ${label} % 100)`;

/** The first moment from `start` on at which a clock with this offset shows the scheduled arrival. */
const nextArrival = (start: string, ahead: string): string =>
  `(${start} + ((${minutesOf('scheduledArrival')} - (${start}) - ${ahead}) % ${DAY} + ${DAY}) % ${DAY})`;

function fitsElapsed(departure: string): string {
  const arrival = `${departure} + scheduledElapsed`;
  return `${nextArrival(arrival, offset(TO, arrival))} = ${arrival}`;
}

function withTimes(rows: string, places: readonly Place[], period: Period): string {
  const { numberOf, clockOf } = clocksOf(places, period);
  const leaves = `(date - DATE '1970-01-01')::BIGINT * ${DAY} + ${minutesOf('scheduledDeparture')}`;
  // Each step can use the columns of those before it.
  const steps: Record<string, string>[] = [
    { ' origin': numberOf('origin'), ' destination': numberOf('destination') },
    { ' from': clockOf('" origin"'), ' to': clockOf('" destination"'), ' leaves': leaves },
    { ' first': showing(FROM, '" leaves"', 'first'), ' last': showing(FROM, '" leaves"', 'last') },
    // Only the scheduled length of the flight can tell which of two equal clock times is meant.
    { ' departs': `if(NOT ${fitsElapsed('" first"')} AND ${fitsElapsed('" last"')}, " last", " first")` },
    // A file gives no date of arrival. No flight takes a day, so it lands when the destination's clock next shows that time.
    { ' early': nextArrival('" departs"', `${TO}.earlier`) },
    {
      ' arrives': `CASE
        WHEN scheduledElapsed BETWEEN 0 AND ${DAY} AND ${fitsElapsed('" departs"')} THEN " departs" + scheduledElapsed
        WHEN " departs" < ${TO}.moment AND " early" < ${TO}.moment + greatest(${TO}.later - ${TO}.earlier, 0) THEN " early"
        WHEN " departs" IS NOT NULL THEN ${nextArrival(`greatest(" departs", ${TO}.moment)`, `${TO}.later`)} END`,
    },
  ];
  const stepped = steps.reduce(
    (inner, step) =>
      `(SELECT *, ${Object.entries(step)
        .map(([name, sql]) => `${sql} AS "${name}"`)
        .join(', ')} FROM ${inner})`,
    rows,
  );
  return `(SELECT * EXCLUDE (${steps
    .flatMap(Object.keys)
    .map((name) => `"${name}"`)
    .join(', ')}),
    {utc: " departs", ahead: ${offset(FROM, '" departs"')}} AS " departsAt",
    {utc: " arrives", ahead: ${offset(TO, '" arrives"')}} AS " arrivesAt"
    FROM ${stepped})`;
}

/** SQL that leads from a place's code to a number, and from that to its clock. An enum finds a code by its hash, where a list would be searched. */
function clocksOf(
  places: readonly Place[],
  period: Period,
): Record<'numberOf' | 'clockOf', (column: string) => string> {
  const ofZones = new Map<string, string>();
  const codesByClock = new Map<string, string[]>();
  for (const { code, timeZone } of places) {
    if (timeZone === null) continue;
    const clock = ofZones.get(timeZone) ?? clockOfZone(timeZone, period);
    ofZones.set(timeZone, clock);
    codesByClock.set(clock, [...(codesByClock.get(clock) ?? []), code]);
  }
  const codes = ['', ...[...codesByClock.values()].flat()].map(sqlText).join(', ');
  const numbers = [-1, ...[...codesByClock.values()].flatMap((own, number) => own.map(() => number))];
  const cases = [...codesByClock.keys()].map((clock, number) => `WHEN ${number} THEN ${clock}`).join(' ');
  return {
    numberOf: (column) => `[${numbers.join()}][enum_code(TRY_CAST(${column} AS ENUM(${codes})))::INTEGER + 1]`,
    clockOf: (column) =>
      `CASE ${column} ${cases} WHEN -1 THEN NULL::STRUCT(earlier INTEGER, moment INTEGER, later INTEGER) END`,
  };
}

function clockOfZone(zone: string, { first, last }: Period): string {
  const [start, end] = [midnightOf(`${first}-01`) - 2 * DAY, midnightOf(`${addMonths(last, 1)}-01`) + 3 * DAY];
  const changes = changesBetween(zone, start * MINUTE_MS, end * MINUTE_MS);
  const steady = offsetAt(zone, start * MINUTE_MS);
  const clocks = (changes.length > 0 ? changes : [{ instant: 0, before: steady, after: steady }]).map(
    ({ instant, before, after }, index) => {
      const clock = `{earlier: ${before / MINUTE_MS}, moment: ${instant / MINUTE_MS}, later: ${after / MINUTE_MS}}`;
      const next = changes[index + 1];
      const halfway = next && new Date((instant + next.instant) / 2).toISOString().slice(0, 10);
      return `WHEN ${halfway ? `date < DATE '${halfway}'` : 'true'} THEN ${clock}`;
    },
  );
  return `CASE ${clocks.join(' ')} END`;
}
