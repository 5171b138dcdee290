import { expect, it } from 'vitest';
import { describeCost } from '../../../model/ledger/backfill-cost.ts';

it('estimates a year both ways, and says which months it had to guess', () => {
  expect(describeCost([508_239, ...Array(11).fill(null)])).toEqual([
    'On two cores, 12 months take about 3 minutes and 18 MB in Neo4j with --routes-only, or about 5 minutes and 1.9 GB in Neo4j with single flights.',
    'Either way they take about 1 GB in the bucket. Downloading is not counted. 11 unread months counted as 500,000 flights each.',
  ]);
});

it('says nothing of a short backfill', () => {
  expect(describeCost(Array(5).fill(500_000))).toEqual([]);
});
