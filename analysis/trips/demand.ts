import { addMonths, type Month } from '../../model/month.ts';
import { WEEKDAYS } from '../../model/scans.ts';
import { bandOf, BANDS } from '../../model/trip-scans.ts';
import type { Analysis } from '../analysis.ts';
import { chosen } from '../parameters.ts';
import { requireColumns } from '../requirements.ts';
import { ratio } from '../route-rows.ts';
import { DAY, midnightOf } from '../timetable/clock.ts';
import { parseTripFilter, WHERE_ON_TRIPS } from '../where/edge-filter.ts';
import { fitCondition } from '../where/fit.ts';
import { withoutArtefacts } from './artefacts.ts';
import { meanMinutes, oddLengthNotes, sumOf } from './totals.ts';

type Key = string | number;

interface Grouping {
  keys: readonly Key[];
  keyOf(weekday: string, hour: number): Key;
  needsTimeOfDay: boolean;
}

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

const GROUPINGS = {
  band: { keys: BANDS.map(({ name }) => name), keyOf: (_, hour) => bandOf(hour), needsTimeOfDay: true },
  hour: { keys: HOURS, keyOf: (_, hour) => hour, needsTimeOfDay: true },
  weekday: { keys: WEEKDAYS, keyOf: (weekday) => weekday, needsTimeOfDay: false },
  weekend: {
    keys: ['weekday', 'weekend'],
    keyOf: (weekday) => (weekday === 'Saturday' || weekday === 'Sunday' ? 'weekend' : 'weekday'),
    needsTimeOfDay: false,
  },
  'weekday-hour': {
    keys: WEEKDAYS.flatMap((weekday) => HOURS.map((hour) => weekdayHour(weekday, hour))),
    keyOf: weekdayHour,
    needsTimeOfDay: true,
  },
} satisfies Record<string, Grouping>;

const NAMES = Object.keys(GROUPINGS) as (keyof typeof GROUPINGS)[];

export const demand: Analysis = {
  name: 'demand',
  description: 'When trips begin, by the time of day or of the week',
  kinds: ['trips'],
  worksWithoutStations: true,
  example: 'demand --by hour --dataset ecobici',
  parameters: [
    { name: 'by', description: 'what to group by', type: 'text', choices: NAMES, default: 'band' },
    WHERE_ON_TRIPS,
  ],
  archive: Object.fromEntries(NAMES.map((by) => [by === 'band' ? 'demand' : `demand-${by}`, { by }])),
  check: parseTripFilter,
  async run(data, parameters) {
    const by = chosen(parameters.by, NAMES);
    const grouping: Grouping = GROUPINGS[by];
    requireColumns(data, 'demand', ['start']);
    const { where, months, notes } = await withoutArtefacts(
      data,
      `demand --by ${by}`,
      grouping.needsTimeOfDay ? ['totals', 'midnight'] : ['totals'],
      await fitCondition(data, parseTripFilter(parameters), 'edges'),
    );
    const cells = await (await data.tripScans()).totals(['weekday', 'hour'], where);
    const keyed = cells.map((cell) => ({
      ...cell,
      key: cell.weekday === null || cell.hour === null ? null : grouping.keyOf(cell.weekday, cell.hour),
    }));
    const hours = hoursByKey(months, grouping);
    const all = sumOf(cells, 'trips');
    const keys = [...grouping.keys, ...(keyed.some(({ key }) => key === null) ? [null] : [])];
    const rows = keys.map((key) => {
      const group = keyed.filter((cell) => cell.key === key);
      const trips = sumOf(group, 'trips');
      return {
        key,
        trips,
        share: ratio(trips, all),
        tripsPerHour: ratio(trips, hours.get(key) ?? null),
        meanMinutes: meanMinutes(group),
      };
    });
    return {
      columns: ['key', 'trips', 'share', 'tripsPerHour', 'meanMinutes'],
      rows,
      notes: [...notes, ...oddLengthNotes(cells)],
    };
  },
};

function weekdayHour(weekday: string, hour: number): string {
  return `${weekday} ${String(hour).padStart(2, '0')}`;
}

/** Bands differ in length, and weekdays outnumber weekends, so counts compare only when divided by these. */
function hoursByKey(months: readonly Month[], grouping: Grouping): Map<Key | null, number> {
  const hours = new Map<Key | null, number>();
  const daysSince1970 = (month: Month): number => midnightOf(`${month}-01`) / DAY;
  for (const month of months) {
    for (let day = daysSince1970(month); day < daysSince1970(addMonths(month, 1)); day++) {
      // 1970 began on a Thursday.
      const weekday = WEEKDAYS.at((day + 3) % 7) ?? '';
      for (const key of HOURS.map((hour) => grouping.keyOf(weekday, hour))) hours.set(key, (hours.get(key) ?? 0) + 1);
    }
  }
  return hours;
}
