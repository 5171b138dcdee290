import { expect, it } from 'vitest';
import { enterRemoval } from '../../../model/ledger/entries.ts';
import { decideMonth, enterDecision } from '../../../model/ledger/load.ts';
import { delivered, ledgerAfter, MONTH, publishedLoad } from './fixtures.ts';

const accepted = delivered('a', 100);
const load = publishedLoad(accepted);

it.each([
  ['nothing published', undefined, false, 'load'],
  ['the accepted rows', load, false, 'keep'],
  ['the accepted rows, to be done again', load, true, 'load'],
  ['other rows', { ...load, content: 'older' }, false, 'load'],
  ['only their routes', { ...load, routesOnly: true }, false, 'load'],
])('with %s in the graph', (_, published, redo, action) => {
  expect(decideMonth(ledgerAfter(accepted), MONTH, published, { redo }).action).toBe(action);
});

it('removes a removed month, and refuses one that was never delivered', () => {
  const ledger = ledgerAfter(accepted);
  enterRemoval(ledger, MONTH, 'b');
  expect(decideMonth(ledger, MONTH, load)).toEqual({ action: 'remove' });
  expect(() => decideMonth(ledger, '2024-02', undefined)).toThrow('no accepted delivery of 2024-02');
});

it('notes that a month keeps its flights although routes-only was asked for', () => {
  const ledger = ledgerAfter(accepted);
  Object.assign(ledger.months[MONTH], { routesOnly: true, failure: { stage: 'publish' } });
  enterDecision(ledger, MONTH, decideMonth(ledger, MONTH, load));
  expect(ledger.months[MONTH]).toMatchObject({ routesOnly: false, failure: null });
});
