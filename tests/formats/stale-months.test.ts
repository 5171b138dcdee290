import { expect, test } from 'vitest';
import { readingVersions } from '../../formats/read-delivery.ts';
import { unknownPlace } from '../../formats/reference/place.ts';
import { findStaleMonths } from '../../formats/apply-lists.ts';
import { NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { read } from './reading.ts';

const RENAMED = { ...NOTHING_IMPORTED, airports: [{ ...unknownPlace('Q0Q'), id: 10397 }] };
const IDS_ONLY = 'origin_id,dest_id\n10397,10423\n';

async function storedMonth(text, imported = NOTHING_IMPORTED) {
  const { report, rows } = await read(text, { month: '2024-01' }, { imported });
  const pairs = rows.flatMap((row) => [
    [row.originId, row.origin],
    [row.destinationId, row.destination],
  ]);
  return { manifest: { ...(await readingVersions(imported)), report }, codesById: async () => pairs };
}

async function isStale(month, added = RENAMED) {
  async function* stored() {
    yield ['2024-01', month];
  }
  return (await findStaleMonths('flights', { imported: RENAMED, added }, stored())).includes('2024-01');
}

test('a month that had only IDs is stale once one of them has another code, until it is read again', async () => {
  expect(await isStale(await storedMonth(IDS_ONLY))).toBe(true);
  expect(await isStale(await storedMonth(IDS_ONLY, RENAMED))).toBe(false);
});

test('so is a month that had an ID in a column of codes', async () => {
  expect(await isStale(await storedMonth('origin,dest\nORD,AUS\n10397,AUS\n'))).toBe(true);
});

test.each([
  ['gives its own codes', 'origin_id,origin,dest_id,dest\n10397,ATL,10423,AUS\n'],
  ['has only other airports', 'origin_id,dest_id\n13930,10423\n'],
])('a month that %s is not stale', async (_, text) => {
  expect(await isStale(await storedMonth(text))).toBe(false);
});

test('an import without airports makes no month stale', async () => {
  const carriers = [{ code: 'UA', name: 'United' }];
  expect(await isStale(await storedMonth(IDS_ONLY), { ...NOTHING_IMPORTED, carriers })).toBe(false);
});
