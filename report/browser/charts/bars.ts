import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/row.ts';
import type { Bars } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { columnOf, numberIn, rowsOf, textIn, type DataTable } from '../../page/table.ts';
import { toneColour } from '../colours.ts';
import type { Drawing } from '../picture.ts';
import { shortened, widestOf, widthOf } from '../text.ts';
import { HALO, INK, MUTED, plot, seriesLegend, strips } from './house-style.ts';

const GAP = 8;

/** In pixels: a row's height, a bar's thickness, and how far under the row's middle the bars' middle lies. */
function proportions({ labelsAbove, series }: Bars, rows: number): { row: number; bar: number; drop: number } {
  if (labelsAbove) return { row: 24 + 10 * series.length, bar: 8, drop: 7 };
  if (series.length > 1) return { row: 34, bar: 12, drop: 0 };
  return rows > 12 ? { row: 22, bar: 14, drop: 0 } : { row: 26, bar: 16, drop: 0 };
}

export function drawBars(chart: Bars, table: DataTable, width: number): Drawing {
  const { series, reference, labelsAbove } = chart;
  const rows = rowsOf(table).slice(0, chart.most);
  const size = proportions(chart, rows.length);
  const valueOf = (row: Row, key: string): number => numberIn(row, key) ?? 0;
  const valueText = (row: Row, key: string): string => formatCell(row[key], columnOf(table, key).format);
  const labelOf = (row: Row): string => textIn(row, chart.label);
  const detailOf = (row: Row): string => {
    const detail = textIn(row, chart.detail ?? '');
    return detail === labelOf(row) ? '' : detail;
  };

  const values = rows.flatMap((row) => series.map(({ key }) => valueOf(row, key)));
  const [low, high] = [Math.min(0, ...values, reference?.value ?? 0), Math.max(0, ...values, reference?.value ?? 0)];
  const valueRoom = widestOf(rows.flatMap((row) => series.map(({ key }) => valueText(row, key)))) + GAP;
  const detailWidth = widestOf(rows.map(detailOf));
  const detailRoom = detailWidth > 0 ? detailWidth + GAP : 0;
  const marginLeft = labelsAbove ? 0 : Math.min(width * 0.46, detailRoom + widestOf(rows.map(labelOf)) + GAP + 2);
  const marginTop = reference ? 20 : 0;
  const y = (_: Row, index: number): number => index;

  const labelRoom = (row: Row): number =>
    labelsAbove ? width - widthOf(detailOf(row)) - GAP : marginLeft - detailRoom - GAP;
  const words = {
    y,
    frameAnchor: 'left',
    dx: -marginLeft,
    dy: labelsAbove ? size.drop - 7 - 5 * series.length : 0,
  } as const;
  const labels = [
    Plot.text(rows, {
      ...words,
      text: (row: Row) => shortened(labelOf(row), labelRoom(row)),
      dx: labelsAbove ? 0 : detailRoom - marginLeft,
      fill: INK,
    }),
    Plot.text(rows, {
      ...words,
      ...(labelsAbove && { frameAnchor: 'right', dx: valueRoom - 1 }),
      text: detailOf,
      fill: MUTED,
      fontSize: 11,
    }),
  ];

  const bars = series.flatMap(({ key, tone }, index) => {
    const dy = size.drop + (index - (series.length - 1) / 2) * (size.bar + 1);
    const inset = (size.row - size.bar) / 2;
    const x = (row: Row): number => valueOf(row, key);
    const fill = (row: Row): string => toneColour(x(row) < 0 ? (tone === 'warm' ? 'cool' : 'warm') : tone);
    const text = (row: Row): string => valueText(row, key);
    return [
      Plot.barX(rows, { y, x1: 0, x2: x, fill, dy, insetTop: inset, insetBottom: inset }),
      Plot.text(rows, {
        y,
        x: (row: Row) => Math.max(0, x(row)),
        text,
        dx: 5,
        dy,
        textAnchor: 'start',
        fill: MUTED,
        fontSize: 11,
        ...HALO,
      }),
    ];
  });

  const referenceMarks = reference && [
    Plot.ruleX([reference.value], { stroke: INK, strokeDasharray: '2 2', insetTop: -4 }),
    Plot.text([reference.value], {
      x: Plot.identity,
      text: () => `${reference.label}: ${formatCell(reference.value, columnOf(table, series[0]?.key ?? '').format)}`,
      frameAnchor: 'top',
      dy: -18,
      fill: INK,
      fontSize: 11,
    }),
  ];

  const svg = plot({
    width,
    height: marginTop + rows.length * size.row,
    margin: 0,
    marginTop,
    marginLeft,
    marginRight: valueRoom,
    x: { axis: null, domain: [low, high > low ? high : 1] },
    y: { axis: null, type: 'band', padding: 0, domain: rows.map(y) },
    marks: [
      referenceMarks,
      bars,
      labels,
      Plot.cell(rows, { ...strips(table), y, insetLeft: -marginLeft, insetRight: -valueRoom }),
    ],
  });
  return { svg, legend: seriesLegend(series, table) };
}
