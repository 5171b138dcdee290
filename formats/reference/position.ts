import { parseCell } from '../values/spellings.ts';
import type { ListRow } from './list.ts';

/** Decimal degrees, with a sign or a hemisphere. */
function degreesIn(cell: string | undefined, most: number): number | undefined {
  const [, amount = '', hemisphere = ''] = /^(.*?)\s*°?\s*([NSEW])?$/i.exec(cell ?? '') ?? [];
  const degrees = parseCell(amount, 'degrees', '.');
  if (typeof degrees !== 'number' || Math.abs(degrees) > most) return undefined;
  return /[SW]/i.test(hemisphere) ? -Math.abs(degrees) : degrees;
}

const NUMBER = String.raw`([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)`;
const labelled = (label: string): RegExp => new RegExp(String.raw`\b(?:${label})["']?\s*[:=]\s*["']?${NUMBER}`, 'i');
const [LATITUDE, LONGITUDE] = [labelled('lat|latitude'), labelled('lon|lng|long|longitude')];
const WKT = new RegExp(String.raw`^(?:SRID=\d+;)?POINT ?Z? ?\( ?${NUMBER} ${NUMBER}`, 'i');
const GEOJSON = new RegExp(String.raw`^(?=.*["']Point["']).*coordinates["']: ?\[ ?${NUMBER} ?, ?${NUMBER}`);
const PAIR = /^[[(]? ?([-+]?\d+\.\d+) ?[,; ] ?([-+]?\d+\.\d+) ?[\])]?$/;

type Position = Pick<ListRow, 'latitude' | 'longitude' | 'latlon' | 'lonlat'>;
type Pair = [string | undefined, string | undefined];

/** The latitude and longitude in a cell that says which is which: WKT, a GeoJSON point, or an object with both. */
export function pointIn(cell: string): Pair | undefined {
  const standard = WKT.exec(cell) ?? GEOJSON.exec(cell);
  if (standard) return [standard[2], standard[1]];
  const [latitude, longitude] = [LATITUDE.exec(cell), LONGITUDE.exec(cell)];
  return latitude && longitude ? [latitude[1], longitude[1]] : undefined;
}

/** The two numbers of a cell such as `(41.88, -87.62)`, which publishers write in either order. */
export function pairIn(cell: string): Pair | undefined {
  const pair = PAIR.exec(cell);
  return pair ? [pair[1], pair[2]] : undefined;
}

function coordinatesOf({ latitude, longitude, latlon, lonlat }: Position): Pair {
  const both = latlon ?? lonlat;
  if (both === undefined) return [latitude, longitude];
  const [first, second] = pairIn(both) ?? [both, undefined];
  return pointIn(both) ?? (latlon === undefined ? [second, first] : [first, second]);
}

/** A row's position, and whether it has coordinates that had to be left out. */
export function positionIn(row: Position): {
  position: { latitude: number; longitude: number } | null;
  badCoordinates: boolean;
} {
  const written = coordinatesOf(row);
  const [latitude, longitude] = [degreesIn(written[0], 90), degreesIn(written[1], 180)];
  // 0, 0 is what lists hold where they have no position.
  if (latitude !== undefined && longitude !== undefined && (latitude !== 0 || longitude !== 0)) {
    return { position: { latitude, longitude }, badCoordinates: false };
  }
  return { position: null, badCoordinates: (written[0] ?? written[1]) !== undefined };
}
