import type { Row } from '../../../model/query/table.ts';
import { counted } from '../../../util/words.ts';
import type { ColourMode, NetworkMap } from '../../page/chart.ts';
import { type Column, numberIn, textIn } from '../../page/table.ts';
import { type Colouring, ROUND_NUMBERS } from '../colours.ts';
import { shape, svgFrame } from '../dom.ts';
import { type Drawing, transformOf, WHOLE_MAP, type Zoom } from '../picture.ts';
import { placeLabels, type Spot } from '../text.ts';
import { tipOf } from '../tooltip.ts';
import { showsCodes, type Terrain, terrainOf } from './ground.ts';

export interface Scene {
  map: NetworkMap;
  /** Both busiest first. With a chosen place, the routes are those that leave it. */
  places: Row[];
  routes: Row[];
  chosen: string | null;
  mode: ColourMode | undefined;
  colouring: Colouring;
  tipColumns: Column[];
}

interface Circle extends Spot {
  code: string;
  place: Row;
  colour: string;
}

const SMALLEST_RADIUS = 1.9;
const ALWAYS_NAMED = 6;
const NAMES_APART = 36;

export function drawNetwork(scene: Scene, width: number): Pick<Required<Drawing>, 'svg' | 'zoomTo'> {
  const { map, places, routes, chosen, mode, colouring } = scene;
  const terrain = terrainOf(map, places, width);
  const busiest = Number(places[0]?.traffic);
  const radiusOf = (traffic: number): number =>
    Math.max(terrain.smallestRadius ?? SMALLEST_RADIUS, terrain.largestRadius * Math.sqrt(traffic / busiest));
  const circles = places.flatMap((place): Circle[] => {
    const point = terrain.locate(place);
    if (!point) return [];
    const code = textIn(place, 'code');
    const text = width < 600 && showsCodes(map) ? code : textIn(place, 'label');
    const colour = colouring.colourOf(numberIn(place, mode?.key ?? ''));
    return [{ code, place, text, colour, x: point[0], y: point[1], radius: radiusOf(Number(place.traffic)) }];
  });
  const byCode = new Map(circles.map((circle) => [circle.code, circle]));
  const reached = new Set([chosen ?? '', ...routes.map((route) => textIn(route, 'destination'))]);

  const dots = circles.map(({ code, place, radius, colour }) =>
    shape('circle', {
      r: radius,
      fill: colour,
      class: code === chosen ? 'chosen' : chosen !== null && !reached.has(code) ? 'faded' : undefined,
      'data-code': code,
      'data-tip': tipOf(scene.tipColumns, place),
    }),
  );
  const named = chosen === null ? circles : [...reached].flatMap((code) => byCode.get(code) ?? []);
  const room = { width, height: terrain.height, most: Math.round(width / (showsCodes(map) ? 38 : 80)) };
  const ground = shape(
    'g',
    { class: 'ground' },
    ...terrain.backdrop,
    shape('g', { class: chosen === null ? 'arcs' : 'arcs narrowed' }, ...arcs(scene, byCode, terrain, width)),
  );
  let labels = shape('g');
  const svg = svgFrame(
    width,
    terrain.height,
    ground,
    shape('g', { class: mode?.ramp === 'communities' ? 'places' : 'places shaded' }, ...dots),
    labels,
    ...(width < 600 ? [] : [sizeKey(terrain, busiest, radiusOf, map.edge)]),
  );

  // Circles and names keep their size, so that zooming draws neighbours apart and makes room for more names.
  const zoomTo = (zoom: Zoom): void => {
    const moved = (circle: Circle): Circle => ({
      ...circle,
      x: circle.x * zoom.k + zoom.x,
      y: circle.y * zoom.k + zoom.y,
    });
    const isInView = ({ x, y }: Circle): boolean =>
      zoom.k === 1 || (x >= 0 && y >= 0 && x <= width && y <= terrain.height);
    const all = circles.map(moved);
    ground.setAttribute('transform', transformOf(zoom));
    all.forEach((circle, at) => {
      dots[at]?.setAttribute('cx', String(circle.x));
      dots[at]?.setAttribute('cy', String(circle.y));
      dots[at]?.classList.toggle('beyond', !isInView(circle));
    });
    const inView = named.map(moved).filter(isInView);
    const worthNaming = map.ground.type === 'world' ? spreadOut(inView) : inView;
    labels.replaceWith(
      (labels = placeLabels(distinctlyNamed(worthNaming.slice(0, room.most * 2)), all.filter(isInView), room)),
    );
  };
  zoomTo(WHOLE_MAP);
  return { svg, zoomTo };
}

/** The busiest airports of the world lie in a few clusters. Named by size alone, whole continents would have no name. */
function spreadOut(circles: Circle[]): Circle[] {
  const kept = circles.slice(0, ALWAYS_NAMED);
  for (const circle of circles.slice(ALWAYS_NAMED)) {
    if (kept.every(({ x, y }) => Math.hypot(x - circle.x, y - circle.y) > NAMES_APART)) kept.push(circle);
  }
  return kept;
}

/** A label that two places share is drawn once. */
function distinctlyNamed(circles: Circle[]): Circle[] {
  return circles.filter(({ text }, index) => circles.findIndex((other) => other.text === text) === index);
}

/** The two directions of a route share one arc. */
function arcs(
  { routes, chosen, mode, colouring }: Scene,
  circles: Map<string, Circle>,
  terrain: Terrain,
  width: number,
): SVGElement[] {
  const pairs = new Map<string, { from: Circle; to: Circle; count: number; route: Row }>();
  for (const route of routes) {
    const [from, to] = [circles.get(textIn(route, 'origin')), circles.get(textIn(route, 'destination'))];
    if (!from || !to || from === to) continue;
    const key = [from.code, to.code].sort().join('\0');
    pairs.set(key, { from, to, route, count: (pairs.get(key)?.count ?? 0) + Number(route.count) });
  }
  const most =
    chosen === null ? Math.min(circles.size * 3 + 30, terrain.mostArcs ?? (width < 600 ? 200 : 420)) : Infinity;
  const drawn = [...pairs.values()].sort((a, b) => b.count - a.count).slice(0, most);
  const [heaviest, thickest] = [drawn[0]?.count ?? 1, terrain.thickestArc];
  return drawn.reverse().map(({ from, to, count, route }) => {
    const own = mode && chosen !== null ? numberIn(route, mode.key) : null;
    const shared = mode?.ramp === 'communities' && (chosen !== null || from.colour === to.colour);
    return shape('path', {
      d: terrain.join(from, to),
      stroke: shared ? to.colour : own === null ? 'var(--arc)' : colouring.colourOf(own),
      'stroke-width': Math.max(chosen === null ? 0.5 : 0.9, (thickest * count) / heaviest).toFixed(2),
    });
  });
}

function sizeKey(
  { keyAt: [x, foot] }: Terrain,
  busiest: number,
  radiusOf: (traffic: number) => number,
  edge: string,
): SVGElement {
  const traffic = ROUND_NUMBERS.findLast((value) => value <= busiest) ?? 1;
  const radius = radiusOf(traffic);
  return shape(
    'g',
    { class: 'scale' },
    shape('circle', { cx: x, cy: foot - radius, r: radius }),
    shape('text', { x: x + radius + 6, y: foot - radius + 4 }, counted(traffic, edge)),
  );
}
