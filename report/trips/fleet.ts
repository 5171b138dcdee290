import { VERDICTS } from '../../analysis/trips/fleet.ts';
import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { capitalised, formatCell, listed } from '../page/format.ts';
import type { Item, Labelled, Section } from '../page/page.ts';
import { type ColumnsByKey, numberIn, rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { leader } from '../sections/findings.ts';
import { ranking } from '../sections/ranking.ts';
import { unsupported } from './unsupported.ts';

const BINS = 24;

const FLAG_FIGURES = [
  {
    flag: 'dueForCheck',
    id: 'bikes-due',
    title: 'Bikes due for a check',
    subtitle: 'Hours ridden',
    series: { key: 'hours', tone: 'cool' },
    unknown: 'The files have no durations.',
  },
  {
    flag: 'idle',
    id: 'bikes-idle',
    title: 'Idle bikes',
    subtitle: 'Days since the last trip',
    series: { key: 'idleDays', tone: 'warm' },
    unknown: 'The files have no dates.',
  },
  {
    flag: 'slow',
    id: 'bikes-slow',
    title: 'Oddly slow bikes',
    subtitle: 'Kilometres an hour in a straight line, slowest first',
    series: { key: 'kilometresPerHour', tone: 'warm' },
    unknown: 'No bike has enough trips of a known, real distance.',
  },
] as const;

export function mostRiddenBike(results: PeriodResults): Labelled | null {
  const bike = leader(results.rowsIfAsked('fleet') ?? [], 'minutes');
  if (!bike) return null;
  const hours = formatCell(Number(bike.minutes) / 60, 'tenths');
  return {
    label: 'Hardest-worked bike',
    text: `Bike ${textIn(bike, 'bike')} was out for ${hours} hours, longer than any other.`,
  };
}

export function fleetSection(results: PeriodResults, onlyTotals: boolean): Section {
  const section = { id: 'fleet', title: 'The fleet' };
  const bikes = results.rows('fleet').map((bike): Row => {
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
    return { ...section, lead: [], items: [unsupported(results, 'The use of each bike', 'fleet', ['bike'])] };
  return {
    ...section,
    lead: lead(bikes),
    items: [
      ...workload(rankedBy(bikes, 'hours')),
      ...FLAG_FIGURES.map((figure) => flagged(results, bikes, figure, onlyTotals)),
    ],
  };
}

function lead(bikes: Row[]): string[] {
  const found = FLAG_FIGURES.filter(({ flag }) => bikes.some((bike) => bike[flag] !== null)).map(({ flag }) => {
    const count = bikes.filter((bike) => bike[flag]).length;
    return `${count === 0 ? 'none is' : counted(count, 'is', 'are')} ${VERDICTS[flag].word}`;
  });
  return found.length > 0 ? [`Of ${counted(bikes.length, 'bike')}, ${listed(found)}.`] : [];
}

function flagged(
  results: PeriodResults,
  bikes: Row[],
  figure: (typeof FLAG_FIGURES)[number],
  onlyTotals: boolean,
): Item {
  const { flag, id, title, subtitle, series, unknown } = figure;
  if (bikes.every((bike) => bike[flag] === null)) {
    return { title, reason: onlyTotals ? 'The files’ dates and distances are artefacts.' : unknown };
  }
  const rows = rankedBy(
    bikes.filter((bike) => bike[flag]),
    series.key,
  );
  if (rows.length === 0) return { title, reason: 'There are none.' };
  const { word, rule } = VERDICTS[flag];
  return ranking({
    id,
    title,
    subtitle,
    note: `${capitalised(word)}: ${rule}.`,
    rows: flag === 'slow' ? rows.reverse() : rows,
    columns: columnsOf(results),
    series: [series],
    label: 'label',
  });
}

function columnsOf({ places }: PeriodResults): ColumnsByKey {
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
