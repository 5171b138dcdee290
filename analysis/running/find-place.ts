import { UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { Place } from '../../model/network/network.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { nearest } from '../../util/suggest.ts';

/**
 * The place in `airports` of the one that a user names. An airport's case matters only where two codes differ by it
 * alone. A station's code is any text, and is matched exactly.
 */
export function findPlace(data: PeriodData, airports: readonly Place[], typed: string): number {
  const codes = airports.map(({ code }) => code);
  const wanted = typed.trim();
  const lower = wanted.toLowerCase();
  const exactly = data.kind === 'trips' || codes.includes(wanted);
  const found = exactly ? codes.indexOf(wanted) : codes.findIndex((code) => code.toLowerCase() === lower);
  if (found >= 0) return found;

  const named = airports.filter(
    ({ name, city }) => lower.length > 3 && `${name ?? ''}\n${city ?? ''}`.toLowerCase().includes(lower),
  );
  const near = named.length > 0 ? named.slice(0, 3).map(({ code }) => code) : nearest(wanted, codes);
  const { node, edge } = KINDS[data.kind];
  throw new UsageError(
    `The ${node} "${wanted}" has no ${edge}${data.carrier === null ? '' : ` of ${data.carrier}`} in ${describeMonths(data.months)}. ` +
      (near.length > 0 ? `Did you mean ${near.join(' or ')}?` : `"flightgraph query ${node}s" lists those that have.`),
  );
}

/** The airports of a list such as `SFO,ORD`, each once, in order of code. */
export function findPlaces(data: PeriodData, airports: readonly Place[], list: string): number[] {
  const codes = list.split(',').filter((code) => code.trim() !== '');
  if (codes.length === 0) throw new UsageError(`"${list}" names no ${KINDS[data.kind].node}. Write a list as A,B.`);
  return [...new Set(codes.map((code) => findPlace(data, airports, code)))].sort((a, b) => a - b);
}
