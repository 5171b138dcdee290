// How an edge or a route is hashed. Neo4j and DuckDB share no hash function, so both give text, and it is hashed here.
import { hash } from 'node:crypto';
import type { EdgeProperty } from '../model/ledger/edge-properties.ts';
import { hasCurrentSums, type Load } from '../model/ledger/load.ts';
import { COUNT_COLUMN, type Route } from '../model/network/network.ts';
import { ROUTE_SUMS } from '../model/network/routes.ts';
import type { Checksums } from '../model/verification/checksums.ts';

/** A line is the origin, the destination and the values, with this between them. A missing value is empty. */
export const SEPARATOR = '\u001f';

/** The figures in a route's line, after its month. A distance that was derived from coordinates counts as missing. */
export function routeFigures(load: Load): (keyof Route)[] {
  return ['distance', COUNT_COLUMN, ...(hasCurrentSums(load) ? ROUTE_SUMS : [])];
}

/**
 * What an edge's line has after its ends: first the values that are given as text, and then those that are given as numbers,
 * since Neo4j and DuckDB spell a fraction differently. Zoned times that are known to be outdated are left out.
 */
export function edgeFigures<Property extends EdgeProperty>(
  load: Load,
  properties: Property[],
): [Property[], Property[]] {
  const compared = properties.filter(({ type }) => !(load.hasOldZones && type === 'TIMESTAMPTZ'));
  return [compared.filter(({ type }) => type !== 'DOUBLE'), compared.filter(({ type }) => type === 'DOUBLE')];
}

const HASH_DIGITS = 12;

export function addLine(checksums: Checksums, line: string): void {
  const origin = line.slice(0, line.indexOf(SEPARATOR));
  let entry = checksums.get(origin);
  if (!entry) checksums.set(origin, (entry = { count: 0, hashSum: 0 }));
  entry.count++;
  entry.hashSum = (entry.hashSum + parseInt(hash('sha256', line).slice(0, HASH_DIGITS), 16)) % 16 ** HASH_DIGITS;
}
