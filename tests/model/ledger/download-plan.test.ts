import { expect, it } from 'vitest';
import { enterDownload, overdueMonths, planDownloads } from '../../../model/ledger/download-plan.ts';
import { enterRemoval, entryOf } from '../../../model/ledger/entries.ts';
import { emptyLedger } from '../../../model/ledger/ledger.ts';
import { delivered } from './fixtures.ts';

const FAILURE = { stage: 'download', error: 'HTTP 403', workflowId: 'w' };
const asked = (ledger) => planDownloads(ledger, { undelivered: true }, '2024-09');

function ledgerOf(...months) {
  const ledger = emptyLedger('d');
  for (const month of months) entryOf(ledger, month).accepted = delivered('a', 100);
  return ledger;
}

it('asks for the new months first, then for the gaps, and never for a removed month', () => {
  const ledger = ledgerOf('2024-01', '2024-06');
  enterRemoval(ledger, '2024-03', 'b');
  entryOf(ledger, '2019-12').held.push({ ...delivered('a', 1), stray: true });
  expect(asked(ledger)).toEqual(['2024-07', '2024-08', '2024-05', '2024-04', '2024-02']);
  expect(overdueMonths(ledger, '2024-09')).toEqual(['2024-02', '2024-04', '2024-05']);
});

it('asks again for a failed month before the first, until BTS has answered', () => {
  const ledger = ledgerOf('2024-08');
  enterDownload(ledger, '2024-07', FAILURE);
  enterDownload(ledger, '2024-08', FAILURE);
  expect([asked(ledger), ledger.months['2024-08'].failure]).toEqual([['2024-07'], null]);
  enterDownload(ledger, '2024-07', null);
  expect([asked(ledger), Object.keys(ledger.months)]).toEqual([[], ['2024-08']]);
});

it('asks for the last six months of an empty dataset, of which none is overdue', () => {
  expect(asked(ledgerOf())).toEqual(['2024-03', '2024-04', '2024-05', '2024-06', '2024-07', '2024-08']);
  expect(overdueMonths(ledgerOf(), '2024-09')).toEqual([]);
});

it.each([
  ['pieces', { pieces: [{ ...delivered('a', 100), appended: true }] }],
  ['its first day', { days: [1] }],
])('asks for a month that has only %s, and does not call it overdue', (_, accepted) => {
  const ledger = ledgerOf('2024-01', '2024-02', '2024-03');
  Object.assign(entryOf(ledger, '2024-02').accepted, accepted);
  const period = { first: '2024-01', last: '2024-03' };
  expect(planDownloads(ledger, { period, undelivered: true }, '2024-09')).toEqual(['2024-02']);
  expect([asked(ledger).at(-1), overdueMonths(ledger, '2024-09')]).toEqual(['2024-02', ['2024-04', '2024-05']]);
});
