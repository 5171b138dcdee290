import { WEEKDAYS } from '../../model/calendar/day.ts';
import type { Row } from '../../model/query/table.ts';
import type { Ramp } from '../page/chart.ts';
import type { Figure } from '../page/page.ts';
import { tableOf, textIn, type ColumnsByKey } from '../page/table.ts';

export function hourName(hour: number): string {
  return `${String(hour).padStart(2, '0')}:00`;
}

/** The rows whose key names both parts, as `Monday 07` does, each with its `weekday` and `hour`. */
export function weekCells(rows: readonly Row[]): Row[] {
  return rows.flatMap((row) => {
    const [, weekday, hour] = /^(\w+) (\d\d)$/.exec(textIn(row, 'key')) ?? [];
    return weekday ? [{ ...row, weekday, hour: hourName(Number(hour)) }] : [];
  });
}

export function weekHeatmap(
  cells: readonly Row[],
  columns: ColumnsByKey,
  value: string,
  ramp: Ramp,
): Pick<Figure, 'chart' | 'table'> {
  const xs = Array.from({ length: 24 }, (_, hour) => hourName(hour));
  return {
    chart: { type: 'heatmap', x: 'hour', y: 'weekday', xs, ys: [...WEEKDAYS], value, ramp },
    table: tableOf(cells, { weekday: ['Weekday', 'text'], hour: ['Hour', 'text'], ...columns }),
  };
}
