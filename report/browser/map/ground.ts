// What a network is drawn on: the US, the world, a plain plot of coordinates, or a ring for places that have none.
import { geoDistance, geoMercator } from 'd3-geo';
import { EARTH_RADIUS_METRES } from '../../../model/network/network.ts';
import type { Row } from '../../../model/query/table.ts';
import type { NetworkMap, WorldAtlas } from '../../page/chart.ts';
import { type Bounds, isWithin, positionOf } from '../../page/regions.ts';
import { type DataTable, numberIn } from '../../page/table.ts';
import { ROUND_NUMBERS } from '../colours.ts';
import { shape } from '../dom.ts';
import { type Point, unitedStates } from './united-states.ts';
import { worldLayout } from './world.ts';

interface Placed {
  place: Row;
  x: number;
  y: number;
}

export interface Terrain {
  height: number;
  backdrop: SVGElement[];
  locate: (place: Row) => Point | null;
  /** The path of the line between two places. */
  join: (from: Placed, to: Placed) => string;
  /** Where the key to the circles' sizes has its foot. */
  keyAt: Point;
  /** Set where places lie so close that the usual dots and number of lines would not do. */
  smallestRadius?: number;
  mostArcs?: number;
  largestRadius: number;
  thickestArc: number;
}

/** The room that is left under the plot for the keys to size and distance. */
const FOOT = 24;
const MANY_PLACES = 250;

/** Places on a map of a country or of the world go by codes that people know. */
export const showsCodes = ({ ground }: NetworkMap): boolean => ground.type === 'us' || ground.type === 'world';

export function terrainOf({ ground, routes }: NetworkMap, places: readonly Row[], width: number): Terrain {
  if (ground.type === 'world') return world(ground.atlas, places, routes, width);
  if (ground.type === 'us') return country(width);
  return ground.type === 'local' ? plain(ground.bounds, places.length, width) : ring(places, width);
}

/** Joins places by a curve with the control point that `bend` gives. */
function curved(bend: (from: Point, to: Point) => Point): Terrain['join'] {
  return (from, to) => `M${from.x},${from.y}Q${bend([from.x, from.y], [to.x, to.y]).join()} ${to.x},${to.y}`;
}

/** Every arc bows to the north, as a great circle does. One that runs from north to south bows less. */
function bow([x1, y1]: Point, [x2, y2]: Point): Point {
  const lift = (x2 >= x1 ? 1 : -1) * (Math.abs(x2 - x1) < Math.abs(y2 - y1) / 2 ? 0.08 : 0.13);
  return [(x1 + x2) / 2 + (y2 - y1) * lift, (y1 + y2) / 2 - (x2 - x1) * lift];
}

function country(width: number): Terrain {
  const { height, states, insetNames, project } = unitedStates(width);
  const land = states.map(({ outline, region }) =>
    shape('path', { d: outline, class: region === 'mainland' || region === 'alaska' ? undefined : 'islands' }),
  );
  return {
    height,
    backdrop: [shape('g', { class: 'land' }, ...land), insetNames()],
    locate: (place) => {
      const position = positionOf(place);
      return position && project(position);
    },
    join: curved(bow),
    keyAt: [width * 0.655, width * 0.635],
    largestRadius: 4 + width / 62,
    thickestArc: 1.2 + width / 330,
  };
}

function world(atlas: WorldAtlas, places: readonly Row[], routes: DataTable, width: number): Terrain {
  const { height, outlines, project, greatCircle } = worldLayout(atlas, places, routes, width);
  return {
    height: height + FOOT + 4,
    backdrop: [
      shape('path', { class: 'sea', d: outlines.sea }),
      shape('path', { class: 'graticule', d: outlines.graticule }),
      shape('path', { class: 'continents', d: outlines.land }),
      shape('path', { class: 'borders', d: outlines.borders }),
    ],
    locate: (place) => {
      const position = positionOf(place);
      return position && project(position);
    },
    join: (from, to) => greatCircle(from.place, to.place),
    keyAt: [12, height + FOOT + 2],
    smallestRadius: (places.length > MANY_PLACES ? 1.4 : 2.3) * (width < 600 ? 0.7 : 1),
    mostArcs: width < 600 ? 250 : 650,
    largestRadius: 2.5 + width / 140,
    thickestArc: 1 + width / 450,
  };
}

function plain(bounds: Bounds, places: number, width: number): Terrain {
  const [west, south, east, north] = bounds;
  const corners = {
    type: 'MultiPoint' as const,
    coordinates: [
      [west, south],
      [east, north],
    ],
  };
  const margin = 16 + width / 40;
  const natural = geoMercator().fitWidth(width - 2 * margin, corners)([west, south])?.[1] ?? width;
  const height = Math.round(Math.min(Math.max(natural + 2 * margin + FOOT, 320), 680, width * 1.3));
  const projection = geoMercator().fitExtent(
    [
      [margin, margin],
      [width - margin, height - margin - FOOT],
    ],
    corners,
  );

  const positionAt = (x: number): Point => projection.invert?.([x, height / 2]) ?? [0, 0];
  const kilometresAcross = geoDistance(positionAt(0), positionAt(width)) * (EARTH_RADIUS_METRES / 1000);
  const kilometres = ROUND_NUMBERS.findLast((length) => length <= kilometresAcross / 5) ?? 1;
  const [right, foot] = [width - 16, height - 14];
  const scaleBar = shape(
    'g',
    { class: 'scale' },
    shape('path', { d: `M${right},${foot - 4}v4h${(-kilometres / kilometresAcross) * width}v-4` }),
    shape('text', { x: right, y: foot - 9, 'text-anchor': 'end' }, `${kilometres} km · north is up`),
  );
  return {
    height,
    backdrop: [shape('rect', { class: 'plain', width, height }), scaleBar],
    locate: (place) => {
      const position = positionOf(place);
      return position && isWithin(bounds, position) ? projection(position) : null;
    },
    join: curved(bow),
    keyAt: [34, height - 14],
    largestRadius: Math.max(4, Math.min(4 + width / 62, (width * 0.16) / Math.sqrt(places))),
    thickestArc: 2 + width / 200,
  };
}

function ring(places: readonly Row[], width: number): Terrain {
  const height = Math.min(width, 620);
  const [centreX, centreY, radius] = [width / 2, height / 2, height / 2 - 34];
  const inOrder = places.toSorted((a, b) => (numberIn(a, 'community') ?? 0) - (numberIn(b, 'community') ?? 0));
  const angles = new Map(inOrder.map((place, index) => [place, (2 * Math.PI * index) / places.length]));
  return {
    height,
    backdrop: [],
    locate: (place) => {
      const angle = angles.get(place) ?? 0;
      return [centreX + radius * Math.sin(angle), centreY - radius * Math.cos(angle)];
    },
    join: curved(([x1, y1], [x2, y2]) => {
      const pull = Math.min(1, 0.2 + Math.hypot(x2 - x1, y2 - y1) / (2 * radius));
      return [((x1 + x2) / 2) * (1 - pull) + centreX * pull, ((y1 + y2) / 2) * (1 - pull) + centreY * pull];
    }),
    keyAt: [20, height - 4],
    largestRadius: Math.max(3, Math.min(14, (4.5 * radius) / places.length)),
    thickestArc: 1.2 + width / 330,
  };
}
