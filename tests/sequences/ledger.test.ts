// Seeded sequences of what happens to a dataset over the years. After each step, the ledger must say what the manual promises.
import fc from 'fast-check';
import { afterAll, expect, it, vi } from 'vitest';
import { Manual } from './manual.ts';
import { Product } from './product.ts';

const MONTHS = ['2024-01', '2024-02'];
const NAMES = ['T_ONTIME_REPORTING.csv', 'latest.csv', 'flights-2024-01.csv'];

const month = fc.constantFrom(...MONTHS);
const name = fc.constantFrom(...NAMES);
// Few enough that the same file often comes again. Each size is under half of the one before, and so is held after it.
const file = fc
  .record({
    month,
    rows: fc.constantFrom(100, 100, 100, 40, 10),
    correction: fc.boolean(),
    fault: fc.constantFrom(null, null, null, null, 'rejects', 'unreadable'),
  })
  .map((content) => ({ ...content, text: JSON.stringify(content) }));
const seldom = fc.constantFrom(false, false, false, true);
const step = (action, weight, fields) => ({ weight, arbitrary: fc.record({ action: fc.constant(action), ...fields }) });

const STEPS = [
  step('deliver', 3, { name, file, force: seldom }),
  step('put', 5, { name, file }),
  step('backfill', 5, { force: seldom, pageSize: fc.constantFrom(1, 500) }),
  step('remove', 1, { month }),
  step('restore', 2, { order: fc.shuffledSubarray(NAMES, { minLength: NAMES.length }) }),
];

vi.useFakeTimers({ toFake: ['Date'] });
afterAll(() => vi.useRealTimers());

async function play(steps) {
  const [manual, product] = [new Manual(), new Product()];
  for (const [index, { action, order, ...given }] of [...steps, { action: 'backfill' }].entries()) {
    const time = Date.UTC(2024, 5, 1 + index);
    vi.setSystemTime(time);
    const event = { ...given, time, timeOfCopy: (copied) => time + 1000 * order.indexOf(copied) };
    manual[action](event);
    await product[action](event);
    expect(await product.view()).toEqual(manual.view());
  }
}

it('keeps the promises of the manual through 3,000 sequences', async () => {
  const sequences = fc.array(fc.oneof(...STEPS), { minLength: 2, maxLength: 16, size: 'max' });
  await fc.assert(fc.asyncProperty(sequences, play), { seed: 1, numRuns: 3000 });
});
