// Seeded sequences of what happens to a dataset over the years. After each step, the ledger must say what the manual promises.
import fc from 'fast-check';
import { afterAll, expect, it, vi } from 'vitest';
import { Manual } from './manual.ts';
import { Product } from './product.ts';
import { runsOf } from '../support/runs.ts';

const MONTHS = ['2024-01', '2024-02'];
const NAMES = ['T_ONTIME_REPORTING.csv', 'latest.csv', 'flights-2024-01.csv'];

const month = fc.constantFrom(...MONTHS);
const name = fc.constantFrom(...NAMES);
// Few enough that the same file often comes again. Each size is under half of the one before, and so is held after it.
const fileOf = (shape) =>
  fc
    .record({
      ...shape,
      rows: fc.constantFrom(100, 100, 100, 40, 10),
      correction: fc.boolean(),
      fault: fc.constantFrom(null, null, null, null, 'rejects', 'unreadable'),
    })
    .map((content) => ({ ...content, text: JSON.stringify(content) }));
const seldom = fc.constantFrom(false, false, false, true);
const mostly = seldom.map((is) => !is);
const step = (action, weight, fields) => ({ weight, arbitrary: fc.record({ action: fc.constant(action), ...fields }) });

const stepsWith = (file, flags) => [
  step('deliver', 3, { name, file, force: seldom, ...flags }),
  step('put', 5, { name, file }),
  step('backfill', 5, { force: seldom, pageSize: fc.constantFrom(1, 500), ...flags }),
  step('remove', 1, { month }),
  step('restore', 2, { order: fc.shuffledSubarray(NAMES, { minLength: NAMES.length }) }),
];

const wholeFile = fileOf({ months: month.map((one) => [one]), days: fc.constant([1]) });
const piece = fileOf({
  months: fc.constantFrom([MONTHS[0]], [MONTHS[0]], [MONTHS[1]], MONTHS),
  days: fc.constantFrom([1], [2], [3], [1, 2], [1, 2, 3]),
});
const PIECE_STEPS = [
  ...stepsWith(piece, { append: mostly }),
  step('deliver', 4, { name, file: piece, force: seldom, append: mostly }),
  step('withdraw', 2, { month, nth: fc.nat(3) }),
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

it.each([
  [runsOf(400), 'whole months', stepsWith(wholeFile)],
  [runsOf(200), 'pieces and whole months', PIECE_STEPS],
])('keeps the promises of the manual through %i sequences of %s', async (numRuns, _, steps) => {
  const sequences = fc.array(fc.oneof(...steps), { minLength: 2, maxLength: 16, size: 'max' });
  await fc.assert(fc.asyncProperty(sequences, play), { seed: 1, numRuns });
});
