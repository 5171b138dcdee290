import { expect, it } from 'vitest';
import { FILE_OPTION_NAMES } from '../../client/quick-look/options.ts';
import { refusalOf } from '../../explorer/faults.ts';
import { commandFor, flagsIn, questionOf } from '../../explorer/question.ts';
import { NO_ADDITIONS } from '../../model/query/analysis.ts';

const question = (name, search) => questionOf(name, flagsIn(`http://localhost/?${search}`), NO_ADDITIONS);

function refusal(name, search) {
  try {
    return question(name, search);
  } catch (error) {
    return refusalOf(error);
  }
}

it.each([...FILE_OPTION_NAMES, 'out', 'dataset', '__proto__'])(
  'takes no %s, not even for an analysis inside another',
  (flag) => {
    for (const [name, search] of [
      ['summary', ''],
      ['trend', 'of=summary&'],
    ]) {
      expect(refusal(name, `${search}${flag}=a.csv`)).toMatchObject({
        status: 400,
        message: expect.stringContaining('has no parameter'),
      });
    }
  },
);

it.each([
  ['pagerang', '', 'Did you mean pagerank'],
  ['pagerank', 'by=miles', '--by cannot be "miles"'],
  ['pagerank', 'by=routes&by=flights', '--by is given twice'],
  ['summary', 'limit=1.5', '--limit must be a whole number'],
  ['summary', 'limit=', '--limit must be a whole number'],
  ['summary', 'period=May', 'not a period'],
  ['summary', 'format=xml', 'json, csv'],
])('refuses %s?%s', (name, search, message) => {
  expect(refusal(name, search)).toMatchObject({ status: 400, message: expect.stringContaining(message) });
});

it('says where a condition or a pattern goes wrong', () => {
  expect(refusal('routes', 'where=flights > 3 and ) > 1').details.at).toMatchObject({ parameter: 'where', offset: 16 });
  expect(refusal('motif', 'pattern=(a)-[->(b)').details.at).toMatchObject({ parameter: 'pattern', offset: 5 });
});

it('writes the command so that a shell reads it back', () => {
  const asked = question(
    'trend',
    "of=motif&pattern=(a)-[]->(b)&where=a.code = 'LGA'&distinct=true&count=false&limit=3&period=2024",
  );
  expect(commandFor('demo', asked, NO_ADDITIONS)).toBe(
    `npx flightgraph query trend --of motif '(a)-[]->(b)' --where "a.code = 'LGA'" --distinct --period 2024 --limit 3 --dataset demo --format csv`,
  );
  expect(commandFor('flights', question('flights', "where=tail = '$HOME'"), NO_ADDITIONS)).toBe(
    String.raw`npx flightgraph query flights --where 'tail = '\''$HOME'\''' --format csv`,
  );
});
