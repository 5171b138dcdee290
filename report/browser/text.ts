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
