import { expect, test } from 'vitest';
import { prepareAnalysis } from '../../../../analysis/running/prepare.ts';

test.each([
  ['!(a)-[e]->(b)', /character 7: An edge that must not exist cannot have a name/],
  ['(a)-[e]->(b); (b)-[e]->(c)', /character 20: e is already the name of an edge/],
  ['(a)-[a]->(b)', /already the name of an airport/],
  ['(a); ()-[]->()', /character 6: This term has no name/],
  ['!(a)', /exactly one edge/],
  ['(a)->(b)', /character 5: Expected "\[".*\n {2}\(a\)->\(b\)\n {6}\^$/],
  ['(a)-[]->', /but the text ends/],
  [`(a)${'-[]->()'.repeat(13)}`, /up to 12 airports/],
  ['(a);'.repeat(300), /limit is 1,000/],
])('a pattern such as %s is refused', (pattern, message) => {
  expect(() => prepareAnalysis('motif', { pattern })).toThrow(message);
});
