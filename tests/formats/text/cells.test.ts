import { expect, test } from 'vitest';
import { splitCells } from '../../../formats/text/cells.ts';

test.each([
  ['a,"b,""c""",', ['a', 'b,"c"', '']],
  ['a, "b" ,c"d', ['a', 'b', 'c"d']],
  ['a,"b', 'open'],
  ['a,"b"c', 'broken'],
])('the line %s splits into %j', (line, expected) => {
  expect(splitCells(line, ',')).toEqual(expected);
});
