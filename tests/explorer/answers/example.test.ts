import { describe, expect, it } from 'vitest';
import { exampleOf } from '../../../explorer/answers/example.ts';
import { formsOf } from '../../../explorer/answers/forms.ts';
import { ask } from '../../analysis/period.ts';
import { file } from '../../formats/reading.ts';
import { dayOf, MONTH_CSV } from '../../release/made-up-files.js';
import { periodOfFile } from '../../support/file-periods.ts';

const MONTHS = ['2010-04', '2010-05'];
/** The made-up flights have no taxi times. */
const UNANSWERABLE = ['taxi-times'];

describe.each(['flights', 'trips'])('the examples for %s', async (kind) => {
  const [april, may] = MONTHS.map((month, seed) => MONTH_CSV[kind]({ month, count: 140, seed }));
  // The help's examples name SFO, which these files then lack.
  const text = (april + may.slice(may.indexOf('\n') + 1)).replaceAll('SFO', 'OAK');
  const data = await periodOfFile(file(text).path, { period: '2010-05' });

  it.each(formsOf(kind).filter(({ name, hasExample }) => hasExample && !UNANSWERABLE.includes(name)))(
    '$name has rows',
    async ({ name }) => {
      expect(await ask(data, name, await exampleOf(data, name, MONTHS), 1)).toHaveLength(1);
    },
  );
});

it('takes a day that a partial month has', async () => {
  const day = dayOf(MONTH_CSV.flights({ month: '2010-05', count: 900, seed: 1 }), '2010-05-03');
  expect(await exampleOf(await periodOfFile(file(day).path), 'itinerary', ['2010-05'])).toMatchObject({
    date: '2010-05-03',
  });
});

it('speaks to each kind in its own words', () => {
  const degree = formsOf('trips').find(({ name }) => name === 'degree');
  expect(degree.description).toContain('each station');
  expect(degree.parameters[0]).toMatchObject({ choices: expect.not.arrayContaining(['flights']), default: 'trips' });
});
