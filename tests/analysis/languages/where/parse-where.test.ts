import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepareAnalysis } from '../../../../analysis/running/prepare.ts';
import { UsageError } from '../../../../model/errors.ts';
import { forAll } from '../../arbitrary.ts';
import { ask } from '../../period.ts';
import { openPeriod } from './awkward-flights.ts';

const data = await openPeriod();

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
      200,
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
