import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decide } from '../../../model/ledger/acceptance.ts';
import { entryOf } from '../../../model/ledger/entries.ts';
import { emptyLedger } from '../../../model/ledger/ledger.ts';
import { delivered, FACTS, ledgerAfter, MONTH } from './fixtures.ts';

it.each([
  ['exactly half', delivered('b', 50), {}, 'accepted'],
  ['under half', delivered('b', 49), {}, 'held'],
  ['under half, forced', delivered('b', 49), { force: true }, 'accepted'],
  ['more days', delivered('b', 100, [1, 2, 3]), {}, 'accepted'],
  ['a day less', delivered('b', 100, [1]), {}, 'held'],
  ['no days at all', delivered('b', 100, []), {}, 'held'],
  ['a stray, even forced', delivered('b', 1), { stray: true, force: true }, 'stray'],
  ['an earlier delivery that was read later', delivered('0', 120), {}, 'superseded'],
])('against 100 flights on two days: %s', (_, next, facts, verdict) => {
  const entry = entryOf(ledgerAfter(delivered('a', 100)), MONTH);
  expect(decide(entry, next, { ...FACTS, ...facts }).verdict).toBe(verdict);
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
    for (const { id, flights, ...facts } of steps) {
      const again = () => [
        decide(entry, delivered(String(id), flights), { ...FACTS, ...facts }),
        structuredClone(entry),
      ];
      expect(again()).toEqual(again());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('keeps held deliveries in the order of their delivery, so that --force takes the newest', () => {
  const { held } = entryOf(
    ledgerAfter(delivered('a', 100), delivered('d', 10), delivered('c', 20), delivered('b', 10)),
    MONTH,
  );
  expect(held.map(({ delivery }) => delivery)).toEqual(['c', 'd']);
});
