// What a page is about. It is read from the address, and every request, link, heading and saved file is made from it.
import { formatPeriod, parsePeriod } from '../../model/calendar/period.ts';
import { periodName } from '../../report/page/format.ts';
import type { DatasetFacts } from '../protocol.ts';
import { type Address, type Flags, pageAddress } from './address.ts';
import { firstComparison, monthsIn } from './parts/periods.ts';

export interface View {
  dataset: string;
  page: string;
  period: string;
  carrier: string | undefined;
  /** Undefined for the dataset's usual one. */
  weight: string | undefined;
  /** On the page that compares. It is the earlier period, unless the user has swapped the two. */
  against: string | undefined;
  isSwapped: boolean;
  /** The place that is picked out on the maps, and how they are coloured. */
  place: string | undefined;
  colour: string | undefined;
  /** All flags of the address. Those of a question are among them, and those that name a page's place, route, month or job. */
  flags: Flags;
}

const MONTHS_AT_FIRST = 12;

export function viewOf({ dataset, page, flags }: Address & { dataset: string }, { months }: DatasetFacts): View {
  const loaded = months.map(({ month }) => month);
  const latest = loaded.slice(-MONTHS_AT_FIRST);
  const period = flags.period ?? formatPeriod({ first: latest[0] ?? '', last: latest.at(-1) ?? '' });
  const { weight, place, colour } = flags;
  // A statement chooses its carriers itself.
  const carrier = page === 'sql' ? undefined : flags.carrier?.trim().toUpperCase();
  const view = { dataset, page, period, carrier, weight, against: undefined, isSwapped: false, place, colour, flags };
  if (page !== 'compare') return view;

  const pair = flags.against === undefined ? firstComparison(period, loaded) : { period, against: flags.against };
  const [one = period, other = period] = [pair.period, pair.against];
  const isSwapped = flags.swapped === 'true';
  const isInOrder = (monthsIn(one, loaded)[0] ?? '~') >= (monthsIn(other, loaded)[0] ?? '');
  return {
    ...view,
    isSwapped,
    ...(isInOrder === isSwapped ? { period: other, against: one } : { period: one, against: other }),
  };
}

/** The address of another page, on the same period, carrier and weight. A period that nobody chose stays the latest. */
export function linkTo({ dataset, flags }: Pick<View, 'dataset' | 'flags'>, page: string, more: Flags = {}): string {
  const { period, carrier, weight } = flags;
  return pageAddress(dataset, page, { period, carrier, weight, ...more });
}

/** The view in words, for what is seen without the page's menus. */
export function describeView({ dataset, period, against, carrier }: View): string {
  const periods = [period, against ?? []].flat().map((text) => periodName(parsePeriod(text)));
  return [...(carrier ? [`Only the carrier ${carrier}`] : []), periods.join(' against '), `dataset “${dataset}”`].join(
    ' · ',
  );
}
