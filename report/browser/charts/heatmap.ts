import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/query/table.ts';
import type { Heatmap } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { columnOf, numberIn, rowsOf, type DataTable } from '../../page/table.ts';
import { inkOn, rampOver } from '../colours.ts';
import type { Drawing } from '../picture.ts';
import { shortened, widestOf } from '../text.ts';
import { categoryAxis, shortName } from './categories.ts';
import { AXIS, plot, tips } from './house-style.ts';

export function drawHeatmap(chart: Heatmap, table: DataTable, width: number): Drawing {
  const rows = rowsOf(table);
  const { format } = columnOf(table, chart.value);
  const valueOf = (row: Row): number | null => numberIn(row, chart.value);
  const { colourOf, legend } = rampOver(rows.map(valueOf), chart.ramp, format);
  const marginLeft = Math.min(width * 0.44, widestOf(chart.ys.map(shortName)) + 8);
  const place = { x: chart.x, y: chart.y };
  const textOf = (row: Row): string => formatCell(valueOf(row), format);
  const numbered = widestOf(rows.map(textOf)) + 2 < (width - marginLeft) / chart.xs.length;
  const grid = chart.ys.flatMap((y) => chart.xs.map((x) => ({ [chart.x]: x, [chart.y]: y })));

  const svg = plot({
    width,
    height: 26 + chart.ys.length * (numbered ? 29 : width < 400 ? 24 : 34),
    margin: 0,
    marginLeft,
    marginBottom: 26,
    x: { type: 'band', domain: chart.xs, padding: 0, round: false },
    y: { type: 'band', domain: chart.ys, padding: 0 },
    marks: [
      categoryAxis(chart.xs, 'text', width - marginLeft),
      Plot.axisY({ ...AXIS, tickFormat: (name: string) => shortened(shortName(name), marginLeft - 7) }),
      Plot.cell(grid, { ...place, fill: 'var(--land)', inset: 0.75 }),
      Plot.cell(rows, { ...place, ...tips(table), fill: (row: Row) => colourOf(valueOf(row)), inset: 0.75 }),
      numbered
        ? Plot.text(rows, { ...place, text: textOf, fill: (row: Row) => inkOn(colourOf(valueOf(row))), fontSize: 11 })
        : null,
    ],
  });
  return { svg, legend: numbered ? undefined : legend };
}
