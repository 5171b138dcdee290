import { ROW_WEIGHT } from '../../model/records/clean-files.ts';
import { LONGEST_TRIP_SECONDS } from '../../model/trips/columns.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { Database } from '../../duckdb/database.ts';

/** An artefact holds for this share of the rows, and takes this many rows to tell from chance. */
const NEARLY_ALL = 0.95;
const FEWEST_ROWS = 2;

/** What would mislead about clean trips: those that are not in the graph, and rows that are not trips. */
export async function reviewTrips(trips: string, database: Database, unplaced: number): Promise<string[]> {
  const rows = `(SELECT *, reportedKilometres / seconds * 3600 AS speed FROM ${trips} WHERE origin IS NULL OR destination IS NULL)`;
  // Distances are rounded, so the speed is taken from the totals, and a row may miss it by a rounding's worth.
  const [found] = await database.all<
    Record<'rows' | 'timed' | 'midnight' | 'measured' | 'steady', number> & Record<'hours' | 'speed', number | null>
  >(`
    SELECT coalesce(sum(${ROW_WEIGHT}), 0)::DOUBLE AS "rows", avg(seconds) FILTER (reportedKilometres IS NOT NULL) / 3600 AS hours,
      count(start)::DOUBLE AS timed, count(*) FILTER (start = "date")::DOUBLE AS midnight,
      count(speed) FILTER (seconds > 0)::DOUBLE AS measured, any_value(usual) AS speed,
      count(*) FILTER (seconds > 0 AND abs(reportedKilometres - usual * seconds / 3600) <= 0.01 * (1 + reportedKilometres))::DOUBLE AS steady
    FROM ${rows}, (SELECT sum(reportedKilometres) / sum(seconds) * 3600 AS usual FROM ${rows} WHERE seconds > 0 AND speed IS NOT NULL)`);
  if (!found || found.rows === 0) return [];
  const { hours, speed } = found;
  const nearlyAll = (count: number, of: number): boolean => of >= FEWEST_ROWS && count >= NEARLY_ALL * of;
  const lacking = counted(found.rows - unplaced, 'trip lacks', 'trips lack');
  const warnings =
    found.rows > unplaced
      ? [`${lacking} a station at one end or both. Such trips count everywhere but in the graph.`]
      : [];
  if (hours !== null && hours * 3600 > LONGEST_TRIP_SECONDS / 4) {
    warnings.push(
      `The rows look like totals per bike and month, not single trips: they last ${formatCount(Math.round(hours))} hours on average.`,
    );
  }
  if (nearlyAll(found.midnight, found.timed)) {
    warnings.push(
      'The rows are stamped midnight. That is an artefact of the file and says nothing about the time of day.',
    );
  }
  if (speed !== null && nearlyAll(found.steady, found.measured)) {
    warnings.push(
      `Distance is the duration times ${Number(speed.toFixed(1))} km/h. That is an artefact of the file and says nothing about any bike's speed.`,
    );
  }
  return warnings;
}
