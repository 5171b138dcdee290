import { UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { Place } from '../../model/network/network.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { nearest } from '../../util/suggest.ts';

/** The index in `places` of the one that a user names. Letter case decides only between two codes that differ by it alone. */
export function findPlace(data: PeriodData, places: readonly Place[], typed: string): number {
  const { node, edge } = KINDS[data.kind];
  const codes = places.map(({ code }) => code);
  const wanted = typed.trim();
  const lower = wanted.toLowerCase();
  const found = codes.includes(wanted)
    ? codes.indexOf(wanted)
    : codes.findIndex((code) => code.toLowerCase() === lower);
  if (found >= 0) return found;
  const byIcao = places.findIndex(({ icao }) => icao === wanted.toUpperCase());
  if (byIcao >= 0) return byIcao;

  const named = places.filter(
    ({ name, city }) => lower.length > 3 && `${name ?? ''}\n${city ?? ''}`.toLowerCase().includes(lower),
  );
  const near = named.length > 0 ? named.slice(0, 3).map(({ code }) => code) : nearest(wanted, codes);
  throw new UsageError(
    `The ${node} "${wanted}" has no ${edge}${data.carrier === null ? '' : ` of ${data.carrier}`} in ${describeMonths(data.months)}. ` +
      (near.length > 0 ? `Did you mean ${near.join(' or ')}?` : `"flightgraph query ${node}s" lists those that have.`),
    { absent: wanted },
  );
}

/** The places of a list such as `SFO,ORD`, each once, in order of code. */
export function findPlaces(data: PeriodData, places: readonly Place[], list: string): number[] {
  const codes = list.split(',').filter((code) => code.trim() !== '');
  if (codes.length === 0) throw new UsageError(`"${list}" names no ${KINDS[data.kind].node}. Write a list as A,B.`);
  return [...new Set(codes.map((code) => findPlace(data, places, code)))].sort((a, b) => a - b);
}
