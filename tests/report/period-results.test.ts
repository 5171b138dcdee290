import { expect, test } from 'vitest';
import { askFor } from '../../report/report.ts';
import { periodOfRoutes } from '../analysis/period.ts';

const data = periodOfRoutes(['SFO>ORD', 'ORD>SFO', 'ORD>BTV'], { columns: new Set(), inputs: async () => [] });

test('gives the rows that were asked for, with further parameters, and says why a result has none', async () => {
  const results = await askFor(data, ['routes', 'carriers'], { routes: { where: "origin = 'SFO'" } });
  expect(results.rows('routes')).toMatchObject([{ origin: 'SFO', destination: 'ORD' }]);
  expect([results.rows('carriers'), results.whySkipped('carriers')]).toEqual([[], expect.stringContaining('carrier')]);
});

test('refuses a name that no analysis has, and a result that was not asked for', async () => {
  const unknown = 'No analysis of flights has a result "pagerang".';
  await expect(askFor(data, ['pagerang'])).rejects.toThrow(unknown);
  const results = await askFor(data, []);
  expect(() => results.rows('pagerang')).toThrow(unknown);
  expect(() => results.rowsIfAsked('pagerang')).toThrow(unknown);
  expect(() => results.rows('pagerank')).toThrow('The result "pagerank" was not asked for.');
  expect(results.rowsIfAsked('pagerank')).toBeNull();
});
