import { expect, it } from 'vitest';
import { carrierNames } from '../../../stores/disk/carrier-names.ts';

it('names a code that has changed hands only in recent months, and lets an imported list win', async () => {
  const namesIn = async (months) => {
    const names = await carrierNames([{ code: 'AA', name: 'American' }], months);
    return ['AA', 'HP', 'OH', 'OH (1)'].map((code) => names.get(code));
  };
  expect(await namesIn(['2024-01'])).toEqual([
    'American',
    'America West Airlines Inc.',
    'PSA Airlines Inc.',
    'Comair Inc.',
  ]);
  expect(await namesIn(['2009-01', '2024-01'])).toEqual([
    'American',
    'America West Airlines Inc.',
    undefined,
    'Comair Inc.',
  ]);
});
