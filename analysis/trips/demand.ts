import { DAY, midnightOf, WEEKDAYS } from '../../model/calendar/day.ts';
import { addMonths, type Month } from '../../model/calendar/month.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { bandOf, BANDS } from '../../model/trips/columns.ts';
import type { TripData } from '../../model/trips/scans.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { chosen } from '../running/parameters.ts';
import { requireColumns } from '../running/requirements.ts';
import { withoutArtefacts } from './artefacts.ts';
import { DEMAND_KEYS } from './entries.ts';
import { meanMinutes, oddLengthNotes } from './notes.ts';

type Key = string | number;

interface Grouping {
  keys: readonly Key[];
  keyOf(weekday: string, hour: number): Key;
  needsTimeOfDay: boolean;
}

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

const GROUPINGS: Record<(typeof DEMAND_KEYS)[number], Grouping> = {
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
};

export const compute: Compute<TripData> = async (data, parameters) => {
  const by = chosen(parameters.by, DEMAND_KEYS);
  const grouping = GROUPINGS[by];
  requireColumns(data, 'demand', ['start']);
  const { where, months, notes } = await withoutArtefacts(
    data,
    `demand --by ${by}`,
    grouping.needsTimeOfDay ? ['totals', 'midnight'] : ['totals'],
    await edgeFilter(data, parameters),
  );
  const cells = await (await data.scans()).totals(['weekday', 'hour'], where);
  const keyed = cells.map((cell) => ({
    ...cell,
    key: cell.weekday === null || cell.hour === null ? null : grouping.keyOf(cell.weekday, cell.hour),
  }));
  const hours = hoursByKey(months, grouping);
  const all = sumOf(cells, ({ trips }) => trips);
  const keys = [...grouping.keys, ...(keyed.some(({ key }) => key === null) ? [null] : [])];
  const rows = keys.map((key) => {
    const group = keyed.filter((cell) => cell.key === key);
    const trips = sumOf(group, ({ trips }) => trips);
    return {
      key,
      trips,
      share: ratio(trips, all),
      tripsPerHour: ratio(trips, hours.get(key) ?? null),
      meanMinutes: meanMinutes(group),
    };
  });
  return {
    rows,
    notes: [...notes, ...oddLengthNotes(cells)],
  };
};

function weekdayHour(weekday: string, hour: number): string {
  return `${weekday} ${String(hour).padStart(2, '0')}`;
}

/** Bands differ in length, and weekdays outnumber weekends, so each count is divided by its number of hours. */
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
