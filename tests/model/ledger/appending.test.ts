// tests/sequences/ plays the usual life of pieces. These are the cases that its files are too plain for.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decide } from '../../../model/ledger/acceptance.ts';
import { decidePiece } from '../../../model/ledger/appending.ts';
import { entryOf } from '../../../model/ledger/entries.ts';
import { emptyLedger } from '../../../model/ledger/ledger.ts';
import { dropPieces, enterCount, partialOf } from '../../../model/ledger/pieces.ts';
import { ALL_DAYS, FACTS, MONTH, sharing } from './fixtures.ts';

const hex = (text) => Buffer.from(text).toString('hex');
const whole = (delivery, flights, days) => ({
  ...{ delivery, reading: hex(delivery), files: [`${delivery}.csv`], content: hex(`${flights} ${days}`) },
  ...{ flights, rejected: 0, days },
});
const piece = (delivery, flights, days, more) => ({ ...whole(delivery, flights, days), appended: true, ...more });
const add = (entry, next, facts) => decidePiece(entry, next, { ...FACTS, ...facts });

function monthOf(...deliveries) {
  const entry = entryOf(emptyLedger('d'), MONTH);
  for (const each of deliveries) (each.appended ? decidePiece : decide)(entry, each, FACTS);
  return entry;
}

it.each([
  ['by their key', sharing(60), 'accepted', 'repeats 60 flights of 2024-01. Each counts once', 1040],
  ['with no key', sharing(60, { repeated: 0, copied: 60 }), 'held', '60 of its 100 flights look like copies', 1000],
])('a piece that repeats flights %s', (_, facts, verdict, text, flights) => {
  const entry = monthOf(piece('a', 1000, [1]));
  const decided = add(entry, piece('b', 100, [1, 2]), facts);
  expect([decided.verdict, decided.notice ?? decided.message]).toEqual([verdict, expect.stringContaining(text)]);
  expect(entry.accepted.flights).toBe(flights);
});

it('does not know how many flights are left when a piece that shared some leaves, until they are joined', () => {
  const entry = monthOf(piece('a', 10, [1]));
  add(entry, piece('b', 20, [1]), sharing(0));
  add(entry, piece('c', 30, [1]), sharing(10));
  expect(entry.accepted.flights).toBe(50);
  dropPieces(entry, ({ delivery }) => delivery === 'a');
  expect(entry.accepted.isUncounted).toBe(true);
  enterCount(entry, { reading: entry.accepted.reading, flights: 50 });
  expect([entry.accepted.flights, entry.accepted.isUncounted]).toEqual([50, undefined]);
});

it('adds the strays of a piece to a month of pieces, and never to a whole month', () => {
  const stray = (entry) => add(entry, piece('b', 2, [1]), { stray: true, force: true });
  expect(stray(monthOf()).notice).toBe('b.csv: it begins 2024-01 with 2 stray flights.');
  expect(stray(monthOf(piece('a', 100, [2])))).toEqual({ verdict: 'accepted' });
  expect(stray(monthOf(whole('a', 100, ALL_DAYS))).verdict).toBe('stray');
});

it('mixes totals with single flights only when it is forced to, and says so', () => {
  const [entry, totals] = [monthOf(piece('a', 100, [1])), piece('b', 900, [], { totals: true })];
  expect(add(entry, totals).message).toContain('is held because it holds totals and 2024-01 holds single flights');
  expect(add(entry, totals, { force: true }).notice).toContain('Together they make a month of totals');
  expect(add(monthOf(totals), piece('c', 100, [1])).verdict).toBe('held');
});

it('counts equal messages of a stream once only if they are known to be the same flight', () => {
  const range = (id) => piece(id, 1, [1], { origin: `kafka://flights/${id}` });
  const flightsAfter = (facts) => {
    const entry = monthOf(range('a'));
    add(entry, range('b'), facts);
    return entry.accepted.flights;
  };
  expect([flightsAfter(sharing(1)), flightsAfter(sharing(1, { repeated: 0, copied: 1 }))]).toEqual([1, 2]);
});

it('does not count a piece and its copy twice when the piece is read again as other rows', () => {
  const entry = monthOf(piece('a', 100, [1]), piece('b', 100, [1]));
  add(entry, piece('b', 100, [1], { content: 'ff' }), { wasDecided: true });
  expect(entry.accepted).toMatchObject({ flights: 100, content: 'ff'.padStart(32, '0') });
});

it('replaces a piece and its copy by a forced correction', () => {
  const entry = monthOf(piece('a', 100, [1]), piece('b', 100, [1]));
  add(entry, piece('c', 101, [1], { files: ['a.csv'] }), { ...sharing(100), force: true });
  expect(entry.accepted.flights).toBe(101);
});

it('does not bring back a withdrawn piece when its workflow is run again', () => {
  const entry = monthOf(piece('b', 100, [2]));
  expect(add(entry, piece('a', 100, [1]), { wasDecided: true }).verdict).toBe('superseded');
  expect(decide(entry, whole('a', 500, [1, 2]), { ...FACTS, wasDecided: true }).verdict).toBe('superseded');
});

it('changes nothing when a decision is made twice, and gives the same month in any order', () => {
  const step = fc.record({ id: fc.nat(9), day: fc.nat(3), origin: fc.constantFrom(undefined, 'x', 'y') });
  const property = fc.property(fc.uniqueArray(step, { selector: ({ id }) => id, minLength: 1 }), (steps) => {
    const pieces = steps.map(({ id, day, origin }) => piece(String(id), 5, [day + 1], { origin }));
    const versionsOf = (own) =>
      new Set(pieces.filter(({ days }) => days[0] === own.days[0]).map(({ delivery }) => delivery));
    const [entry, reversed] = [monthOf(), monthOf()];
    for (const each of pieces.toReversed()) add(reversed, each, { versions: versionsOf(each) });
    for (const each of pieces) {
      const again = (facts) => [
        add(entry, each, { versions: versionsOf(each), ...facts }).verdict,
        structuredClone(entry),
      ];
      expect(again()).toEqual(again({ wasDecided: true }));
    }
    expect(reversed.accepted.pieces).toEqual(entry.accepted.pieces);
    expect(reversed.accepted.content).toBe(entry.accepted.content);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([
  [[[1], [2, 3]], { partialThrough: '2024-01-03', missingDays: null }],
  [[[2], [6, 31]], { partialThrough: '2024-01-31', missingDays: '1, 3..5, 7..30' }],
  [[[1], Array.from({ length: 30 }, (_, at) => at + 2)], undefined],
  [[[1], []], undefined],
])('tells how far pieces of the days %j have come', (days, partial) => {
  const { accepted } = monthOf(...days.map((own, at) => piece(`p${at}`, 5 + at, own)));
  expect(partialOf(MONTH, accepted)).toEqual(partial);
});
