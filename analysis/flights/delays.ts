import { WEEKDAYS } from '../../model/calendar/day.ts';
import { UsageError } from '../../model/errors.ts';
import { FLIGHTS } from '../../model/flights/kind.ts';
import { FLIGHT_MEASURES } from '../../model/flights/measures.ts';
import { DELAY_FIGURES, type FlightData, type FlightField } from '../../model/flights/scans.ts';
import type { Compute } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Cell, Row } from '../../model/query/table.ts';
import { suggest } from '../../util/suggest.ts';
import { findField } from '../languages/where/fields.ts';
import { availableField, edgeFilter } from '../languages/where/filters.ts';
import { largestFirst, type Names, placeNames } from '../rows/ranking.ts';
import { DELAY_KEYS } from './entries.ts';

interface Grouping {
  fields: FlightField[];
  /** The key of a group, where it is more than the value of one field. */
  key?: (group: Row) => Cell;
  names?: (data: PeriodData) => Promise<Names>;
  /** Times come in their own order. Other groups come worst first: destinations by arrival delay, the rest by departure delay. */
  order: 'time' | 'departure' | 'arrival';
}

const GROUPINGS: Record<(typeof DELAY_KEYS)[number], Grouping> = {
  airport: { fields: ['origin'], names: placeNames, order: 'departure' },
  state: { fields: ['originState'], order: 'departure' },
  destination: { fields: ['destination'], names: placeNames, order: 'arrival' },
  'destination-state': { fields: ['destinationState'], order: 'arrival' },
  carrier: { fields: ['carrier'], names: (data) => data.carrierNames(), order: 'departure' },
  route: {
    fields: ['origin', 'destination'],
    key: ({ origin, destination }) => `${String(origin)}>${String(destination)}`,
    order: 'departure',
  },
  hour: { fields: ['hour'], order: 'time' },
  weekday: { fields: ['weekday'], order: 'time' },
  'weekday-hour': {
    fields: ['weekday', 'hour'],
    key: ({ weekday, hour }) => `${String(weekday ?? '?')} ${hour === null ? '?' : String(hour).padStart(2, '0')}`,
    order: 'time',
  },
  month: { fields: ['month'], order: 'time' },
  date: { fields: ['date'], order: 'time' },
  year: { fields: ['year'], order: 'time' },
};

export const compute: Compute<FlightData> = async (data, parameters, { columns }) => {
  const by = String(parameters.by);
  const listed = DELAY_KEYS.find((name) => name === by.toLowerCase());
  const grouping = listed ? GROUPINGS[listed] : byColumn(by, data);
  const { fields, key = (group: Row): Cell => group[fields[0] ?? ''] ?? null } = grouping;
  availableField(data, 'delays', 'delay');
  for (const field of fields) availableField(data, `delays --by ${by}`, field);
  const where = await edgeFilter(data, parameters);
  const groups = await (await data.scans()).delays(fields, where);
  const names = await grouping.names?.(data);
  return {
    rows: inOrder(groups, grouping, data).map((group) => {
      const row: Row = { key: key(group) };
      for (const figure of DELAY_FIGURES) if (columns.includes(figure)) row[figure] = group[figure] ?? null;
      if (names) row.name = names.get(String(row.key)) ?? null;
      return row;
    }),
  };
};

function byColumn(typed: string, data: PeriodData): Grouping {
  const fields = { ...FLIGHTS.edgeFields, ...data.additions.fields };
  const found = findField(fields, typed);
  if ('field' in found) return { fields: [availableField(data, 'delays --by', found.field.name)], order: 'departure' };
  const names = [...new Set([...DELAY_KEYS, ...Object.keys(fields)])];
  throw new UsageError(`--by cannot be "${typed}". ${suggest(typed, names, `Use one of ${names.join(', ')}.`)}`);
}

function inOrder(groups: Row[], { order }: Grouping, { columns }: PeriodData): Row[] {
  if (order === 'time') {
    return largestFirst(groups, ({ weekday }) => (weekday ? -WEEKDAYS.findIndex((day) => day === weekday) : null));
  }
  const sides = order === 'arrival' ? ['arrival', 'departure'] : ['departure', 'arrival'];
  const column = ['Delay', 'MinutesLate']
    .flatMap((sort) => sides.map((side) => side + sort))
    .find((name) => columns.has(name));
  const [mean = ''] =
    Object.entries(FLIGHT_MEASURES).find(([, measure]) => 'meanOf' in measure && measure.meanOf === column) ?? [];
  return largestFirst(groups, (group) => group[mean]);
}
