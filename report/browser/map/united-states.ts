// The US on one map: the mainland in Albers's projection, and the rest in insets, each at a scale of its own.
import { geoAlbers, geoConicEqualArea, geoMercator, geoPath, type GeoProjection } from 'd3-geo';
import type { FeatureCollection, MultiPolygon, Polygon } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlas from 'us-atlas/states-10m.json';
import { type Position, type Region, regionOf } from '../../page/regions.ts';
import { shape } from '../dom.ts';

/** BTS's code for each name in us-atlas. BTS has one code, TT, for all the Pacific territories. */
const STATE_CODES: Record<string, string> = {
  Alabama: 'AL',
  Alaska: 'AK',
  Arizona: 'AZ',
  Arkansas: 'AR',
  California: 'CA',
  Colorado: 'CO',
  Connecticut: 'CT',
  Delaware: 'DE',
  'District of Columbia': 'DC',
  Florida: 'FL',
  Georgia: 'GA',
  Hawaii: 'HI',
  Idaho: 'ID',
  Illinois: 'IL',
  Indiana: 'IN',
  Iowa: 'IA',
  Kansas: 'KS',
  Kentucky: 'KY',
  Louisiana: 'LA',
  Maine: 'ME',
  Maryland: 'MD',
  Massachusetts: 'MA',
  Michigan: 'MI',
  Minnesota: 'MN',
  Mississippi: 'MS',
  Missouri: 'MO',
  Montana: 'MT',
  Nebraska: 'NE',
  Nevada: 'NV',
  'New Hampshire': 'NH',
  'New Jersey': 'NJ',
  'New Mexico': 'NM',
  'New York': 'NY',
  'North Carolina': 'NC',
  'North Dakota': 'ND',
  Ohio: 'OH',
  Oklahoma: 'OK',
  Oregon: 'OR',
  Pennsylvania: 'PA',
  'Rhode Island': 'RI',
  'South Carolina': 'SC',
  'South Dakota': 'SD',
  Tennessee: 'TN',
  Texas: 'TX',
  Utah: 'UT',
  Vermont: 'VT',
  Virginia: 'VA',
  Washington: 'WA',
  'West Virginia': 'WV',
  Wisconsin: 'WI',
  Wyoming: 'WY',
  'Puerto Rico': 'PR',
  'United States Virgin Islands': 'VI',
  'American Samoa': 'TT',
  Guam: 'TT',
  'Commonwealth of the Northern Mariana Islands': 'TT',
};

export type Point = [x: number, y: number];

interface Inset {
  /** Left, top, right and bottom, on a map that is 1000 wide. */
  box: [number, number, number, number];
  projection: () => GeoProjection;
  /** In full, and for a narrow map. */
  names?: [string, string];
}

const HEIGHT = 672;
const INSETS: Record<Region, Inset> = {
  mainland: { box: [24, 6, 976, 600], projection: geoAlbers },
  alaska: {
    box: [4, 478, 224, 640],
    projection: () => geoConicEqualArea().rotate([154, 0]).parallels([55, 65]),
    names: ['Alaska', 'AK'],
  },
  hawaii: { box: [232, 560, 346, 640], projection: geoMercator, names: ['Hawaii', 'HI'] },
  marianas: { box: [392, 578, 432, 640], projection: geoMercator, names: ['Guam, N. Marianas', 'GU, MP'] },
  samoa: { box: [520, 620, 580, 640], projection: geoMercator, names: ['American Samoa', 'AS'] },
  caribbean: { box: [868, 598, 992, 640], projection: geoMercator, names: ['Puerto Rico, Virgin Is.', 'PR, VI'] },
};

const topology = atlas as unknown as Topology<{ states: GeometryCollection<{ name: string }> }>;
const { features } = feature(topology, topology.objects.states) as FeatureCollection<
  Polygon | MultiPolygon,
  { name: string }
>;

/** Each state's land in each region. Islands outside every region, where nobody flies, are dropped. */
const PIECES = features.flatMap(({ geometry, properties: { name } }) => {
  const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
  const regionAt = (polygon: number[][][]): Region | undefined => regionOf(polygon[0]?.[0] as Position);
  const region = polygons.map(regionAt).find((found) => found !== undefined);
  const land: MultiPolygon = { type: 'MultiPolygon', coordinates: polygons.filter((one) => regionAt(one) === region) };
  return region ? [{ code: STATE_CODES[name] ?? name, name, region, land }] : [];
});

interface StateShape {
  code: string;
  name: string;
  region: Region;
  outline: string;
  centre: Point;
  area: number;
}

interface UnitedStates {
  height: number;
  states: StateShape[];
  insetNames: () => SVGGElement;
  project: (position: Position) => Point | null;
}

const laidOut = new Map<number, UnitedStates>();

export function unitedStates(width: number): UnitedStates {
  const map = laidOut.get(width) ?? layOut(width);
  if (laidOut.size > 4) laidOut.clear();
  laidOut.set(width, map);
  return map;
}

function layOut(width: number): UnitedStates {
  const scale = width / 1000;
  const projections = new Map(
    Object.entries(INSETS).map(([region, { box, projection }]) => {
      const [left, top, right, bottom] = box;
      const geometries = PIECES.filter((piece) => piece.region === region).map(({ land }) => land);
      const extent: [Point, Point] = [
        [left * scale, top * scale],
        [right * scale, bottom * scale],
      ];
      return [region, projection().fitExtent(extent, { type: 'GeometryCollection', geometries })];
    }),
  );
  const height = Math.round(HEIGHT * scale) + (width < 600 ? 8 : 0);
  const names = (): SVGElement[] =>
    Object.values(INSETS).flatMap(({ box: [left, , right], names: both }) => {
      const text = both?.[width < 740 ? 1 : 0];
      return text ? [shape('text', { x: ((left + right) / 2) * scale, y: height - 6 }, text)] : [];
    });
  return {
    height,
    states: PIECES.map(({ land, ...state }) => {
      const path = geoPath(projections.get(state.region)).digits(1);
      return { ...state, outline: path(land) ?? '', centre: path.centroid(land), area: path.area(land) };
    }),
    insetNames: () => shape('g', { class: 'inset-names' }, ...names()),
    project: (position) => projections.get(regionOf(position) ?? '')?.(position) ?? null,
  };
}
