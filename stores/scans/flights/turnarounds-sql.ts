import { TURNAROUND_MINUTES } from '../../../model/flights/scans.ts';
import { fromEdges, type Edges } from '../edges-sql.ts';
import { statement, type Statement } from '../statement.ts';

/** A short flight to the west lands up to this many minutes before it left, by the two local clocks. */
const WESTWARD_MINUTES = 180;

const minutesOf = (clock: string): string => `(${clock} // 100 * 60 + ${clock} % 100)`;

/**
 * A turnaround is two consecutive flown legs of one aircraft, the second leaving within a day from where the first
 * landed. Both times of a turnaround are on one airport's clock, so it needs no time zones.
 */
export function turnaroundsStatement(edges: Edges): Statement {
  const clockGain = `${minutesOf('scheduledArrival')} - ${minutesOf('scheduledDeparture')}`;
  return statement(
    (bind) => `
      WITH legs AS (
        SELECT tail, carrier, origin, destination, departureDelay, lateAircraftDelay,
          CASE WHEN diverted THEN NULL ELSE arrivalDelay END AS arrivalDelay,
          (date - DATE '1970-01-01') * 1440 + ${minutesOf('scheduledDeparture')} AS departs,
          departs + (${clockGain} + ${WESTWARD_MINUTES} + 2880) % 1440 - ${WESTWARD_MINUTES} AS arrives
        ${fromEdges(edges, null, bind)}
          AND cancelled IS NOT TRUE AND date IS NOT NULL AND scheduledDeparture IS NOT NULL
          -- Older files write these for an aircraft that is not known.
          AND NOT regexp_full_match(tail, 'N?0*|.?NKNO.*')
      ), pairs AS (
        SELECT origin, carrier, departs, departureDelay, lateAircraftDelay,
          lag(destination) OVER rotation AS landedAt,
          lag(departs) OVER rotation AS leftBefore,
          departs - lag(arrives) OVER rotation AS ground,
          lag(arrivalDelay) OVER rotation AS landedLate
        FROM legs
        WINDOW rotation AS (
          PARTITION BY tail
          ORDER BY departs, origin, destination, arrives, arrivalDelay, departureDelay, lateAircraftDelay, carrier
        )
      ), turns AS (
        SELECT *, greatest(0, least(departureDelay, landedLate - greatest(0, ground - ${TURNAROUND_MINUTES}))) AS inherited
        FROM pairs
        WHERE landedAt = origin AND departs - leftBefore < 1440
          AND ground IS NOT NULL AND landedLate IS NOT NULL AND departureDelay IS NOT NULL
      )
      SELECT origin AS airport, carrier,
        count(*)::DOUBLE AS turnarounds,
        count(*) FILTER (inherited > 0)::DOUBLE AS delayedTurnarounds,
        sum(inherited)::DOUBLE AS inheritedMinutes,
        sum(greatest(0, departureDelay))::DOUBLE AS departureMinutes,
        sum(lateAircraftDelay)::DOUBLE AS reportedMinutes
      FROM turns
      GROUP BY origin, carrier
      ORDER BY origin, carrier NULLS LAST`,
  );
}
