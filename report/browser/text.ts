import { shape } from './dom.ts';

export const CHART_FONT = '12px "Libre Franklin", system-ui, sans-serif';

const ruler = document.createElement('canvas').getContext('2d');

export function widthOf(text: string): number {
  if (!ruler) return text.length * 7;
  ruler.font = CHART_FONT;
  return ruler.measureText(text).width;
}

export function widestOf(texts: readonly string[]): number {
  return Math.ceil(Math.max(0, ...texts.map(widthOf)));
}

/** The tooltip and the table have the whole text. */
export function shortened(text: string, room: number): string {
  if (widthOf(text) <= room) return text;
  let kept = text.slice(0, Math.ceil(room / 3));
  while (kept.length > 1 && widthOf(`${kept}…`) > room) kept = kept.slice(0, -1);
  return `${kept.trimEnd()}…`;
}

export interface Spot {
  text: string;
  x: number;
  y: number;
  radius: number;
}

type Box = [left: number, top: number, right: number, bottom: number];

const LINE = 13;
const WIDEST = 150;

function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

function boxAround({ x, y, radius }: Spot): Box {
  const half = radius * 0.8;
  return [x - half, y - half, x + half, y + half];
}

/**
 * Names the spots in their order. Each takes the free side of its circle that hides least of the `others`, and one with
 * no free side goes unnamed.
 */
export function placeLabels(
  spots: readonly Spot[],
  others: readonly Spot[],
  room: { width: number; height: number; most: number },
): SVGGElement {
  const group = shape('g', { class: 'labels' });
  const taken = spots.slice(0, room.most).map(boxAround);
  const isFree = (box: Box): boolean =>
    box[0] >= 0 &&
    box[1] >= 0 &&
    box[2] <= room.width &&
    box[3] <= room.height &&
    !taken.some((other) => overlap(box, other));
  const hidden = (box: Box): number =>
    others.reduce((sum, other) => sum + (overlap(box, boxAround(other)) ? other.radius ** 2 : 0), 0);
  for (const { text: whole, x, y, radius } of spots) {
    if (group.childElementCount >= room.most) break;
    const text = shortened(whole, Math.min(WIDEST, room.width / 3));
    const [width, gap] = [widthOf(text) + 3, radius + 3];
    const corners = [
      [x + gap, y - LINE / 2],
      [x - gap - width, y - LINE / 2],
      [x - width / 2, y - gap - LINE + 1],
      [x - width / 2, y + gap - 1],
    ] as const;
    const [box] = corners
      .map(([left, top]): Box => [left, top, left + width, top + LINE])
      .filter(isFree)
      .sort((a, b) => hidden(a) - hidden(b));
    if (!box) continue;
    taken.push(box);
    group.append(shape('text', { x: box[0] + 1, y: box[3] - 2.5 }, text));
  }
  return group;
}
