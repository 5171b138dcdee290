import { expect, it } from 'vitest';
import { decide } from '../../../model/ledger/acceptance.ts';
import { enterRemoval, entryOf } from '../../../model/ledger/entries.ts';
import { gapsIn, statusRows } from '../../../model/ledger/status.ts';
import { delivered, FACTS, ledgerAfter, MONTH, publishedLoad, sharing } from './fixtures.ts';

const rowsOf = (ledger, loads = []) => statusRows({ ledger, loads, open: new Map() });
const offer = (ledger, month, delivery, facts) =>
  decide(entryOf(ledger, month), delivered(delivery, delivery.length), { ...FACTS, month, ...facts });

it('calls a month removed only once Neo4j has let go of it', () => {
  const ledger = ledgerAfter(delivered('a', 100));
  enterRemoval(ledger, MONTH, 'b');
  expect(rowsOf(ledger)).toMatchObject([{ state: 'removed', stage: null, error: null }]);
  expect(rowsOf(ledger, [publishedLoad(delivered('a', 100))])).toMatchObject([
    { state: 'failed', error: '2024-01 was removed, and Neo4j still has it. Run `flightgraph retry 2024-01`.' },
  ]);
});

it('tells a month of strays from one that needs a decision, and takes neither for the end of a gap', () => {
  const ledger = ledgerAfter(delivered('a', 100));
  offer(ledger, MONTH, 'b', { stray: true, ...sharing(1) });
  offer(ledger, '2024-03', 'b', { stray: true });
  offer(ledger, '2024-05', 'c', { overlap: 'its files repeat each other' });
  offer(ledger, '2024-05', 'dd', { stray: true });
  const rows = rowsOf(ledger);
  expect(rows.map(({ state }) => state)).toEqual(['available', 'strays', 'held']);
  expect(rows[2].error).toContain('its files repeat each other');
  expect(gapsIn(rows)).toEqual([]);
});
