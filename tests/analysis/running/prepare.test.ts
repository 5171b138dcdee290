import { expect, test } from 'vitest';
import { prepareAnalysis } from '../../../analysis/running/prepare.ts';
import { UsageError } from '../../../model/errors.ts';
import { answer, periodOfRoutes } from '../period.ts';

test.each([
  ['pagerang', {}, 'There is no analysis "pagerang". Did you mean pagerank?'],
  ['pagerank', { round: 3 }, 'pagerank has no parameter --round. Did you mean --rounds?'],
  ['pagerank', { rounds: '2.5' }, '--rounds cannot be "2.5". Give a whole number from 1 to 10000.'],
  ['pagerank', { rounds: 3, tolerance: 0.1 }, 'Give one of them.'],
  ['cheapest', { perMile: '1/0' }, '--per-mile cannot be "1/0"'],
  ['degree', { by: 'route' }, 'Did you mean routes?'],
  ['hops', {}, 'hops needs --to, as in: flightgraph query hops --to SFO,ATL'],
  ['routes', { where: ' ' }, 'Give it a value, or leave it out.'],
  ['changes', { against: 'May' }, '"May" is not a period.'],
])('%s %o is refused before any data is read', (name, given, message) => {
  expect(() => prepareAnalysis(name, given)).toThrow(UsageError);
  expect(() => prepareAnalysis(name, given)).toThrow(message);
});

test.each([
  ['paths', { from: 'DFW', to: 'SFO' }, 'No path leads from DFW to SFO on the routes of this period.'],
  [
    'paths',
    { from: 'SFO', to: 'DFW', maxHops: 1 },
    'No path leads from SFO to DFW within --max-hops 1. The shortest has 2 hops.',
  ],
  ['cheapest', { from: 'DFW', to: 'SFO' }, 'No path leads from DFW to SFO.'],
  ['hops', { to: 'SFO' }, '2 airports cannot reach SFO.'],
])('%s %o says what cannot be reached', async (name, given, note) => {
  const data = periodOfRoutes([
    { origin: 'SFO', destination: 'ORD', distance: 1 },
    { origin: 'ORD', destination: 'DFW', distance: 1 },
  ]);
  expect((await answer(data, name, given)).notes).toContain(note);
});
