// What all charts share: Observable Plot, set in the page's type and colours.
import * as Plot from '@observablehq/plot';
import type { Row } from '../../../model/query/table.ts';
import type { Reference, Series } from '../../page/chart.ts';
import { formatCell, formatTick, type Format } from '../../page/format.ts';
import { columnOf, type DataTable } from '../../page/table.ts';
import { toneColour } from '../colours.ts';
import type { Legend } from '../legend.ts';
import { widestOf } from '../text.ts';
import { tipOf } from '../tooltip.ts';

export const INK = 'var(--ink)';
export const MUTED = 'var(--muted)';

/** Keeps a label readable where it crosses a line. */
export const HALO = { stroke: 'var(--paper)', strokeWidth: 4 } as const;
export const AXIS = { tickSize: 0, tickPadding: 7, label: null, fill: MUTED, fontSize: 11 } as const;

/** A mark's `title` becomes its tooltip. */
export function plot(options: Plot.PlotOptions): SVGSVGElement {
  const svg = Plot.plot({ color: { type: 'identity' }, ...options, figure: false }) as SVGSVGElement;
  svg.querySelector('style')?.remove();
  for (const title of svg.querySelectorAll('title')) {
    title.parentElement?.setAttribute('data-tip', title.textContent);
    title.remove();
  }
  return svg;
}

export function tips(table: DataTable): { title: (row: Row) => string } {
  return { title: (row) => tipOf(table.columns, row) };
}

/** An unseen strip across the chart, which is easier to point at than a thin bar or a line. */
export function strips(table: DataTable): Plot.MarkOptions {
  return { ...tips(table), className: 'strips', fill: INK, fillOpacity: 0 };
}

export function valueAxis(format: Format, label = (value: number) => value): Plot.Markish[] {
  // An axis of counts gets ticks only at whole numbers.
  const wanted = (value: number): boolean => format !== 'count' || Number.isInteger(value);
  const tickFormat = (value: number): string => (wanted(value) ? formatTick(label(value), format) : '');
  return [
    Plot.gridY({ ticks: 4, stroke: 'var(--rule)', strokeOpacity: 1 }),
    Plot.axisY({ ...AXIS, ticks: 4, tickFormat }),
  ];
}

/** Names the highest point, and keeps the name inside the chart. `across` runs from 0 at the left to 1 at the right. */
export function peakLabel(
  point: [x: unknown, y: number],
  lines: string[],
  across: number,
  width: number,
): Plot.Markish {
  const half = widestOf(lines) / 2 / width;
  const textAnchor = across < half ? 'start' : across > 1 - half * 1.3 ? 'end' : 'middle';
  const place = { x: () => point[0], y: () => point[1], lineAnchor: 'bottom', textAnchor, ...HALO } as const;
  const [value = '', name] = lines;
  return [
    Plot.text([0], { ...place, text: () => value, dy: -7, fill: INK, fontWeight: 700 }),
    name === undefined ? null : Plot.text([0], { ...place, text: () => name, dy: -22, fill: MUTED }),
  ];
}

export function referenceText({ label, value }: Reference, format: Format): string {
  return `${label}: ${formatCell(value, format)}`;
}

/** A dashed line across a chart of columns or a line. Its legend names it, as no spot on the chart is sure to be free. */
export function referenceRule(reference: Reference | undefined): Plot.Markish {
  return reference && Plot.ruleY([reference.value], { stroke: INK, strokeDasharray: '2 3' });
}

export function withReference(
  legend: Legend | undefined,
  reference: Reference | undefined,
  format: Format,
): Legend | undefined {
  return reference ? { colours: [], labels: [], ...legend, dashed: referenceText(reference, format) } : legend;
}

export function seriesLegend(series: readonly Series[], table: DataTable): Legend | undefined {
  if (series.length < 2) return undefined;
  return {
    colours: series.map(({ tone }) => toneColour(tone)),
    labels: series.map(({ key }) => columnOf(table, key).label),
  };
}
