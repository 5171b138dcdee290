import type { Row } from '../../model/query/table.ts';
import { numberIn } from './table.ts';

export type Bounds = readonly [west: number, south: number, east: number, north: number];
export type Position = [longitude: number, latitude: number];

/** What the map of the US shows. The Aleutians cross the date line, so Alaska's west lies east of its east. */
const REGIONS = {
  mainland: [-125, 24, -66.5, 49.5],
  alaska: [172, 51, -129.9, 72],
  hawaii: [-160.6, 18.8, -154.7, 22.4],
  caribbean: [-68, 17.6, -64.5, 18.6],
  marianas: [144.5, 13.1, 146, 15.4],
  samoa: [-171, -14.5, -169.3, -14.1],
} satisfies Record<string, Bounds>;

export type Region = keyof typeof REGIONS;

export function isWithin([west, south, east, north]: Bounds, [longitude, latitude]: Position): boolean {
  const across = west <= east ? west <= longitude && longitude <= east : west <= longitude || longitude <= east;
  return across && south <= latitude && latitude <= north;
}

export function regionOf(position: Position): Region | undefined {
  return (Object.keys(REGIONS) as Region[]).find((region) => isWithin(REGIONS[region], position));
}

/** Files write 0, 0 for a place that they do not know. */
export function positionOf(place: Row): Position | null {
  const [longitude, latitude] = [numberIn(place, 'longitude'), numberIn(place, 'latitude')];
  return longitude === null || latitude === null || (longitude === 0 && latitude === 0) ? null : [longitude, latitude];
}
