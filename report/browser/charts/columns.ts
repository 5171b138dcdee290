import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/query/table.ts';
import type { Columns, Series } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { columnOf, numberIn, rankedBy, rowsOf, textIn, type DataTable } from '../../page/table.ts';
import { paleColour, toneColour } from '../colours.ts';

import type { Drawing } from '../picture.ts';
import { widestOf } from '../text.ts';
import { categoryAxis, slotsOf } from './categories.ts';
import {
  HALO,
  INK,
  MUTED,
  peakLabel,
  plot,
  referenceRule,
  withReference,
  seriesLegend,
  strips,
  valueAxis,
} from './house-style.ts';

const WIDEST_COLUMN = 54;
const AXIS_ROOM = 38;
const LEGEND_HEIGHT = 25;

export function drawColumns(chart: Columns, table: DataTable, width: number): Drawing {
  const rows = rowsOf(table);
  const xFormat = columnOf(table, chart.x).format;
  const { format } = columnOf(table, chart.y.key);
  const x = (row: Row): string => textIn(row, chart.x);
  const slots = slotsOf(rows.map(x), xFormat);
  const series = chart.below ? [chart.y, chart.below] : [chart.y];
  const textOf = (row: Row | undefined, { key }: Series): string => formatCell(row?.[key], format);
  // Where every column has room for its number, the axis is left out.
  const direct = widestOf(rows.flatMap((row) => series.map((one) => textOf(row, one)))) + 4 < width / slots.length;
  const marginLeft = direct ? 6 : AXIS_ROOM;
  const step = (width - marginLeft) / slots.length;
  const inset = Math.max(step > 6 ? step * 0.09 : 0.25, (step - WIDEST_COLUMN) / 2);

  const standsBack = (row: Row): boolean => Number(row[chart.y.key]) < (chart.reference?.value ?? -Infinity);
  const columns = series.flatMap((one) => {
    const y = (row: Row): number => (one === chart.below ? -1 : 1) * (numberIn(row, one.key) ?? 0);
    const fill = (row: Row, index: number): string =>
      standsBack(row) ? paleColour(one.tone) : toneColour(index >= (chart.warmFrom ?? Infinity) ? 'warm' : one.tone);

    const hangs = (row: Row): boolean => one === chart.below || y(row) < 0;
    const numbers = (down: boolean): Plot.Markish =>
      Plot.text(
        rows.filter((row) => hangs(row) === down),
        { x, y, text: (row: Row) => textOf(row, one), dy: down ? 10 : -9, fill: MUTED, fontSize: 11, ...HALO },
      );
    return [
      Plot.barY(rows, { x, y1: 0, y2: y, fill, insetLeft: inset, insetRight: inset }),
      direct ? [numbers(false), numbers(true)] : null,
    ];
  });

  const [peak, runnerUp] = rankedBy(rows, chart.y.key);
  const peakValue = numberIn(peak, chart.y.key) ?? 0;
  const peakName = formatCell(peak?.[table.columns[0]?.key ?? ''], table.columns[0]?.format ?? 'text');
  const named = peak && !direct && !chart.below && peakValue > Math.max(0, numberIn(runnerUp, chart.y.key) ?? 0);
  const hanging = rows.some((row) => chart.below ?? Number(row[chart.y.key]) < 0);
  const legend = withReference(seriesLegend(series, table), chart.reference, format);
  const svg = plot({
    width,
    // Charts side by side share a baseline, whether or not they have a legend.
    height: (width < 400 ? 240 : 280) - (legend ? LEGEND_HEIGHT : 0),
    marginTop: named ? 38 : 22,
    marginRight: 0,
    marginBottom: 36,
    marginLeft,
    x: { type: 'band', domain: slots, padding: 0, round: false },
    y: { zero: true, axis: null, insetBottom: direct && hanging ? 18 : 0 },

    marks: [
      direct ? null : valueAxis(format, chart.below ? Math.abs : undefined),
      categoryAxis(slots, xFormat, width - marginLeft),
      direct ? referenceRule(chart.reference) : null,
      columns,
      direct ? null : referenceRule(chart.reference),
      Plot.ruleY([0], { stroke: INK }),
      named
        ? peakLabel(
            [x(peak), peakValue],
            [textOf(peak, chart.y), peakName],
            (slots.indexOf(x(peak)) + 0.5) / slots.length,
            width,
          )
        : null,
      Plot.cell(rows, { ...strips(table), x }),
    ],
  });
  return { svg, legend };
}
