import type { Row } from '../../model/query/table.ts';
import { formatCount } from '../../util/words.ts';
import type { Item } from '../page/page.ts';
import { type Bounds, positionOf } from '../page/regions.ts';
import { tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { byCode, networkMap } from '../sections/network-map.ts';

export const ROUTE_COLUMNS = {
  origin: ['From', 'text'],
  destination: ['To', 'text'],
  count: ['Trips', 'count'],
  distance: ['Straight-line km', 'hundredths'],
} as const;

/** A city's stations have hundreds of thousands of routes. The page carries about this many. */
const MOST_ROUTES = 16_000;

/** In degrees, about 100 m: a lone station, or a row of them, still gets a plot with two dimensions. */
const MARGIN = 0.001;

export function stationMap(results: PeriodResults, routes: Row[]): Item {
  const title = 'Stations and the flows between them';
  if (routes.length === 0) {
    return { title: 'Stations, flows, balance and routes', reason: 'The files name no stations.' };
  }
  const each = routes.length <= MOST_ROUTES ? Infinity : Math.max(3, Math.floor(MOST_ROUTES / results.places.length));
  const seen = new Map<string, number>();
  const kept = routes.filter((route) => {
    const origin = textIn(route, 'origin');
    const place = (seen.get(origin) ?? 0) + 1;
    seen.set(origin, place);
    return place <= each;
  });
  const bounds = boundsOf(results.places);
  return networkMap(results, {
    title,
    ground: bounds ? { type: 'local', bounds } : { type: 'ring' },
    routes: tableOf(kept, ROUTE_COLUMNS, Infinity),
    details: byCode(results.rows('balance')),
    columns: { overallBalance: ['Arrivals less departures', 'signed'] },
    facts: [{ key: 'overallBalance', ranked: false }],
    colour: { label: 'Balance', key: 'overallBalance', ramp: 'diverging' },
    notes: [
      'Lines join stations, and are not the way ridden.',
      ...(kept.length < routes.length ? [`The map has each station’s ${formatCount(each)} busiest routes.`] : []),
    ],
  });
}

/**
 * A depot or a misplaced station far from the rest would shrink the city to a dot. So the plot covers the stations
 * that lie near those with nearly all of the traffic. They come busiest first.
 */
export function boundsOf(stations: readonly Row[]): Bounds | null {
  const placed = stations.flatMap((station) => {
    const position = positionOf(station);
    return position ? [{ position, traffic: Number(station.departures) + Number(station.arrivals) }] : [];
  });
  if (placed.length === 0) return null;
  const total = placed.reduce((sum, { traffic }) => sum + traffic, 0);
  const core = ([0, 1] as const).map((axis) => {
    const along = placed.toSorted((a, b) => a.position[axis] - b.position[axis]);
    const reaching = (share: number): number => {
      let passed = 0;
      return along.find(({ traffic }) => (passed += traffic) >= share * total)?.position[axis] ?? 0;
    };
    return [reaching(0.005), reaching(0.995)] as const;
  });
  const leeway = Math.max(...core.map(([low, high]) => high - low)) / 3;
  const near = placed.filter(({ position }) =>
    core.every(
      ([low, high], axis) => low - leeway <= Number(position[axis]) && Number(position[axis]) <= high + leeway,
    ),
  );
  const [xs, ys] = [near.map(({ position }) => position[0]), near.map(({ position }) => position[1])];
  return [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN, Math.max(...xs) + MARGIN, Math.max(...ys) + MARGIN];
}
