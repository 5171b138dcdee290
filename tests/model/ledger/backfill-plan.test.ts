import { expect, it } from 'vitest';
import { planBackfill } from '../../../model/ledger/backfill-plan.ts';
import { delivered, ledgerAfter, MONTH, publishedLoad } from './fixtures.ts';

it('plans all 470 months of the series, and loads only what the graph lacks', () => {
  const ledger = ledgerAfter(delivered('a', 100));
  const plan = (loads, routesOnly) =>
    planBackfill(
      { ledger, loads, open: new Map() },
      { only: 'missing', routesOnly, period: { first: '1987-10', last: '2026-11' } },
    );
  const due = (...given) =>
    plan(...given)
      .filter(({ action }) => action === 'load')
      .map(({ month }) => month);
  const load = publishedLoad(delivered('a', 100));
  expect(plan([])).toHaveLength(470);
  expect(due([])).toEqual([MONTH]);
  expect(due([load], true)).toEqual([]);
  expect(due([{ ...load, routesOnly: true }])).toEqual([MONTH]);
  expect(due([{ ...load, content: 'older' }])).toEqual([MONTH]);
});
