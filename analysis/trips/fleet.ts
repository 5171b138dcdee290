import { DAY, midnightOf } from '../../model/calendar/day.ts';
import { addMonths, type Month } from '../../model/calendar/month.ts';
import { UnsupportedError } from '../../model/errors.ts';
import type { Compute } from '../../model/query/analysis.ts';
import type { Row } from '../../model/query/table.ts';
import type { TripData, TripTotals } from '../../model/trips/scans.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import { largestFirst } from '../rows/ranking.ts';
import { requireColumns } from '../running/requirements.ts';
import { EVERY_ARTEFACT, findArtefacts, withoutArtefacts } from './artefacts.ts';
import { distanceNotes, lackingCoordinates, oddLengthNotes } from './notes.ts';

/** The share of the bikes, by minutes ridden, that is due for a check. */
const MOST_USED_SHARE = 0.1;
const IDLE_DAYS = 7;
/** A bike is slow below this share of the median bike's speed. */
const SLOW_SHARE = 2 / 3;
/** With fewer trips than this, a low speed says more about a rider than about the bike. */
const FEWEST_PACED_TRIPS = 10;

/** What each of the result's flags is called, and when a bike gets it. */
export const VERDICTS = {
  dueForCheck: { word: 'due for a check', rule: 'the tenth that was ridden longest' },
  idle: { word: 'idle', rule: `no trip in the last ${IDLE_DAYS} days of the data` },
  slow: {
    word: 'slow',
    rule: `under two thirds of the median bike's speed, over at least ${FEWEST_PACED_TRIPS} trips`,
  },
};

type Bike = TripTotals & { bike: string | null };

export const compute: Compute<TripData> = async (data, parameters) => {
  const sort = String(parameters.sort);
  requireColumns(data, 'fleet', ['bike']);
  if (sort === 'idle' || sort === 'slow')
    requireColumns(data, `fleet --sort ${sort}`, [sort === 'idle' ? 'start' : 'seconds']);
  // This analysis adds up each bike's trips, so it can also answer from files that hold only totals for each bike.
  const onlyTotals = (await findArtefacts(data, ['totals'])).months.length === data.months.length;
  const { where, months, notes } = await withoutArtefacts(data, 'fleet', onlyTotals ? [] : ['totals'], null);
  const madeUp = (await findArtefacts(data, ['speed'])).months.some((month) => months.includes(month));
  const groups = await (await data.scans()).totals(['bike'], where);
  const bikes = groups.filter(({ bike }) => bike !== null);
  const rows = fleetRows(bikes, data.months.at(-1) ?? '', { onlyTotals, madeUp, timed: data.columns.has('seconds') });

  if (onlyTotals || madeUp) notes.push(...(await findArtefacts(data, onlyTotals ? EVERY_ARTEFACT : ['speed'])).notes);
  const measure = { idle: 'idleDays', slow: 'kilometresPerMinute' }[sort] ?? sort;
  if (sort !== 'minutes' && rows.every((row) => row[measure] === null)) {
    const asker = `fleet --sort ${sort}`;
    throw onlyTotals || madeUp
      ? new UnsupportedError(`${asker} would mislead. ${notes.join(' ')}`)
      : lackingCoordinates(asker);
  }
  const unnamed = sumOf(groups, ({ trips }) => trips) - sumOf(bikes, ({ trips }) => trips);
  if (unnamed > 0) notes.push(`Left out: ${counted(unnamed, 'trip')} with no bike.`);
  notes.push(verdicts(rows));
  if (!onlyTotals) notes.push(...oddLengthNotes(bikes, 'minutes and speeds'));
  const network = await data.network();
  if (network.routes.length > 0) notes.push(...distanceNotes(network));

  const slowness = ({ slow, kilometresPerMinute }: Row): number | null =>
    slow === null ? null : -Number(kilometresPerMinute);
  return { rows: largestFirst(rows, sort === 'slow' ? slowness : (row) => row[measure]), notes };
};

function fleetRows(
  bikes: readonly Bike[],
  lastMonth: Month,
  { onlyTotals, madeUp, timed }: Record<'onlyTotals' | 'madeUp' | 'timed', boolean>,
): Row[] {
  const secondsOf = (bike: Bike): number => (onlyTotals ? bike.allSeconds : bike.timedSeconds);
  const speedOf = (bike: Bike): number | null =>
    onlyTotals || madeUp ? null : ratio(bike.pacedMetres * 60, bike.pacedSeconds * 1000);
  const judgedSpeed = (bike: Bike): number | null => (bike.pacedTrips < FEWEST_PACED_TRIPS ? null : speedOf(bike));
  const dayOf = ({ lastDate }: Bike): number | null =>
    onlyTotals || lastDate === null ? null : midnightOf(lastDate) / DAY;
  const ascending = (read: (bike: Bike) => number | null): number[] =>
    bikes
      .map(read)
      .filter((value) => value !== null)
      .sort((a, b) => a - b);

  const uses = ascending(secondsOf);
  const mostUsedFrom = uses.at(-Math.ceil(uses.length * MOST_USED_SHARE)) ?? 0;
  const speeds = ascending(judgedSpeed);
  const slowBelow = (speeds[Math.floor(speeds.length / 2)] ?? 0) * SLOW_SHARE;
  // One stray trip from weeks later must not make every other bike look idle.
  const lastDay = Math.min(ascending(dayOf).at(-1) ?? 0, midnightOf(`${addMonths(lastMonth, 1)}-01`) / DAY - 1);

  return bikes.map((bike) => {
    const [day, speed] = [dayOf(bike), judgedSpeed(bike)];
    return {
      bike: bike.bike,
      trips: bike.trips,
      minutes: timed ? secondsOf(bike) / 60 : null,
      kilometres: madeUp ? null : ratio(bike.metres, 1000),
      kilometresPerMinute: speedOf(bike),
      oddTrips: bike.negativeLength + (onlyTotals ? 0 : bike.over24Hours),
      lastUsed: bike.lastDate,
      idleDays: day === null ? null : Math.max(0, lastDay - day),
      dueForCheck: timed ? secondsOf(bike) > 0 && secondsOf(bike) >= mostUsedFrom : null,
      idle: day === null ? null : lastDay - day >= IDLE_DAYS,
      slow: speed === null ? null : speed < slowBelow,
    };
  });
}

function verdicts(rows: readonly Row[]): string {
  const parts = Object.entries(VERDICTS)
    .filter(([column]) => rows.some((row) => row[column] !== null))
    .map(([column, { word, rule }]) => `${formatCount(rows.filter((row) => row[column]).length)} ${word} (${rule})`);
  return `${counted(rows.length, 'bike')}${parts.length > 0 ? ': ' : ''}${parts.join('; ')}.`;
}
