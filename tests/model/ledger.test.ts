import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decide } from '../../model/ledger/acceptance.ts';
import { planBackfill } from '../../model/ledger/backfill-plan.ts';
import { emptyLedger, entryOf } from '../../model/ledger/ledger.ts';

const MONTH = '2024-01';
const TERMS = { month: MONTH, stray: false, overlap: null, force: false, routesOnly: null };
const offer = (delivery, flights, days = [1, 2]) => {
  return {
    delivery,
    reading: delivery,
    files: [`${delivery}.csv`],
    content: `${flights} ${days}`,
    flights,
    rejected: 0,
    days,
  };
};
const holding = (...offers) => {
  const ledger = emptyLedger('d');
  for (const each of offers) decide(entryOf(ledger, MONTH), each, TERMS);
  return ledger;
};

it.each([
  ['exactly half', offer('b', 50), {}, 'accepted'],
  ['under half', offer('b', 49), {}, 'held'],
  ['under half, forced', offer('b', 49), { force: true }, 'accepted'],
  ['more days', offer('b', 100, [1, 2, 3]), {}, 'accepted'],
  ['a day less', offer('b', 100, [1]), {}, 'held'],
  ['no days at all', offer('b', 100, []), {}, 'held'],
  ['a stray, even forced', offer('b', 1), { stray: true, force: true }, 'stray'],
  ['an earlier delivery that was read later', offer('0', 120), {}, 'superseded'],
])('against 100 flights on two days: %s', (_, next, terms, verdict) => {
  const entry = entryOf(holding(offer('a', 100)), MONTH);
  expect(decide(entry, next, { ...TERMS, ...terms }).verdict).toBe(verdict);
  expect(entry.accepted.delivery).toBe(verdict === 'accepted' ? 'b' : 'a');
});

it('changes nothing when a decision is made twice, as a retried stage makes it', () => {
  const step = fc.record({
    id: fc.nat(9),
    flights: fc.integer({ min: 1, max: 9 }),
    force: fc.boolean(),
    stray: fc.boolean(),
  });
  const property = fc.property(fc.uniqueArray(step, { selector: ({ id }) => id }), (steps) => {
    const entry = entryOf(emptyLedger('d'), MONTH);
    for (const { id, flights, ...terms } of steps) {
      const again = () => [decide(entry, offer(String(id), flights), { ...TERMS, ...terms }), structuredClone(entry)];
      expect(again()).toEqual(again());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('plans all 470 months of the series, and loads only what the graph lacks', () => {
  const ledger = holding(offer('a', 100));
  const plan = (loads, routesOnly) =>
    planBackfill(
      { ledger, loads, open: new Map() },
      { only: 'missing', routesOnly, period: { first: '1987-10', last: '2026-11' } },
    );
  const due = (...given) =>
    plan(...given)
      .filter(({ action }) => action === 'load')
      .map(({ month }) => month);
  const load = { month: MONTH, state: 'published', content: offer('a', 100).content, flights: 100, routesOnly: false };
  expect(plan([])).toHaveLength(470);
  expect(due([])).toEqual([MONTH]);
  expect(due([load], true)).toEqual([]);
  expect(due([{ ...load, routesOnly: true }])).toEqual([MONTH]);
  expect(due([{ ...load, content: 'older' }])).toEqual([MONTH]);
});
