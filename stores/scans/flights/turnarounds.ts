// A turnaround is two consecutive flown legs of one aircraft, the second leaving within a day from where the first landed.
// Both times of a turnaround are on one airport's clock, so it needs no time zones.
//
// A month's summary has the sums of its **settled** turnarounds, which no leg of another month can come between. It also
// has each aircraft's few legs at the month's two ends, and a period pairs only those anew.
import type { Database } from '../../../duckdb/database.ts';
import { addMonths } from '../../../model/calendar/month.ts';
import { TURNAROUND_MINUTES, type Turnarounds } from '../../../model/flights/scans.ts';
import { at } from '../../../util/at.ts';
import { sqlText } from '../../../util/sql.ts';
import type { Summaries } from '../../disk/summaries.ts';
import { type Edges, fromEdges, summaryTables } from '../edges-sql.ts';
import { type Bind, type PendingSql, statement } from '../statement.ts';

/** A short flight to the west lands up to this many minutes before it left, by the two local clocks. */
const WESTWARD_MINUTES = 180;

/** The clock labels 2400 to 2959 put a month's last legs this far into the next. */
const OVERHANG_MINUTES = 360;

const LEG_ORDER = 'departs, origin, destination, arrives, arrivalDelay, departureDelay, lateAircraftDelay, carrier';
const SUMS = ['turnarounds', 'delayedTurnarounds', 'inheritedMinutes', 'departureMinutes', 'reportedMinutes'];

/** Sorted by airport and carrier. */
export async function readTurnarounds(
  database: Database,
  edges: Edges,
  summaries: Summaries | undefined,
): Promise<Turnarounds[]> {
  const sorted = (sums: PendingSql): Promise<Turnarounds[]> =>
    database.all<Turnarounds>(statement((bind) => `${sums(bind)} ORDER BY airport, carrier NULLS LAST`));
  if (summaries && edges.carrier === null) {
    const months = await summaryTables(database, edges, summaries, monthSummarySql);
    const strays = await database.all(statement(() => `SELECT true FROM ${months} WHERE isStray LIMIT 1`));
    if (strays.length === 0) return sorted(() => addedUpSql(months));
  }
  return sorted((bind) => sumsSql(`(${pairsSql(legsSql(edges, bind))})`));
}

const minutesOf = (clock: string): string => `(${clock} // 100 * 60 + ${clock} % 100)`;
const midnightOf = (date: string): string => `(${date} - DATE '1970-01-01') * 1440`;

function legsSql(edges: Edges, bind: Bind): string {
  const clockGain = `${minutesOf('scheduledArrival')} - ${minutesOf('scheduledDeparture')}`;
  return `
    SELECT tail, carrier, origin, destination, departureDelay, lateAircraftDelay,
      CASE WHEN diverted THEN NULL ELSE arrivalDelay END AS arrivalDelay,
      ${midnightOf('date')} + ${minutesOf('scheduledDeparture')} AS departs,
      departs + (${clockGain} + ${WESTWARD_MINUTES} + 2880) % 1440 - ${WESTWARD_MINUTES} AS arrives
    ${fromEdges(edges, null, bind)}
      AND cancelled IS NOT TRUE AND date IS NOT NULL AND scheduledDeparture IS NOT NULL
      -- Older files write these for an aircraft that is not known.
      AND NOT regexp_full_match(tail, 'N?0*|.?NKNO.*')`;
}

/** Each leg, with what is needed of the aircraft's leg before it and after it. */
function pairsSql(legs: string, order = LEG_ORDER): string {
  return `
    SELECT *,
      lag(destination) OVER rotation AS landedAt,
      lag(departs) OVER rotation AS leftBefore,
      departs - lag(arrives) OVER rotation AS ground,
      lag(arrivalDelay) OVER rotation AS landedLate,
      lead(departs) OVER rotation AS leavesNext
    FROM (${legs})
    WINDOW rotation AS (PARTITION BY tail ORDER BY ${order})`;
}

function sumsSql(pairs: string, counts = 'true'): string {
  return `
    SELECT origin AS airport, carrier,
      count(*)::DOUBLE AS turnarounds,
      count(*) FILTER (inherited > 0)::DOUBLE AS delayedTurnarounds,
      sum(inherited)::DOUBLE AS inheritedMinutes,
      sum(greatest(0, departureDelay))::DOUBLE AS departureMinutes,
      sum(lateAircraftDelay)::DOUBLE AS reportedMinutes
    FROM (
      SELECT *, greatest(0, least(departureDelay, landedLate - greatest(0, ground - ${TURNAROUND_MINUTES}))) AS inherited
      FROM ${pairs}
      WHERE ${counts} AND landedAt = origin AND departs - leftBefore < 1440
        AND ground IS NOT NULL AND landedLate IS NOT NULL AND departureDelay IS NOT NULL
    )
    GROUP BY origin, carrier`;
}

/** A stray leg is dated in another month, and could come between that month's settled legs. */
function monthSummarySql(edges: Edges): PendingSql {
  const { month } = at(edges.files, 0);
  const [start, end] = [month, addMonths(month, 1)].map((each) => midnightOf(`DATE ${sqlText(`${each}-01`)}`));
  return (bind) => `
    WITH pairs AS MATERIALIZED (
      SELECT *, (leftBefore >= ${start} + ${OVERHANG_MINUTES} AND departs < ${end}) IS TRUE AS isSettled
      FROM (${pairsSql(legsSql(edges, bind))})
    )
    ${sumsSql('pairs', 'isSettled')}
    UNION ALL BY NAME
    SELECT tail, ${LEG_ORDER}, isSettled, departs < ${start} OR departs >= ${end} + ${OVERHANG_MINUTES} AS isStray
    FROM pairs WHERE NOT isSettled OR (leavesNext < ${end}) IS NOT TRUE`;
}

function addedUpSql(months: string): string {
  // Of two legs that are alike, the one that is not settled was the first.
  const ends = pairsSql(
    `SELECT tail, ${LEG_ORDER}, isSettled FROM ${months} WHERE tail IS NOT NULL`,
    `${LEG_ORDER}, isSettled`,
  );
  return `
    SELECT airport, carrier, ${SUMS.map((name) => `sum(${name}) AS ${name}`).join(', ')}
    FROM (FROM ${months} WHERE airport IS NOT NULL UNION ALL BY NAME ${sumsSql(`(${ends})`, 'NOT isSettled')})
    GROUP BY airport, carrier`;
}
