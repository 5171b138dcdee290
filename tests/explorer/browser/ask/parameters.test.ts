import { expect, it } from 'vitest';
import { formsOf } from '../../../../explorer/answers/forms.ts';
import { exampleOf, givenIn, parametersOf } from '../../../../explorer/browser/ask/parameters.ts';
import { questionOf } from '../../../../explorer/question.ts';
import { KIND_NAMES } from '../../../../model/kinds.ts';
import { NO_ADDITIONS } from '../../../../model/query/analysis.ts';

function example(kind, name, codes = ['1', '2', '3']) {
  const forms = formsOf(kind);
  const form = forms.find((each) => each.name === name);
  const flags = exampleOf(form, forms, codes, '2010-05');
  return JSON.parse(JSON.stringify(givenIn(flags, parametersOf(form, flags, forms))));
}

it.each(KIND_NAMES.flatMap((kind) => formsOf(kind).map(({ name }) => [name, kind])))(
  '%s has an example that can be asked of %s',
  (name, kind) => {
    expect(questionOf(name, example(kind, name), NO_ADDITIONS)).toMatchObject({ name });
  },
);

it('fits an example to the places and months that there are', () => {
  expect(example('flights', 'itinerary', ['ORD', 'SFO', 'ABE'])).toEqual({
    from: 'SFO',
    to: 'ORD',
    date: '2010-05-15',
    after: '09:00',
  });
  expect(example('trips', 'paths')).toEqual({ from: '1', to: '3' });
  expect(example('trips', 'trend')).toEqual({ of: 'pagerank', by: 'routes', top: '5' });
});

it('speaks to each kind in its own words', () => {
  const degree = formsOf('trips').find(({ name }) => name === 'degree');
  expect(degree.description).toContain('each station');
  expect(degree.parameters[0]).toMatchObject({ choices: expect.not.arrayContaining(['flights']), default: 'trips' });
});
