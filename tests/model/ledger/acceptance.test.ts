import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decide } from '../../../model/ledger/acceptance.ts';
import { entryOf } from '../../../model/ledger/entries.ts';
import { emptyLedger } from '../../../model/ledger/ledger.ts';
import { ALL_DAYS, delivered, FACTS, ledgerAfter, MONTH, sharing } from './fixtures.ts';

it.each([
  ['a tenth less', delivered('b', 90), sharing(90), 'accepted'],
  ['over a tenth less', delivered('b', 89), sharing(89), 'held'],
  ['as many other flights', delivered('b', 101), sharing(89), 'held'],
  ['a carrier less', delivered('b', 99), sharing(99, { lostOperators: ['HA'] }), 'held'],
  ['far fewer, forced', delivered('b', 49), { force: true }, 'accepted'],
  ['far fewer, when the earlier rows are lost', delivered('b', 49), {}, 'held'],
  ['more days', delivered('b', 100, [...ALL_DAYS, 29]), sharing(100), 'accepted'],
  ['a day less', delivered('b', 100, ALL_DAYS.slice(1)), sharing(100), 'held'],
  ['no days at all', delivered('b', 100, []), sharing(100), 'held'],
  ['a stray, even forced', delivered('b', 1), { stray: true, force: true }, 'stray'],
  ['the last day of another month, even forced', delivered('b', 4, [1]), { spills: true, force: true }, 'stray'],
  ['an earlier delivery that was read later', delivered('0', 120), {}, 'superseded'],
])('against a month of 100 flights: %s', (_, next, facts, verdict) => {
  const entry = entryOf(ledgerAfter(delivered('a', 100)), MONTH);
  expect(decide(entry, next, { ...FACTS, ...facts }).verdict).toBe(verdict);
  expect(entry.accepted.delivery).toBe(verdict === 'accepted' ? 'b' : 'a');
});

it('names what a held delivery would take away, and both remedies', () => {
  const entry = entryOf(ledgerAfter(delivered('a', 100)), MONTH);
  const { message } = decide(entry, delivered('b', 60, ALL_DAYS.slice(0, 25)), {
    ...FACTS,
    ...sharing(60, { lostOperators: ['DL', 'HA'] }),
  });
  expect(message).toMatch(
    /40 of the month's 100 flights, and every flight of DL, HA, and days 26 to 28.*--append.*--force/,
  );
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
