import { expect, it } from 'vitest';
import { applyChecks, StaleChecksError } from '../../../model/ledger/checking.ts';

const month = '2024-01';
const rowsOf = (content) => ({ delivery: `d-${content}`, files: ['a.csv'], content, days: [1] });
const entryWith = (content) => ({ accepted: rowsOf(content), held: [], removed: null });

/** Applies findings on the change from A to B, to a month that goes from `from` to B. */
function apply(from, { checks = 'same', failed = [] } = {}) {
  const ledger = { months: { [month]: entryWith('B') } };
  const found = { base: 'A', from: 'A', to: 'B', failed, faults: failed, warnings: [] };
  const open = { checked: { checks: 'same', months: { [month]: found } } };
  const checking = { month, before: entryWith(from), delivered: rowsOf('B'), open, checks, force: false };
  return [applyChecks(ledger, { verdict: 'accepted' }, checking).verdict, ledger.months[month].accepted.content];
}

it('goes by findings only while the month and the checks are as they were', () => {
  expect([apply('A'), apply('A', { failed: ['no-sea'] })]).toEqual([
    ['accepted', 'B'],
    ['held', 'A'],
  ]);
  expect(() => apply('C')).toThrow(StaleChecksError);
  expect(() => apply('C', { failed: ['no-sea'] })).toThrow(StaleChecksError);
  expect(() => apply('A', { checks: 'edited' })).toThrow(StaleChecksError);
});
