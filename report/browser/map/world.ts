// The world on one map, turned and cropped to fit a network.
import {
  geoAzimuthalEqualArea,
  geoCentroid,
  geoDistance,
  geoGraticule,
  geoInterpolate,
  geoNaturalEarth1,
  geoPath,
  type GeoProjection,
} from 'd3-geo';
import type { MultiPoint } from 'geojson';
import { merge, mesh } from 'topojson-client';
import type { MultiPolygon, Polygon } from 'topojson-specification';
import type { Row } from '../../../model/query/table.ts';
import { sumOf } from '../../../util/arithmetic.ts';
import type { WorldAtlas } from '../../page/chart.ts';
import { type Position, positionOf } from '../../page/regions.ts';
import { type DataTable, rowsOf } from '../../page/table.ts';
import type { Point } from './united-states.ts';

export interface WorldLayout {
  height: number;
  outlines: Record<'sea' | 'graticule' | 'land' | 'borders', string>;
  project: (position: Position) => Point | null;
  greatCircle: (from: Row, to: Row) => string;
}

interface Leg {
  from: Position;
  to: Position;
  count: number;
}

const RADIANS = Math.PI / 180;
/** A network within this many degrees of its middle is drawn as seen from above the middle. A wider one would be distorted. */
const WIDEST_FROM_ABOVE = 60;
/** The map shows at least this many degrees around the middle, so that a few close airports have a coast to lie on. */
const LEAST_SHOWN = 4;
/** The map makes room for the great circles of this many of the busiest routes. */
const ROUTES_FITTED = 600;
/** The meridian at the edge keeps this many degrees from any airport, where it can. */
const EDGE_CLEARANCE = 6;

const pointsAt = (coordinates: Position[]): MultiPoint => ({ type: 'MultiPoint', coordinates });

/** From -180 to 180: how far east the second longitude lies of the first, the short way. */
const eastOf = (from: number, to: number): number => ((((to - from) % 360) + 540) % 360) - 180;

/** The meridian along which the globe is cut open: the one that the least traffic crosses, and that is furthest from any. */
function edgeMeridian(positions: Position[], legs: Leg[]): number {
  const candidates = Array.from({ length: 360 }, (_, at) => {
    const meridian = at - 179.5;
    const crosses = ({ from: [from], to: [to] }: Leg): boolean => {
      const share = eastOf(from, meridian) / eastOf(from, to);
      return share > 0 && share < 1;
    };
    const clearance = positions.reduce((least, [east]) => Math.min(least, Math.abs(eastOf(meridian, east))), 180);
    return { meridian, clearance, crossing: sumOf(legs.filter(crosses), ({ count }) => count) };
  });
  const clear = candidates.filter(({ clearance }) => clearance >= EDGE_CLEARANCE);
  const [best] = (clear.length > 0 ? clear : candidates).sort(
    (a, b) => a.crossing - b.crossing || b.clearance - a.clearance,
  );
  return best?.meridian ?? 180;
}

function projectionFor(positions: Position[], legs: Leg[]): { projection: GeoProjection; shown: MultiPoint } {
  const middle = geoCentroid(pointsAt(positions));
  const [east, north] = middle;
  const along = legs
    .slice(0, ROUTES_FITTED)
    .flatMap(({ from, to }) => [0.2, 0.35, 0.5, 0.65, 0.8].map(geoInterpolate(from, to)));
  if (!positions.every((position) => geoDistance(position, middle) < WIDEST_FROM_ABOVE * RADIANS)) {
    const projection = geoNaturalEarth1().rotate([180 - edgeMeridian(positions, legs), 0]);
    return { projection, shown: pointsAt([...positions, ...along]) };
  }
  const around = [-LEAST_SHOWN, LEAST_SHOWN].map((step): Position => [east + step, north + step]);
  return {
    projection: geoAzimuthalEqualArea().rotate([-east, -north]).clipAngle(150),
    shown: pointsAt([...positions, ...along, ...around]),
  };
}

const latest = new WeakMap<DataTable, { width: number; layout: WorldLayout }>();

/** A map is drawn again whenever a place is chosen, so its latest layout is kept. */
export function worldLayout(atlas: WorldAtlas, places: readonly Row[], routes: DataTable, width: number): WorldLayout {
  const kept = latest.get(routes);
  const layout = kept?.width === width ? kept.layout : layOut(atlas, places, routes, width);
  latest.set(routes, { width, layout });
  return layout;
}

function layOut(atlas: WorldAtlas, places: readonly Row[], routes: DataTable, width: number): WorldLayout {
  const byCode = new Map(places.map((place) => [place.code, positionOf(place)]));
  const legs = rowsOf(routes).flatMap(({ origin, destination, count }): Leg[] => {
    const [from, to] = [byCode.get(origin), byCode.get(destination)];
    return from && to ? [{ from, to, count: Number(count) }] : [];
  });
  const { projection, shown } = projectionFor(
    [...byCode.values()].filter((position) => position !== null),
    legs,
  );
  const margin = 8 + width / 36;
  const [[, top], [, bottom]] = geoPath(projection.fitWidth(width - 2 * margin, shown)).bounds(shown);
  const height = Math.round(Math.min(Math.max(bottom - top + 2 * margin, 0.45 * width), 700, 1.2 * width));
  projection
    .precision(0.15)
    .fitExtent(
      [
        [margin, margin],
        [width - margin, height - margin],
      ],
      shown,
    )
    .clipExtent([
      [0, 0],
      [width, height],
    ]);
  const path = geoPath(projection).digits(1);
  const { countries } = atlas.objects;
  return {
    height,
    outlines: {
      sea: path({ type: 'Sphere' }) ?? '',
      graticule: path(geoGraticule().step([30, 30])()) ?? '',
      land: path(merge(atlas, countries.geometries as (Polygon | MultiPolygon)[])) ?? '',
      borders: path(mesh(atlas, countries, (one, other) => one !== other)) ?? '',
    },
    project: projection,
    greatCircle: (from, to) =>
      path({ type: 'LineString', coordinates: [from, to].map((place) => positionOf(place) ?? []) }) ?? '',
  };
}
