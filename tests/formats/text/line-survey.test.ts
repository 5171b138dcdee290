import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSurvey } from '../../../formats/text/line-survey.ts';

function surveyOf(bytes, cuts = []) {
  const survey = new LineSurvey();
  const ends = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  for (let at = 1; at < ends.length; at++) survey.add(bytes.subarray(ends[at - 1], ends[at]));
  return survey.result();
}

test('it counts lines without the empty ones at the end', () => {
  expect(surveyOf(Buffer.from('a,b\r\n\r\né,4,5\r\n\r\n\n'))).toEqual({
    count: 3,
    longestBytes: 7,
    unendedBytes: 0,
    hasHole: false,
  });
  expect(surveyOf(Buffer.from('a,b\n1,2345'))).toMatchObject({ count: 2, longestBytes: 6, unendedBytes: 6 });
});

test('where the bytes are cut makes no difference, not even inside a character', () => {
  const texts = ['a', ',', '\n', '\r\n', 'é', '€', '😀'].map((text) => Buffer.from(text));
  const faults = [[0xe9], [0x80], [0xe2, 0x82], [0xf0, 0x9f]].map((bytes) => Buffer.from(bytes));
  const piece = fc.oneof({ weight: 15, arbitrary: fc.constantFrom(...texts) }, fc.constantFrom(...faults));
  fc.assert(
    fc.property(fc.array(piece), fc.array(fc.nat(), { maxLength: 20 }), (pieces, cuts) => {
      const bytes = Buffer.concat(pieces);
      expect(surveyOf(bytes, cuts)).toEqual(surveyOf(bytes));
      expect(surveyOf(bytes, cuts) !== undefined).toBe(isUtf8(bytes));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
