// Seeded sequences of what happens to a dataset over the years. After each step, the ledger must say what the manual promises.
import fc from 'fast-check';
import { afterAll, expect, it, vi } from 'vitest';
import { flightsInTexts, flightsOf } from './flights.ts';
import { Manual } from './manual.ts';
import { Product } from './product.ts';
import { runsOf } from '../support/runs.ts';

const MONTHS = ['2024-01', '2024-02'];
const NAMES = ['T_ONTIME_REPORTING.csv', 'latest.csv', 'flights-2024-01.csv'];

const month = fc.constantFrom(...MONTHS);
const name = fc.constantFrom(...NAMES);
const WHOLE = Array.from({ length: 28 }, (_, at) => at + 1);
// Few enough that the same file often comes again. Nine flights a day are a correction of ten, and four are not.
const rowsOn = (...days) =>
  fc.record({
    days: fc.constantFrom(...days),
    count: fc.constantFrom(10, 10, 10, 9, 4),
    carriers: fc.constantFrom(['AA'], ['AA'], ['AA'], ['DL'], ['AA', 'DL']),
    correction: fc.boolean(),
  });
const inOneMonth = (rows) => fc.tuple(month, rows).map(([one, own]) => ({ [one]: own }));
const runningOver = (rows, more) =>
  rows.map((own) => ({ [MONTHS[0]]: own, [MONTHS[1]]: { ...own, days: [1], ...more } }));
const fileOf = (...shapes) =>
  fc
    .record({
      months: fc.oneof(...shapes),
      fault: fc.constantFrom(null, null, null, null, null, 'rejects', 'unreadable'),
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

const whole = rowsOn(WHOLE);
const some = rowsOn([1], [2], [3], [1, 2], [2, 3], [1, 2, 3]);
const wholeFile = fileOf(
  inOneMonth(whole),
  inOneMonth(whole),
  runningOver(whole),
  runningOver(whole, { count: 1, stray: true }),
);
const piece = fileOf(inOneMonth(some), inOneMonth(some), inOneMonth(some), runningOver(some), inOneMonth(whole));
const PIECE_STEPS = [
  ...stepsWith(piece, { append: mostly }),
  step('deliver', 4, { name, file: piece, force: seldom, append: mostly }),
  step('withdraw', 2, { month, nth: fc.nat(3) }),
];

vi.useFakeTimers({ toFake: ['Date'] });
afterAll(() => vi.useRealTimers());

/**
 * Whatever the model says: after a delivery, each flight that it brought, or that was in the month, is there or is held.
 * Only a correction may lose some, which is a file that keeps nine tenths of them, or a whole month after pieces.
 */
function expectNothingLost(before, { file, append }, after) {
  for (const [month, own] of Object.entries(file.months)) {
    const { rows: had = [], partialThrough } = before.months[month] ?? {};
    const { rows, held } = after.months[month];
    const kept = flightsInTexts([...rows, ...held]);
    const lost = [...flightsInTexts(had)].filter((flight) => !kept.has(flight));
    const takesOver = partialThrough && own.days.length === WHOLE.length;
    if (append || !takesOver) expect(lost.length).toBeLessThanOrEqual(append ? 0 : flightsInTexts(had).size / 10);
    // A piece that a whole month has taken over from is left out when it comes again.
    if (!append || had.length === 0 || partialThrough)
      expect(flightsOf(own).filter((flight) => !kept.has(flight))).toEqual([]);
  }
}

async function play(steps) {
  const [manual, product] = [new Manual(), new Product()];
  for (const [index, { action, order, ...given }] of [...steps, { action: 'backfill' }].entries()) {
    const time = Date.UTC(2024, 5, 1 + index);
    vi.setSystemTime(time);
    const event = { ...given, time, timeOfCopy: (copied) => time + 1000 * order.indexOf(copied) };
    const before = manual.view();
    manual[action](event);
    await product[action](event);
    const after = await product.view();
    expect(after).toEqual(manual.view());
    if (action === 'deliver' && !event.force && !event.file.fault) expectNothingLost(before, event, after);
  }
}

it.each([
  [runsOf(400), 'whole months', stepsWith(wholeFile)],
  [runsOf(200), 'pieces and whole months', PIECE_STEPS],
])('keeps the promises of the manual through %i sequences of %s', async (numRuns, _, steps) => {
  const sequences = fc.array(fc.oneof(...steps), { minLength: 2, maxLength: 16, size: 'max' });
  await fc.assert(fc.asyncProperty(sequences, play), { seed: 1, numRuns });
});
