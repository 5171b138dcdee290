import { formatCount } from '../../util/words.ts';
import type { Chart } from '../page/chart.ts';
import type { Figure } from '../page/page.ts';
import type { DataTable } from '../page/table.ts';
import { drawBars } from './charts/bars.ts';
import { drawColumns } from './charts/columns.ts';
import { drawCurves } from './charts/curves.ts';
import { drawHeatmap } from './charts/heatmap.ts';
import { drawLine } from './charts/line.ts';
import { drawRanks } from './charts/ranks.ts';
import { drawScatter } from './charts/scatter.ts';
import { dataTable, type Order } from './data-table.ts';
import { button, element } from './dom.ts';
import { saveCsv, saveImage } from './download.ts';
import { legendElement } from './legend.ts';
import { networkPicture } from './map/network-picture.ts';
import { statePicture } from './map/state-picture.ts';
import { makeZoomable } from './map/zoom.ts';
import { type Choice, type Drawing, type Picture, WHOLE_MAP, type Zoom } from './picture.ts';
import { followMarks, hideTooltip } from './tooltip.ts';

/** In CSS pixels. The layout for paper cannot be measured before it is printed, so the print styles fix these. */
const PRINTED_WIDTHS: Record<Figure['span'], number> = { full: 700, 'two-thirds': 560, half: 338, third: 338 };

/** For a page on which figures come and go. */
interface Mounting {
  /** Aborted when the figure leaves the page. */
  signal?: AbortSignal;
  /** Stands in for the picture that the figure's chart describes. */
  picture?: Picture;
  /** The dataset, period and carrier, for the title of a saved image. */
  about?: string;
  /** Keeps a map's zoom from one mounting to the next. */
  zoom?: { current: Zoom };
}

export function mountFigure(
  figure: Figure,
  choice: Choice,
  { signal, picture: given, about, zoom = { current: WHOLE_MAP } }: Mounting = {},
): void {
  const frame = document.getElementById(figure.id);
  const holder = frame?.querySelector('.picture');
  if (!frame || !holder) return;
  const tool = (label: string, onClick: () => void): HTMLButtonElement =>
    button({ 'aria-label': `${label}: ${figure.title}` }, onClick, label);
  let order: Order = (cells) => [...cells];
  const onSort = (chosen: Order): void => void (order = chosen);
  const csvTool = (shown: () => DataTable): HTMLButtonElement => {
    const { cells, total } = figure.table;
    const label = total > cells.length ? `CSV of the first ${formatCount(cells.length)}` : 'CSV';
    return tool(label, () => saveCsv({ ...shown(), cells: order(shown().cells) }, figure.id));
  };
  const { chart } = figure;
  if (!chart) {
    holder.append(dataTable(figure.table, figure.title, { onSort }));
    frame.append(
      element(
        'div',
        { class: 'tools' },
        csvTool(() => figure.table),
      ),
    );
    return;
  }

  const picture: Picture =
    given ??
    (chart.type === 'network'
      ? networkPicture(chart, figure.table, choice, redraw)
      : chart.type === 'states'
        ? statePicture(chart, figure.table, choice, redraw)
        : { draw: (width) => drawChart(chart, figure.table, width) });
  const stage = element('div', {
    class: 'stage',
    tabindex: 0,
    role: 'group',
    'aria-label': `${figure.title}. The arrow keys step through its values.`,
  });
  const legend = element('div');
  const data = element('div', { class: 'data' });
  const showTable = tool('Table', () => {
    showTable.ariaExpanded = String(showTable.ariaExpanded !== 'true');
    fillTable();
  });
  const tools = [
    showTable,
    csvTool(() => drawing.narrowed?.table ?? figure.table),
    tool('Image', () => void saveImage(figure, drawing, legend, about)),
  ];
  showTable.ariaExpanded = 'false';
  const key = element('div', { class: 'key' }, ...(picture.controls ? [picture.controls] : []), legend);
  holder.append(element('div', { class: 'drawing' }, key, stage), ...(picture.panel ? [picture.panel] : []));
  frame.append(element('div', { class: 'tools' }, ...tools), data);
  followMarks(stage, picture.onPick);

  let width = stage.clientWidth;
  let drawing = draw();
  const zoomable = drawing.zoomTo && makeZoomable(stage, (to) => drawing.zoomTo?.((zoom.current = to)));
  if (zoomable) {
    key.append(zoomable.buttons);
    stage.ariaLabel = `${figure.title}. The arrow keys step through its values. Plus and minus zoom, and Shift with an arrow moves it.`;
    if (zoom.current.k > 1) zoomable.moveTo(zoom.current);
  }

  function draw(): Drawing {
    const made = picture.draw(Math.max(width, 200));
    made.svg.setAttribute('aria-hidden', 'true');
    if (zoom.current.k > 1) made.zoomTo?.(zoom.current);
    hideTooltip();
    stage.replaceChildren(made.svg);
    legend.replaceChildren(...(made.legend ? [legendElement(made.legend)] : []));
    return made;
  }

  function fillTable(): void {
    const { caption = figure.title, table = figure.table } = drawing.narrowed ?? {};
    order = (cells) => [...cells];
    data.replaceChildren(...(showTable.ariaExpanded === 'true' ? [dataTable(table, caption, { onSort })] : []));
  }

  function redraw(): void {
    drawing = draw();
    fillTable();
  }

  function resize(to: number): void {
    if (to === width) return;
    const { k, x, y } = zoom.current;
    zoom.current = { k, x: (x * to) / (width || to), y: (y * to) / (width || to) };
    width = to;
    drawing = draw();
    if (k > 1) zoomable?.moveTo(zoom.current);
  }

  // Drawing changes the stage's height, which the browser reports as an error if it happens inside the observer.
  const observer = new ResizeObserver(() => requestAnimationFrame(() => resize(stage.clientWidth)));
  observer.observe(stage);
  signal?.addEventListener('abort', () => observer.disconnect());

  addEventListener('beforeprint', () => resize(PRINTED_WIDTHS[figure.span]), { signal });
  addEventListener('afterprint', () => resize(stage.clientWidth), { signal });
}

function drawChart(chart: Chart, table: DataTable, width: number): Drawing {
  switch (chart.type) {
    case 'bars':
      return drawBars(chart, table, width);
    case 'columns':
      return drawColumns(chart, table, width);
    case 'line':
      return drawLine(chart, table, width);
    case 'curves':
      return drawCurves(chart, table, width);
    case 'heatmap':
      return drawHeatmap(chart, table, width);
    case 'scatter':
      return drawScatter(chart, table, width);
    case 'ranks':
      return drawRanks(chart, table, width);
  }
}
