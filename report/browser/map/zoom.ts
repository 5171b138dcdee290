// Zooming and panning a map by wheel, pinch, drag, keys and buttons.
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { button, element } from '../dom.ts';
import type { Zoom } from '../picture.ts';
import { hideTooltip } from '../tooltip.ts';

const keepWithin = zoom().constrain();
const MOST = 40;
const PAN_PIXELS = 60;
const PANS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A wheel that is scrolling the page goes on doing so when the map comes under the pointer. */
const SCROLLING_MS = 400;
let scrolledAt = -Infinity;
addEventListener('scroll', () => (scrolledAt = performance.now()));

/** Gives the buttons, and a function that takes the map back to a zoom. */
export function makeZoomable(
  stage: HTMLElement,
  onZoom: (to: Zoom) => void,
): { buttons: HTMLElement; moveTo: (to: Zoom) => void } {
  let scale = 1;
  const bounds = (): [[number, number], [number, number]] => [
    [0, 0],
    [stage.clientWidth, stage.clientHeight],
  ];
  const behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent([1, MOST])
    .extent(bounds)
    .constrain((to) => keepWithin(to, bounds(), bounds()))
    .clickDistance(5)
    .filter((event: Event) => {
      if (event instanceof WheelEvent) return performance.now() - scrolledAt > SCROLLING_MS;
      // On a map that is not zoomed, one finger scrolls the page.
      return scale > 1 || ('touches' in event && (event as TouchEvent).touches.length > 1);
    })
    .touchable(true)
    .on('zoom', ({ transform: { k, x, y } }: D3ZoomEvent<HTMLElement, unknown>) => {
      scale = k;
      stage.classList.toggle('zoomed', k > 1);
      hideTooltip();
      onZoom({ k, x, y });
    });
  // A double click chooses a place twice, and a double tap must too.
  const selection = select(stage).call(behaviour).on('dblclick.zoom', null);
  const moveTo = ({ k, x, y }: Zoom): void => behaviour.transform(selection, zoomIdentity.translate(x, y).scale(k));
  const steps = {
    '+': ['Zoom in', (): void => behaviour.scaleBy(selection, 2)],
    '-': ['Zoom out', (): void => behaviour.scaleBy(selection, 0.5)],
    '0': ['Show all of the map', (): void => moveTo(zoomIdentity)],
  } as const;

  stage.classList.add('zoomable');
  stage.addEventListener('keydown', (event) => {
    const { key, shiftKey, ctrlKey, metaKey } = event;
    const [pan, step] = [shiftKey && PANS[key], Object.entries(steps).find(([sign]) => sign === key.replace('=', '+'))];
    if (ctrlKey || metaKey || !(pan || step)) return;
    event.preventDefault();
    if (pan) behaviour.translateBy(selection, (pan[0] * PAN_PIXELS) / scale, (pan[1] * PAN_PIXELS) / scale);
    else step?.[1][1]();
  });
  const signs = { '+': '+', '-': '−', '0': 'All' };
  const buttons = (['+', '-', '0'] as const).map((sign) =>
    button({ 'aria-label': steps[sign][0], title: steps[sign][0] }, steps[sign][1], signs[sign]),
  );
  return { buttons: element('div', { class: 'zoom', role: 'group', 'aria-label': 'Zoom' }, ...buttons), moveTo };
}
