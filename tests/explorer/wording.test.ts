import { expect, it } from 'vitest';
import { IN_THE_API, ON_THE_PAGE, reworded } from '../../explorer/wording.ts';

it.each([
  ['--max-hops cannot be "--max-hops".', 'maxHops cannot be "--max-hops".', '“Max hops” cannot be "--max-hops".'],
  ['paths needs --to, as in: flightgraph query paths --to BTV', 'paths needs to.', 'paths needs “To”.'],
  ['"flightgraph query carriers" lists those.', 'query/carriers lists those.', '“carriers” under Ask lists those.'],
  ['a--b.csv: add --max-rejects', 'a--b.csv: add --max-rejects', 'a--b.csv: add “Most rejects, %”'],
  ['Run `flightgraph retry --dataset a`, or raise --time-limit.'],
])('words %s', (message, api = message, page = message) => {
  expect([reworded(message, IN_THE_API), reworded(message, ON_THE_PAGE)]).toEqual([api, page]);
});
