import type { Row } from '../../model/row.ts';
import { counted, formatCount } from '../../model/words.ts';
import type { Series } from '../page/chart.ts';
import { formatCell, listed } from '../page/format.ts';
import type { Figure, Item, Labelled, Section } from '../page/page.ts';
import { numberIn, rankedBy, tableOf, textIn, type ColumnsByKey } from '../page/table.ts';
import { leader } from '../sections/findings.ts';
import { ranking } from '../sections/ranking.ts';
import type { Source } from '../source.ts';
import { unsupported } from './unsupported.ts';

const BINS = 24;

export function mostRiddenBike(source: Source): Labelled | null {
  const bike = leader(source.rows('fleet'), 'minutes');
  if (!bike) return null;
  const hours = formatCell(Number(bike.minutes) / 60, 'tenths');
  return {
    label: 'Hardest-worked bike',
    text: `Bike ${textIn(bike, 'bike')} was out for ${hours} hours, longer than any other.`,
  };
}

export function fleetSection(source: Source, onlyTotals: boolean): Section {
  const section = { id: 'fleet', title: 'The fleet' };
  const bikes = source.rows('fleet').map((bike): Row => {
    const [minutes, speed] = [numberIn(bike, 'minutes'), numberIn(bike, 'kilometresPerMinute')];
    return {
      ...bike,
      label: `Bike ${textIn(bike, 'bike')}`,
      trips: onlyTotals ? null : (bike.trips ?? null),
      hours: minutes === null ? null : minutes / 60,
      kilometresPerHour: speed === null ? null : speed * 60,
    };
  });
  if (bikes.length === 0)
    return { ...section, lead: [], items: [unsupported(source, 'The use of each bike', 'fleet', ['bike'])] };
  const flagged = (
    flag: string,
    key: string,
    words: Pick<Figure, 'id' | 'title' | 'subtitle'>,
    unknown: string,
  ): Item => {
    const rows = rankedBy(
      bikes.filter((bike) => bike[flag]),
      key,
    );
    if (rows.length === 0)
      return { title: words.title, reason: bikes.some((bike) => bike[flag] !== null) ? 'There are none.' : unknown };
    const series: Series[] = [{ key, tone: flag === 'dueForCheck' ? 'cool' : 'warm' }];
    return ranking(
      { ...words, rows: flag === 'slow' ? rows.reverse() : rows, columns: columnsOf(source), series },
      { label: 'label' },
    );
  };
  const misleading = 'The files’ dates and distances are artefacts.';
  return {
    ...section,
    lead: lead(bikes),
    // The analysis states its own rules for each verdict.
    note: source.notes('fleet').find((note) => note.startsWith(`${counted(bikes.length, 'bike')}:`)),
    items: [
      ...workload(rankedBy(bikes, 'hours')),
      flagged(
        'dueForCheck',
        'hours',
        { id: 'due', title: 'Bikes due for a check', subtitle: 'Hours ridden' },
        'The files have no durations.',
      ),
      flagged(
        'idle',
        'idleDays',
        { id: 'idle', title: 'Idle bikes', subtitle: 'Days since the last trip' },
        onlyTotals ? misleading : 'The files have no dates.',
      ),
      flagged(
        'slow',
        'kilometresPerHour',
        { id: 'slow', title: 'Oddly slow bikes', subtitle: 'Kilometres an hour in a straight line, slowest first' },
        onlyTotals ? misleading : 'No bike has enough trips of a known, real distance.',
      ),
    ],
  };
}

function lead(bikes: Row[]): string[] {
  const verdicts = Object.entries({ dueForCheck: 'due for a check', idle: 'idle', slow: 'oddly slow' })
    .filter(([flag]) => bikes.some((bike) => bike[flag] !== null))
    .map(([flag, verdict]) => `${formatCount(bikes.filter((bike) => bike[flag]).length)} ${verdict}`);
  return [`The files name ${counted(bikes.length, 'bike')}${verdicts.length > 0 ? `: ${listed(verdicts)}` : ''}.`];
}

function columnsOf({ places }: Source): ColumnsByKey {
  return {
    label: ['Bike', 'text'],
    hours: ['Hours', 'tenths'],
    trips: ['Trips', 'count'],
    kilometresPerHour: [places.length > 0 ? 'Straight-line km/h' : 'km/h', 'tenths'],
    idleDays: ['Days idle', 'count'],
  };
}

/** How evenly the fleet is worn. `bikes` come with the most ridden first. */
function workload(bikes: Row[]): Item[] {
  if (bikes.length < BINS) return [];
  const most = Number(bikes[0]?.hours);
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / BINS)));
  const size = power * ([1, 2, 5].find((digit) => digit * power * BINS * 1.5 > most) ?? 10);
  const rows = Array.from({ length: Math.floor(most / size) + 1 }, (_, index) => ({
    range: `${index * size} to ${(index + 1) * size} hours`,
    from: index * size,
    bikes: bikes.filter(({ hours }) => Math.floor(Number(hours) / size) === index).length,
  }));
  return [
    {
      id: 'workload',
      title: 'How the work is shared',
      subtitle: 'Bikes by hours ridden in the period',
      span: 'full',
      chart: { type: 'columns', x: 'from', y: { key: 'bikes', tone: 'cool' } },
      table: tableOf(rows, { range: ['Ridden', 'text'], from: ['From hour', 'count'], bikes: ['Bikes', 'count'] }),
    },
  ];
}
