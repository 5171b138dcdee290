import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/query/table.ts';
import type { Line } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { columnOf, numberIn, rankedBy, rowsOf, textIn, type DataTable } from '../../page/table.ts';
import { toneColour } from '../colours.ts';
import type { Drawing } from '../picture.ts';
import { calendarOf } from './categories.ts';
import { AXIS, INK, peakLabel, plot, referenceRule, withReference, strips, valueAxis } from './house-style.ts';

export function drawLine(chart: Line, table: DataTable, width: number): Drawing {
  const rows = rowsOf(table);
  const [xFormat, { format }] = [columnOf(table, chart.x).format, columnOf(table, chart.y.key)];
  const byKey = new Map(rows.map((row) => [textIn(row, chart.x), row]));
  const calendar = calendarOf([...byKey.keys()], xFormat);
  const x = (key: string): Date => new Date(key);
  // NaN breaks the line.
  const y = (key: string | undefined): number => numberIn(byKey.get(key ?? ''), chart.y.key) ?? NaN;
  const alone = calendar.filter(
    (_, index) => Number.isNaN(y(calendar[index - 1])) && Number.isNaN(y(calendar[index + 1])),
  );
  const peak = textIn(rankedBy(rows, chart.y.key)[0], chart.x);
  const colour = toneColour(chart.y.tone);
  const when = (row: Row): Date => x(textIn(row, chart.x));
  const half = (width / calendar.length) * 0.5;

  const svg = plot({
    width,
    height: chart.reference ? 255 : 280,
    marginTop: 38,
    marginRight: 12,
    marginBottom: 36,
    marginLeft: 38,
    x: { type: 'utc' },
    y: { zero: true },
    marks: [
      valueAxis(format),
      Plot.axisX({
        ...AXIS,
        tickSize: 4,
        tickPadding: 4,
        stroke: 'var(--rule)',
        ticks: Math.max(3, Math.min(12, width / 80)),
      }),
      Plot.areaY(calendar, { x, y1: 0, y2: y, fill: colour, fillOpacity: 0.14 }),
      Plot.line(calendar, { x, y, stroke: colour, strokeWidth: 1.5 }),
      Plot.dot([...alone, peak], { x, y, fill: colour, r: 2.5 }),
      Plot.ruleY([0], { stroke: INK }),
      referenceRule(chart.reference),
      peakLabel(
        [x(peak), y(peak)],
        [formatCell(y(peak), format), formatCell(peak, xFormat)],
        calendar.indexOf(peak) / calendar.length,
        width,
      ),
      Plot.rect(rows, { ...strips(table), x1: when, x2: when, insetLeft: -half, insetRight: -half }),
    ],
  });
  return {
    svg,
    legend: withReference(undefined, chart.reference, format),
  };
}
