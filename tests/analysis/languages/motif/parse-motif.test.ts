import { expect, test } from 'vitest';
import { prepareAnalysis } from '../../../../analysis/running/prepare.ts';

test.each([
  ['x.code = 1', /no name x/],
  ['ab > 1', /ab is an edge/],
  ['ab.arrivalDelay > 30', /Use --on flights/],
  ['ab.bike is null', /Use --on trips/],
  ["a.stat = 'CA'", /Did you mean state/],
])('a pattern refuses the condition %s', (where, message) => {
  expect(() => prepareAnalysis('motif', { pattern: '(a)-[ab]->(b)', where })).toThrow(message);
});
