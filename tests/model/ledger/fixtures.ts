import { decide } from '../../../model/ledger/acceptance.ts';
import { entryOf } from '../../../model/ledger/entries.ts';
import { emptyLedger } from '../../../model/ledger/ledger.ts';

export const MONTH = '2024-01';
export const FACTS = { month: MONTH, edge: 'flight', stray: false, overlap: null, force: false, routesOnly: null };

export const ALL_DAYS = Array.from({ length: 28 }, (_, at) => at + 1);

export const sharing = (shared, more) => ({
  likeness: { shared, repeated: shared, copied: 0, lostOperators: [], ...more },
});

export const delivered = (delivery, flights, days = ALL_DAYS) => ({
  delivery,
  reading: delivery,
  files: [`${delivery}.csv`],
  content: `${flights} ${days}`,
  flights,
  rejected: 0,
  days,
});

/** A ledger that has decided on these deliveries of MONTH. */
export function ledgerAfter(...deliveries) {
  const ledger = { ...emptyLedger('d'), kind: 'flights' };
  for (const each of deliveries) decide(entryOf(ledger, MONTH), each, FACTS);
  return ledger;
}

export const publishedLoad = ({ content, flights }) => ({
  month: MONTH,
  state: 'published',
  content,
  flights,
  columns: [],
  routesOnly: false,
});
