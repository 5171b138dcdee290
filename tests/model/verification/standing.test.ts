import { expect, it } from 'vitest';
import { compareStanding } from '../../../model/verification/standing.ts';

const entry = (content, planned) => ({ accepted: { content }, removed: null, routesOnly: false, planned });
const published = (content) => [{ state: 'published', content, routesOnly: false }];

it.each([
  ['is loaded', { entry: entry('A', 'A'), loads: published('A') }, null],
  ['is only uploaded', { entry: entry('A') }, null],
  ['has a correction that is only uploaded', { entry: entry('B', 'A'), loads: published('A') }, null],
  ['was removed and is uploaded again', { entry: entry('A', null), wasAnalysed: true }, null],
  ['was ingested and never loaded', { entry: entry('A'), wasIngested: true }, 'backfill'],
  ['was loaded and is lost', { entry: entry('A', 'A') }, 'backfill'],
  ['is lost, with a correction uploaded', { entry: entry('B', 'A') }, 'backfill'],
  ['was loaded by the first release and is lost', { entry: entry('A'), wasAnalysed: true }, 'backfill'],
  ['is in a graph from an older backup', { entry: entry('B', 'B'), loads: published('A') }, 'backfill'],
  ['is published twice', { entry: entry('A', 'A'), loads: [...published('A'), ...published('A')] }, 'backfill'],
  ['is only in the graph', { entry: undefined, loads: published('A') }, 'remove'],
])('a month that %s', (_, facts, command) => {
  const findings = compareStanding({ month: '2024-01', loads: [], wasIngested: false, wasAnalysed: false, ...facts });
  expect(findings.map(({ mend }) => mend[0][0])).toEqual(command ? [command] : []);
});
