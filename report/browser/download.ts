import type { Cell } from '../../model/query/table.ts';
import { spreadsheetSafe } from '../../util/spreadsheet.ts';
import type { Figure } from '../page/page.ts';
import type { DataTable } from '../page/table.ts';
import { element, shape } from './dom.ts';
import type { Drawing } from './picture.ts';

/** Time enough for the browser to start the download. */
const KEPT_MS = 60_000;

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

function field(cell: Cell): string {
  const text = spreadsheetSafe(cell);
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Values are unrounded. */
export function csvLines({ columns, cells }: Pick<DataTable, 'columns' | 'cells'>): string[] {
  return [columns.map(({ key }) => key), ...cells].map((row) => `${row.map(field).join(',')}\n`);
}

/** The byte-order mark makes a spreadsheet read accents as UTF-8. A table that was cut says so in its name. */
export function saveCsv(table: DataTable, id: string): void {
  const cut = table.total > table.cells.length ? `-first-${table.cells.length}-of-${table.total}` : '';
  saveFile(new Blob(['\uFEFF', ...csvLines(table)], { type: 'text/csv' }), `${id}${cut}.csv`);
}

const MARGIN = 24;
const DENSITY = 2;

/** An image sees none of the page's styles, so each shape takes these along. */
const CARRIED = [
  ...['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-linejoin', 'stroke-dasharray'],
  ...['opacity', 'paint-order', 'font-family', 'font-size', 'font-weight', 'font-variant-numeric', 'text-anchor'],
  ...['vector-effect', 'display'],
];

async function imageOf(svg: SVGSVGElement): Promise<HTMLImageElement> {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>('*')];
  [svg, ...svg.querySelectorAll('*')].forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const name of CARRIED) copies[index]?.style.setProperty(name, style.getPropertyValue(name));
  });
  const rules = [...document.styleSheets].flatMap((styles) => [...styles.cssRules]);
  copy.append(
    shape('style', {}, ...rules.filter((rule) => rule instanceof CSSFontFaceRule).map((rule) => rule.cssText)),
  );
  const image = element('img', {
    src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`,
  });
  await image.decode();
  return image;
}

/** Paints the legend as the page has laid it out. Gives its height. */
function paintLegend(pen: CanvasRenderingContext2D, legend: HTMLElement, top: number, family: string): number {
  const whole = legend.getBoundingClientRect();
  for (const part of legend.querySelectorAll('i, span')) {
    const box = part.getBoundingClientRect();
    const [x, y] = [box.left - whole.left, top + box.top - whole.top];
    const style = getComputedStyle(part);
    pen.font = `${style.fontSize} ${family}`;
    pen.fillStyle = part.tagName === 'I' ? style.backgroundColor : style.color;
    if (part.tagName === 'I') pen.fillRect(x, y, box.width, box.height);
    else pen.fillText(part.textContent, x, y + 2);
  }
  return whole.height;
}

/** A PNG that can stand alone: the drawing under its title and legend, with a line that says where it is from. */
export async function saveImage(
  figure: Figure,
  { svg, narrowed }: Drawing,
  legend: HTMLElement,
  about?: string,
): Promise<void> {
  const image = await imageOf(svg);
  const page = getComputedStyle(document.body);
  const canvas = element('canvas');
  const pen = canvas.getContext('2d');
  if (!pen) return;

  const write = (text: string, top: number, size: number, weight: number, colour: string): number => {
    pen.font = `${weight} ${size}px ${page.fontFamily}`;
    pen.fillStyle = page.getPropertyValue(colour);
    const lines: string[] = [];
    for (const word of text.split(' ')) {
      const longer = `${lines.at(-1) ?? ''} ${word}`;
      if (lines.length > 0 && pen.measureText(longer).width <= image.width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    lines.forEach((line, index) => pen.fillText(line, 0, top + index * size * 1.4));
    return top + lines.length * size * 1.4 + 2;
  };
  const paint = (): number => {
    let top = write([narrowed?.caption ?? figure.title, about ?? []].flat().join(' · '), 0, 17, 700, '--ink');
    top = write(figure.subtitle, top, 13, 400, '--muted') + 8;
    top += paintLegend(pen, legend, top, page.fontFamily) + 4;
    pen.drawImage(image, 0, top, image.width, image.height);
    top += image.height + 12;
    if (figure.note) top = write(figure.note, top, 11, 400, '--muted');
    return write(about === undefined ? document.title : 'flightgraph', top, 11, 400, '--muted');
  };

  // The first painting only measures. Sizing the canvas clears it.
  const height = paint();
  canvas.width = (image.width + 2 * MARGIN) * DENSITY;
  canvas.height = (height + 2 * MARGIN) * DENSITY;
  pen.fillStyle = page.backgroundColor;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(DENSITY, DENSITY);
  pen.translate(MARGIN, MARGIN);
  pen.textBaseline = 'top';
  paint();
  canvas.toBlob((png) => {
    if (png) saveFile(png, `${figure.id}.png`);
  });
}
