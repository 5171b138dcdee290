import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/query/table.ts';
import type { Scatter } from '../../page/chart.ts';
import { formatTick } from '../../page/format.ts';
import { columnOf, type DataTable, rankedBy, rowsOf, textIn } from '../../page/table.ts';
import { ROUND_NUMBERS, toneColour } from '../colours.ts';
import type { Drawing } from '../picture.ts';
import { placeLabels, widestOf } from '../text.ts';
import { AXIS, INK, plot, tips, valueAxis } from './house-style.ts';

const RADIUS = 3.5;
const MOST_NAMED = 8;

export function drawScatter(chart: Scatter, table: DataTable, width: number): Drawing {
  const rows = rankedBy(rowsOf(table), chart.y);
  const [across, up] = [columnOf(table, chart.x), columnOf(table, chart.y)];
  const xs = rows.map((row) => Number(row[chart.x]));
  const round = ROUND_NUMBERS.filter((value) => value >= Math.min(...xs) && value <= Math.max(...xs));
  const logTicks = round.length > 7 ? round.filter((value) => String(value).startsWith('1')) : round;
  const height = 360;

  const names: Plot.RenderFunction = (_, { x, y }) => {
    const spots = rows.map((row: Row) => ({
      text: textIn(row, chart.label),
      x: Number(x?.(row[chart.x])),
      y: Number(y?.(row[chart.y])),
      radius: RADIUS,
    }));
    const most = widestOf(spots.slice(0, MOST_NAMED).map(({ text }) => text)) > 60 ? MOST_NAMED / 2 : MOST_NAMED;
    return placeLabels(spots.slice(0, most), spots, { width, height, most });
  };

  const svg = plot({
    width,
    height,
    marginTop: 30,
    marginRight: 34,
    marginBottom: 42,
    marginLeft: 38,
    x: { type: chart.logX ? 'log' : 'linear', insetLeft: 8 },
    y: { zero: true, nice: true },
    marks: [
      valueAxis(up.format),
      Plot.axisX({
        ...AXIS,
        ticks: chart.logX ? logTicks : 6,
        tickFormat: (value: number) => formatTick(value, across.format),
      }),
      Plot.text([up.label], { frameAnchor: 'top-left', dx: -38, dy: -28, fill: INK, fontSize: 11 }),
      Plot.text([across.label], { frameAnchor: 'bottom-right', dx: 33, dy: 38, fill: INK, fontSize: 11 }),
      Plot.ruleY([0], { stroke: INK }),
      Plot.dot(rows, {
        ...tips(table),
        x: chart.x,
        y: chart.y,
        r: RADIUS,
        fill: toneColour(chart.tone),
        fillOpacity: 0.55,
      }),
      names,
    ],
  });
  return { svg };
}
