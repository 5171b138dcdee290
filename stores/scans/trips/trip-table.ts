import { EARTH_RADIUS_METRES } from '../../../model/network/network.ts';
import { bandOf, LONGEST_TRIP_SECONDS } from '../../../model/trips/columns.ts';
import { TRIPS } from '../../../model/trips/kind.ts';
import { KILOMETRE_BOUNDS, MINUTE_BOUNDS } from '../../../model/trips/scans.ts';
import { sqlText } from '../../../util/sql.ts';
import type { EdgeTable } from '../edges-sql.ts';

const HAVERSINE = `sin(radians(b.latitude - a.latitude) / 2) ** 2
  + cos(radians(a.latitude)) * cos(radians(b.latitude)) * sin(radians(b.longitude - a.longitude) / 2) ** 2`;

/** Whole metres, since a sum of fractions would depend on the order in which threads add them. */
export const METRES = `try_cast(round(CASE
  WHEN a.latitude + a.longitude + b.latitude + b.longitude IS NULL THEN f.reportedKilometres * 1000
  ELSE 2 * ${EARTH_RADIUS_METRES} * asin(sqrt(least(${HAVERSINE}, 1))) END) AS BIGINT)`;

export function bandSql(time: string): string {
  return `[${Array.from({ length: 24 }, (_, hour) => sqlText(bandOf(hour))).join(', ')}][hour(${time}) + 1]`;
}

function classSql(value: string, bounds: readonly number[], unit: number): string {
  return bounds.map((bound) => `(${value} >= ${bound * unit})::INTEGER`).join(' + ');
}

export const TRIP_TABLE: EdgeTable = {
  kind: TRIPS,
  fields: new Map([
    ...['date', 'seconds', 'bike', 'origin', 'destination', 'month'].map((name) => [name, `f.${name}`] as const),
    ['start', 'f.start::VARCHAR'],
    ['minutes', '(f.seconds::DOUBLE / 60)'],
    ['kilometres', `(${METRES}::DOUBLE / 1000)`],
    ['weekday', 'dayname(f.date)'],
    ['hour', 'hour(f.start)::INTEGER'],
    ['band', bandSql('f.start')],
    [
      'durationClass',
      `CASE WHEN f.seconds < 0 THEN -1 WHEN f.seconds > ${LONGEST_TRIP_SECONDS} THEN ${MINUTE_BOUNDS.length + 1}
        ELSE ${classSql('f.seconds', MINUTE_BOUNDS, 60)} END`,
    ],
    [
      'distanceClass',
      `CASE WHEN f.origin = f.destination THEN -1 ELSE ${classSql(METRES, KILOMETRE_BOUNDS, 1000)} END`,
    ],
  ]),
  lookedUp: new Map(),
  joins: 'LEFT JOIN places a ON a.code = f.origin LEFT JOIN places b ON b.code = f.destination',
  timeOrder: ['start'],
};
