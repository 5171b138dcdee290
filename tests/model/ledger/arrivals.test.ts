import { expect, it } from 'vitest';
import { arrivalsIn, enterArrival, mayHaveChanged, stampOfArrival } from '../../../model/ledger/arrivals.ts';
import { isData } from '../../../stores/bucket/keys.ts';

/** Each object is a second newer than the one before. */
const listed = (keys) => keys.map((key, at) => ({ key, etag: 'e', size: 1, modified: new Date(1000 * at) }));
const sorted = (...keys) =>
  arrivalsIn(listed(keys), (key) => isData(`/${key}`), { dead: new Set(), committed: new Set(), tables: [] });
const sizes = (arrivals) => Object.fromEntries(arrivals.map(({ key, objects }) => [key, objects.length]));

it.each([
  [['a.csv', 'b.csv', '_SUCCESS'], { 'a.csv': 1, 'b.csv': 1 }, {}],
  [['part-0.parquet', 'part-202401.csv'], { 'part-0.parquet': 1, 'part-202401.csv': 1 }, {}],
  [['part-00000.csv', 'part-00001.csv', '.part-00000.csv.crc', '_SUCCESS'], { '': 2 }, {}],
  [['j/part-r-00000', 'j/part-r-00001'], {}, { 'j/': 2 }],
  [['j/y=1/m=1/part-00000', 'j/y=1/m=2/part-00000', 'j/_SUCCESS'], { 'j/': 2 }, {}],
  [['j/d=1/part-00000', 'j/d=1/_SUCCESS', 'j/d=2/part-00000'], { 'j/d=1/': 1 }, { 'j/': 1 }],
  [['_SUCCESS', 'j/part-00000'], {}, { 'j/': 1 }],
  [['j/part-00000', 'j/_SUCCESS', 'j/_temporary/0/part-00001'], {}, { 'j/': 1 }],
  [['j/_temporary/0/part-00001', 'j/part-00000', 'j/_SUCCESS'], { 'j/': 1 }, {}],
  [['j/part-00000', 'j/_SUCCESS', 'j/__magic_job-7/tasks/__base/part-00001'], {}, { 'j/': 1 }],
  [['a_0000_part_00', 'a_manifest', 'b.csv', 'b.csv.metadata'], { a_0000_part_00: 1, 'b.csv': 1 }, {}],
])('sorts %j into deliveries', (keys, ready, unfinished) => {
  const found = sorted(...keys);
  expect([sizes(found.ready), sizes(found.unfinished)]).toEqual([ready, unfinished]);
});

it('takes a folder again for a new part, after its earlier version, and not for a deleted one', () => {
  const job = (...parts) => sorted(...parts.map((part) => `j/part-0000${part}`), 'j/_SUCCESS').ready[0];
  const index = { format: 1, objects: {} };
  const id = `${stampOfArrival(index, job('0-a', '1-a'))}-0`;
  enterArrival(index, job('0-a', '1-a'), [], id);
  expect([job('0-a', '1-a'), job('0-a'), job('0-b')].map((each) => mayHaveChanged(index, each))).toEqual([
    false,
    false,
    true,
  ]);
  expect(stampOfArrival(index, job('0-b')) > id).toBe(true);
});
