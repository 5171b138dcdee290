import type { Row } from '../../model/query/table.ts';
import { counted, formatCount } from '../../util/words.ts';
import { percent, roughly } from '../page/format.ts';
import type { Item, Labelled, Section } from '../page/page.ts';
import { columnTotal, groupedBy, numberIn, rankedBy, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { leader } from '../sections/findings.ts';
import { placeRanking, ranking, routeRanking, scorers } from '../sections/ranking.ts';

export const LOAD_FACTOR = ['Load factor', 'percent'] as const;
const COLUMNS = {
  passengers: ['Passengers', 'count'],
  flights: ['Flights', 'count'],
  loadFactor: LOAD_FACTOR,
} as const;

/** Goes by the total, since a file of cargo flights has the column but no passengers. */
export function hasPassengers(results: PeriodResults): boolean {
  return Number(results.rows('summary')[0]?.passengers) > 0;
}

const carrying = (rows: readonly Row[]): Row[] => rankedBy(rows, 'passengers').filter((row) => row.passengers !== 0);

export function passengersSection(results: PeriodResults): Section {
  return {
    id: 'passengers',
    title: 'Passengers',
    lead: lead(results),
    items: [
      placeRanking(results, {
        id: 'passenger-airports',
        title: 'Where they came and went',
        subtitle: 'Passengers in and out of each airport',
        rows: carrying(results.places),
        columns: COLUMNS,
      }),
      ...countries(results),
      carriers(results),
      routeRanking(results, {
        id: 'passenger-routes',
        title: 'The most travelled routes',
        subtitle: 'Passengers in one direction',
        rows: carrying(results.rows('routes')),
        columns: COLUMNS,
      }),
      emptiest(results),
      scorers(results, 'pagerank-passengers', 'There are no routes.', {
        id: 'passenger-pagerank',
        title: 'Where the passengers gather',
        subtitle: 'PageRank by passengers. The average airport scores 1.',
        columns: { pagerank: ['PageRank', 'hundredths'] },
      }),
    ],
  };
}

function lead(results: PeriodResults): string[] {
  const [summary] = results.rows('summary');
  const loadFactor = numberIn(summary, 'loadFactor');
  const empty = results.rows('routes').filter(({ passengers }) => passengers === 0).length;
  const filling = loadFactor === null ? '' : `, and filled ${percent(loadFactor)} of the seats`;
  return [
    `${roughly(Number(summary?.passengers))} passengers flew${filling}.`,
    ...(empty > 0 ? [`${counted(empty, 'route')} had flights and no passenger.`] : []),
  ];
}

/** Each country that a passenger flew to or from. The `hub`, a country that every route touches, is left out. */
function byCountry(results: PeriodResults): { rows: Row[]; hub: string | undefined } {
  const names = new Intl.DisplayNames('en', { type: 'region' });
  const countryOf = new Map(results.places.map((airport) => [airport.code, textIn(airport, 'country')]));
  const routes = carrying(results.rows('routes'));
  const visits = routes.flatMap((route) =>
    [...new Set([countryOf.get(route.origin), countryOf.get(route.destination)])].flatMap((code) =>
      code ? [{ ...route, code }] : [],
    ),
  );
  const groups = [...groupedBy(visits, (visit) => textIn(visit, 'code'))];
  const [hub] = groups.length > 2 ? (groups.find(([, own]) => own.length === routes.length) ?? []) : [];
  const rows = groups
    .filter(([code]) => code !== hub)
    .map(([code, own]) => ({
      country: names.of(code) ?? code,
      code,
      passengers: columnTotal(own, 'passengers'),
      routes: own.length,
    }));
  return { rows: rankedBy(rows, 'passengers'), hub: hub && names.of(hub) };
}

function countries(results: PeriodResults): Item[] {
  const { rows, hub } = byCountry(results);
  if (rows.length < 2) return [];
  const figure = {
    id: 'countries',
    title: 'The countries',
    subtitle: 'Passengers to, from or within each',
    note: hub && `Left out, since every route touches it: ${hub}.`,
    rows,
    columns: {
      country: ['Country', 'text'],
      code: ['Code', 'text'],
      passengers: COLUMNS.passengers,
      routes: ['Routes', 'count'],
    },
  } as const;
  return [ranking({ ...figure, label: 'country' })];
}

function carriers(results: PeriodResults): Item {
  const title = 'The airlines';
  const rows = carrying(results.rows('carriers')).map((row) => ({
    ...row,
    label: row.name ?? row.carrier ?? 'Unknown',
  }));
  if (rows.length === 0) return { title, reason: 'The files have no carriers.' };
  const columns = { label: ['Airline', 'text'], carrier: ['Code', 'text'], ...COLUMNS } as const;
  const subtitle = 'Passengers that each carried';
  return ranking({ id: 'passenger-carriers', title, subtitle, rows, columns, label: 'label' });
}

/** One empty charter would put a rare route first, so only the half of the routes with the most seats compete. */
function emptiest(results: PeriodResults): Item {
  const title = 'The emptiest routes';
  const seated = rankedBy(results.rows('routes'), 'seats').filter((route) => Number(route.loadFactor) > 0);
  const larger = seated.slice(0, Math.ceil(seated.length / 2));
  if (larger.length === 0) return { title, reason: 'The files have no seats.' };
  return routeRanking(results, {
    id: 'emptiest-routes',
    title,
    subtitle: 'Load factor: the share of seats taken',
    note: `Among routes with at least ${formatCount(Number(larger.at(-1)?.seats))} seats.`,
    rows: rankedBy(larger, 'loadFactor').toReversed(),
    columns: { loadFactor: LOAD_FACTOR, passengers: COLUMNS.passengers, seats: ['Seats', 'count'] },
  });
}

export function topCountry(results: PeriodResults): Labelled | null {
  const { rows, hub } = byCountry(results);
  const first = leader(rows, 'passengers');
  if (!hub || !first) return null;
  const share = percent(Number(first.passengers) / Number(results.rows('summary')[0]?.passengers), 0);
  return {
    label: 'Busiest country abroad',
    text: `${textIn(first, 'country')} was at one end for ${share} of all passengers, on ${counted(Number(first.routes), 'route')}.`,
  };
}
