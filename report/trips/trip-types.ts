import { DISTANCES, DURATIONS } from '../../analysis/trips/trip-types.ts';
import type { Row } from '../../model/query/table.ts';
import { counted, formatCount } from '../../util/words.ts';
import { percent } from '../page/format.ts';
import type { Item, Labelled, Section } from '../page/page.ts';
import { columnTotal, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { leader } from '../sections/findings.ts';
import { ranking } from '../sections/ranking.ts';
import { unsupported } from './unsupported.ts';

const COLUMNS = { share: ['Share', 'percent'], trips: ['Trips', 'count'] } as const;
const [ROUND_TRIP] = DISTANCES;

const typeset = (name: string): string => name.replace('-', '–');
const inWords = (name: string): string =>
  name
    .replace(/^0-/, 'under ')
    .replace('-', ' to ')
    .replace(/\+ (\w+)/, ' $1 or more')
    .replace('min', 'minutes');

/** Round trips do not count, since their distance is 0 even where no station has coordinates. */
function hasDistances(results: PeriodResults): boolean {
  return results.rows('trip-types').some(({ distance }) => distance !== null && distance !== ROUND_TRIP);
}

function distanceWords(results: PeriodResults): string {
  return results.places.length > 0 ? 'straight-line distance' : 'reported distance';
}

/** The trips of each class that has any, in the classes' order. */
function classes(results: PeriodResults, key: 'duration' | 'distance'): Row[] {
  const types = results.rows('trip-types');
  return (key === 'duration' ? DURATIONS : DISTANCES).flatMap((name) => {
    const trips = columnTotal(
      types.filter((type) => type[key] === name),
      'trips',
    );
    return trips > 0 ? [{ name, [key]: typeset(name), trips, share: trips / columnTotal(types, 'trips') }] : [];
  });
}

export function commonestTrip(results: PeriodResults): Labelled | null {
  const first = leader(
    classes(results, 'duration').filter(({ name }) => name !== DURATIONS[0]),
    'trips',
  );
  return (
    first && {
      label: 'The usual trip',
      text: `${percent(Number(first.share), 0)} of trips took ${inWords(textIn(first, 'name'))}, the commonest length.`,
    }
  );
}

export function tripTypesSection(results: PeriodResults): Section {
  const section = { id: 'trip-types', title: 'Kinds of trip' };
  if (classes(results, 'duration').length === 0) {
    return {
      ...section,
      lead: [],
      items: [unsupported(results, 'Trips by duration and distance', 'trip-types', ['seconds'])],
    };
  }
  const byDistance = hasDistances(results)
    ? [shares(results, 'distance', 'How far', `Share of trips by ${distanceWords(results)}`), mix(results)]
    : [
        {
          title: 'Trips by distance',
          reason: 'The stations have no coordinates. The command “flightgraph reference” imports them.',
        },
      ];
  return {
    ...section,
    lead: lead(results),
    items: [shares(results, 'duration', 'How long', 'Share of trips by duration'), ...byDistance],
  };
}

function lead(results: PeriodResults): string[] {
  const [summary = {}] = results.rows('summary');
  const [long, negative] = [Number(summary.over24Hours), Number(summary.negativeLength)];
  const round = `${percent(Number(summary.roundTrips) / Number(summary.trips))} of trips ended where they began.`;
  return [
    ...(results.places.length > 0 ? [round] : []),
    long + negative === 0
      ? 'No trip lasted over 24 hours or ended before it began.'
      : `${counted(long, 'trip')} lasted over 24 hours and ${negative === 0 ? 'none' : formatCount(negative)} ended before ` +
        'beginning. Such trips are counted, and kept out of means.',
  ];
}

function shares(results: PeriodResults, key: 'duration' | 'distance', title: string, subtitle: string): Item {
  const rows = classes(results, key);
  const unknown = columnTotal(results.rows('trip-types'), 'trips') - columnTotal(rows, 'trips');
  return ranking({
    id: `trip-${key}s`,
    title,
    subtitle,
    note: unknown > 0 ? `The ${key} of ${counted(unknown, 'trip')} is not known.` : undefined,
    rows,
    columns: { [key]: [key === 'duration' ? 'Duration' : 'Distance', 'text'], ...COLUMNS },
    label: key,
  });
}

function mix(results: PeriodResults): Item {
  const namesOf = (key: 'duration' | 'distance'): string[] => classes(results, key).map((row) => textIn(row, key));
  const rows = results
    .rows('trip-types')
    .flatMap((row) =>
      row.duration === null || row.distance === null
        ? []
        : [{ ...row, duration: typeset(textIn(row, 'duration')), distance: typeset(textIn(row, 'distance')) }],
    );
  return {
    id: 'trip-mix',
    title: 'Both together',
    subtitle: `Share by duration and ${distanceWords(results)}`,
    span: 'third',
    chart: {
      type: 'heatmap',
      x: 'distance',
      y: 'duration',
      xs: namesOf('distance'),
      ys: namesOf('duration'),
      value: 'share',
      ramp: 'cool',
    },
    table: tableOf(rows, {
      duration: ['Duration', 'text'],
      distance: ['Distance', 'text'],
      ...COLUMNS,
      meanMinutes: ['Mean trip', 'minutes'],
    }),
  };
}
