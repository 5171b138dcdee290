import { parseCell } from '../values/spellings.ts';
import type { ListRow } from './list.ts';

/** Decimal degrees, with a sign or a hemisphere. */
function degreesIn(cell: string | undefined, most: number): number | undefined {
  const [, amount = '', hemisphere = ''] = /^(.*?)\s*°?\s*([NSEW])?$/i.exec(cell ?? '') ?? [];
  const degrees = parseCell(amount, 'degrees', '.');
  if (typeof degrees !== 'number' || Math.abs(degrees) > most) return undefined;
  return /[SW]/i.test(hemisphere) ? -Math.abs(degrees) : degrees;
}

/** A row's position, and whether it has coordinates that had to be left out. */
export function positionIn(row: ListRow): {
  position: { latitude: number; longitude: number } | null;
  badCoordinates: boolean;
} {
  const [latitude, longitude] = [degreesIn(row.latitude, 90), degreesIn(row.longitude, 180)];
  // 0, 0 is what lists hold where they have no position.
  if (latitude !== undefined && longitude !== undefined && (latitude !== 0 || longitude !== 0)) {
    return { position: { latitude, longitude }, badCoordinates: false };
  }
  return { position: null, badCoordinates: (row.latitude ?? row.longitude) !== undefined };
}
