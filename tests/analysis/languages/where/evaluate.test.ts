import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFlightFilter } from '../../../../analysis/flights/entries.ts';
import { compile } from '../../../../analysis/languages/where/evaluate.ts';
import { AWKWARD, forAll, quoted } from '../../arbitrary.ts';
import { ask } from '../../period.ts';
import { openPeriod, flights, numbersOf } from './awkward-flights.ts';

const data = await openPeriod();

/** Conditions as text, each with its truth for a flight: 1, 0, or ½ where a missing value leaves it open. */
const test3 = (text, column, holds) => ({
  text,
  truth: (flight) => (flight[column] === null ? 0.5 : Number(holds(flight[column]))),
});
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc
        .integer({ min: -10, max: 99 })
        .map((n) => test3(`arrivalDelay >= ${n}`, 'arrivalDelay', (value) => value >= n)),
      fc
        .integer({ min: -10, max: 99 })
        .map((n) => test3(`${n}.5>DEPARTUREDELAY`, 'departureDelay', (value) => value < Number(`${n}.5`))),
      fc.constantFrom(...AWKWARD).map((text) => test3(`tail <> ${quoted(text)}`, 'tail', (value) => value !== text)),
      fc
        .subarray(AWKWARD, { minLength: 1 })
        .map((list) => test3(`tail NOT IN (${list.map(quoted)})`, 'tail', (value) => !list.includes(value))),
      fc.constantFrom(
        test3('cancelled', 'cancelled', (value) => value),
        test3('cancelled = 0', 'cancelled', (value) => !value),
        test3('src == "AAA"', 'origin', (value) => value === 'AAA'),
        test3("date < '2024-02-01'", 'date', (value) => value < '2024-02-01'),
        { text: 'tail is not null', truth: (flight) => Number(flight.tail !== null) },
      ),
    ),
    tie('condition').map((a) => ({ text: `not (${a.text})`, truth: (flight) => 1 - a.truth(flight) })),
    fc.tuple(tie('condition'), tie('condition'), tie('condition')).map(([a, b, c]) => ({
      text: `(${a.text} or ${b.text} AND ${c.text})`,
      truth: (flight) => Math.max(a.truth(flight), Math.min(b.truth(flight), c.truth(flight))),
    })),
  ),
}));

test('a condition keeps the same flights in DuckDB, in memory and by plain logic', () =>
  forAll(25, [condition.filter(({ text }) => text.length < 4000)], async ({ text: where, truth }) => {
    const expected = numbersOf(flights.filter((flight) => truth(flight) === 1));
    expect(numbersOf(await ask(data, 'flights', { where }))).toEqual(expected);
    const passes = compile(
      parseFlightFilter({ where }),
      ({ name }) =>
        (flight) =>
          flight[name],
    );
    expect(numbersOf(flights.filter(passes))).toEqual(expected);
  }));
