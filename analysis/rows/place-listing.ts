import type { Network, Place } from '../../model/network/network.ts';
import type { Row } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { degrees, graphOf } from '../algorithms/digraph.ts';
import { largestFirst } from './ranking.ts';

/** A row per place, busiest first, with these facts and its departures and arrivals. */
export function placeListing(network: Network, facts: readonly (keyof Place)[]): Row[] {
  const { inward, outward } = degrees(graphOf(network));
  const rows = network.places.map((place, node) => ({
    ...Object.fromEntries(facts.map((fact) => [fact, place[fact] ?? null])),
    departures: at(outward, node),
    arrivals: at(inward, node),
  }));
  return largestFirst(rows, (row) => row.departures + row.arrivals);
}
