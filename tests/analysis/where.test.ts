import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { compile } from '../../analysis/languages/where/evaluate.ts';
import { parseFlightFilter } from '../../analysis/languages/where/filters.ts';
import { UsageError } from '../../model/errors.ts';
import { conditionSql, statement } from '../../stores/scans/statement.ts';
import { periodOfFlights } from '../stores/scans/parquet.ts';
import { forAll, maybe, someFlights } from './arbitrary.ts';
import { answer, ask } from './period.ts';

const AWKWARD = ["'; DROP TABLE airports; --", "' OR '1'='1", '$1', '?', '\\', '"', '%', '/*', 'é😀'];
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

const [flights] = fc.sample(
  someFlights(4, 80, { tail: maybe(fc.constantFrom(...AWKWARD)), cancelled: maybe(fc.boolean()) }).filter(
    (some) => some.length > 60,
  ),
  { seed: 1, numRuns: 1 },
);
const data = await periodOfFlights(flights, { details: { AAA: { state: 'CA', city: 'Arcata' } } });
const numbersOf = (rows) => rows.map((row) => row.flightNumber).sort((a, b) => a - b);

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
  forAll(60, [condition.filter(({ text }) => text.length < 4000)], async ({ text: where, truth }) => {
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

test('no text of a condition reaches the SQL', () =>
  forAll(200, [fc.oneof(fc.string(), fc.constantFrom(...AWKWARD))], async (text) => {
    const parsed = parseFlightFilter({ where: `tail = ${quoted(text)} or carrier in (${quoted(text)})` });
    expect(statement((bind) => conditionSql(parsed, ({ name }) => name, bind))).toEqual({
      sql: '((tail = $1::VARCHAR) OR (carrier IN ($2::VARCHAR)))',
      values: [text, text],
    });
  }));

test('derived columns can be tested', async () => {
  const where = "originState = 'CA' and weekday = 'Wednesday' and hour >= 6 and month = '2024-01' and delay > 0";
  const expected = flights.filter(
    (flight) =>
      flight.origin === 'AAA' &&
      flight.date === '2024-01-31' &&
      flight.scheduledDeparture >= 600 &&
      flight.arrivalDelay > 0,
  );
  expect(expected.length).toBeGreaterThan(0);
  expect(numbersOf(await ask(data, 'flights', { where }))).toEqual(numbersOf(expected));
});

test("on routes, a flight's own column chooses flights before they are counted", async () => {
  const count = flights.filter(
    (flight) => flight.carrier === 'UA' && flight.origin === 'AAA' && flight.destination === 'BBB',
  ).length;
  expect(
    await ask(data, 'routes', { where: `carrier = 'UA' and origin = 'aaa' and dst = 'BBB' and flights = ${count}` }),
  ).toMatchObject([{ flights: count }]);
  expect(() => prepareAnalysis('routes', { where: "carrier = 'UA' or flights > 1" })).toThrow(/mixes flights/);
});

test.each(['routes', 'delays'])('%s says when nothing meets the condition', async (name) => {
  expect(await answer(data, name, { where: 'arrivalDelay > 999' })).toMatchObject({
    rows: [],
    notes: ['Nothing in the period meets --where.'],
  });
});

describe('a mistake is pointed at', () => {
  test.each([
    ['distance > 1 and orign = 1', 'character 18: There is no column orign. Did you mean origin?'],
    ['origin = DTW', "character 10: There is no column DTW. Put text in quotes: 'DTW'."],
    ['date > 2024-01-01', "Put it in quotes: '2024-01-01'"],
    ["date = '2024-02-30'", 'character 8: date is a date in quotes'],
    ["distance > '5'", 'a number, written without quotes'],
    ["tail = 'N1", 'character 8: This quote is never closed.'],
    ['(distance > 1', 'Expected "and", "or" or ")", but the text ends.'],
    ['tail = null', '"is null"'],
    ['tail = distance', 'cannot be compared'],
    ['constructor = 1', 'There is no column constructor'],
    ['distance > 1; DROP TABLE airports', `  distance > 1; DROP TABLE airports\n${' '.repeat(14)}^`],
    [`${'('.repeat(40)}cancelled${')'.repeat(40)}`, 'nested more than 32 deep'],
    [`${'not '.repeat(900)}cancelled`, 'nested more than 32 deep'],
    ['x'.repeat(5000), 'has 5,000 characters, and the limit is 4,000'],
  ])('%#', (where, message) => {
    expect(() => prepareAnalysis('flights', { where })).toThrow(message);
  });

  test('when it is an unknown airport', async () => {
    await expect(ask(data, 'flights', { where: "origin = 'AAX'" })).rejects.toThrow(
      'The airport "AAX" has no flight in 2024-01..2024-02. Did you mean AAA?',
    );
    await expect(ask(data, 'hops', { to: 'arcata' })).rejects.toThrow('Did you mean AAA?');
  });
});

describe('fuzzing gives an answer or a usage error', () => {
  const damaged = (valid, pieces) =>
    fc
      .tuple(
        fc.constantFrom(...valid),
        fc.array(
          fc.tuple(
            fc.nat(),
            fc.nat(3),
            fc.oneof(fc.constantFrom('', ...pieces), fc.string({ unit: 'binary', maxLength: 2 })),
          ),
          { maxLength: 3 },
        ),
      )
      .map(([text, edits]) =>
        edits.reduce(
          (before, [at, cut, piece]) =>
            before.slice(0, at % (before.length + 1)) + piece + before.slice((at % (before.length + 1)) + cut),
          text,
        ),
      );

  async function fuzz(runs, texts, question) {
    const outcomes = { answered: 0, refused: 0 };
    await forAll(runs, [texts], async (text) => {
      try {
        await ask(data, ...question(text), 5);
        outcomes.answered++;
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
        outcomes.refused++;
      }
    });
    expect(Math.min(outcomes.answered, outcomes.refused)).toBeGreaterThan(runs / 10);
  }

  test('for conditions', () =>
    fuzz(
      400,
      damaged(
        [
          "tail in ('a', 'b') or not (arrivalDelay <= -1.5)",
          "date = '2024-01-31' and tail is null",
          'hour != flightNumber',
        ],
        ["'", '"', '(', ')', ' or ', ' not ', '9'.repeat(400), '.', ',', '\0', '--', '$1'],
      ),
      (where) => ['flights', { where }],
    ));

  test('for patterns', () =>
    fuzz(
      1500,
      damaged(
        ['(a)-[ab]->(b); (b)-[]->(c); !(a)-[]->(c)', '(a)<-[e]-()'],
        ['(', ')', '!', ';', '-[]->', '(a)', 'e', '<', ' '],
      ),
      (pattern) => ['motif', { pattern }],
    ));
});
