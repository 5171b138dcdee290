import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/query/table.ts';
import type { Bars } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { columnOf, numberIn, rowsOf, textIn, type DataTable } from '../../page/table.ts';
import { paleColour, toneColour } from '../colours.ts';
import type { Drawing } from '../picture.ts';
import { shortened, widestOf, widthOf } from '../text.ts';
import { INK, MUTED, plot, referenceText, seriesLegend, strips } from './house-style.ts';

const GAP = 8;

/** In pixels: a row's height, a bar's thickness, and how far under the row's middle the bars' middle lies. */
function proportions({ labelsAbove, series }: Bars, rows: number): { row: number; bar: number; drop: number } {
  if (labelsAbove) return series.length > 1 ? { row: 48, bar: 11, drop: 7 } : { row: 35, bar: 8, drop: 7 };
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
  const shortLabel = (row: Row): string => shortened(labelOf(row), labelRoom(row));
  const domain = [low, high > low ? high : 1] as const;
  const afterLabel = (row: Row): number =>
    low + ((widthOf(shortLabel(row)) + GAP) / (width - valueRoom)) * (domain[1] - low);
  const words = {
    y,
    frameAnchor: 'left',
    dx: -marginLeft,
    dy: labelsAbove ? size.drop - 9 - (size.bar * series.length) / 2 : 0,
  } as const;
  const labels = [
    Plot.text(rows, {
      ...words,
      text: shortLabel,
      dx: labelsAbove ? 0 : detailRoom - marginLeft,
      fill: INK,
    }),
    Plot.text(rows, {
      ...words,
      ...(labelsAbove && { frameAnchor: undefined, textAnchor: 'start', x: afterLabel }),
      text: detailOf,
      fill: MUTED,
      fontSize: 11,
    }),
  ];

  const bars = series.flatMap(({ key, tone }, index) => {
    const dy = size.drop + (index - (series.length - 1) / 2) * (size.bar + 1);
    const inset = (size.row - size.bar) / 2;
    const x = (row: Row): number => valueOf(row, key);
    const fill = (row: Row): string => {
      if (reference) return x(row) < reference.value ? paleColour(tone) : toneColour(tone);
      return toneColour(x(row) >= 0 ? tone : tone === 'warm' ? 'cool' : 'warm');
    };
    // Numbers at the ends of the bars would cross the reference, so beside one they stand in a column.
    const end = (row: Row): number => (reference ? high : Math.max(0, x(row)));
    const text = (row: Row): string => valueText(row, key);
    return [
      Plot.barX(rows, { y, x1: 0, x2: x, fill, dy, insetTop: inset, insetBottom: inset }),
      Plot.text(rows, {
        y,
        x: end,
        text,
        dx: 5,
        dy,
        textAnchor: 'start',
        fill: MUTED,
        fontSize: 11,
      }),
    ];
  });

  const referenceMarks = reference && [
    Plot.ruleX([reference.value], { stroke: INK, strokeDasharray: '2 2', insetTop: -4 }),
    Plot.text([reference.value], {
      x: Plot.identity,
      text: () => referenceText(reference, columnOf(table, series[0]?.key ?? '').format),
      frameAnchor: 'top',
      textAnchor: reference.value - low > (high - low) * 0.8 ? 'end' : 'middle',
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
    x: { axis: null, domain },
    y: { axis: null, type: 'band', padding: 0, domain: rows.map(y) },
    marks: [
      bars,
      referenceMarks,
      labels,
      Plot.cell(rows, { ...strips(table), y, insetLeft: -marginLeft, insetRight: -valueRoom }),
    ],
  });
  return { svg, legend: seriesLegend(series, table) };
}
