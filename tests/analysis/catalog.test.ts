import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { archiveOutcomes } from '../../analysis/running/archive.ts';
import { checkAsBuiltIn, prepareAnalysis } from '../../analysis/running/prepare.ts';
import { formsOf } from '../../explorer/answers/forms.ts';
import { fieldsOf } from '../../model/query/condition.ts';
import { key, measure } from '../../model/query/columns.ts';
import { answer, ask, periodOfRoutes } from './period.ts';

/** Every command loads the catalog, even for --help. */
test('the catalog loads its entries and their checks, and nothing that computes or does I/O', () => {
  const root = new URL('../../', import.meta.url).href;
  const loaded = new Set([`${root}analysis/catalog.ts`]);
  const packages = new Set();
  for (const file of loaded) {
    for (const [, path] of readFileSync(new URL(file), 'utf8').matchAll(/^import (?!type )[^']*'(.*)';$/gm)) {
      if (path.startsWith('.')) loaded.add(new URL(path, file).href);
      else packages.add(path);
    }
  }
  expect([...packages]).toEqual(['fastest-levenshtein']);
  const files = [...loaded].map((file) => file.slice(root.length)).filter((file) => !/^(model|util)\//.test(file));
  expect(files.map((file) => file.replace(/^analysis\/|\.ts$/g, '')).sort()).toEqual([
    'catalog',
    'flights/entries',
    'flights/timetable/clock',
    'kinds',
    'languages/cursor',
    'languages/motif/parse-motif',
    'languages/where/fields',
    'languages/where/filters',
    'languages/where/parse-where',
    'network/entries',
    'overview/entries',
    'rows/columns',
    'running/find-place',
    'running/narrowing',
    'running/parameters',
    'running/requirements',
    'trips/entries',
    'trips/notes',
  ]);
});

describe('a dataset that adds an analysis and a field', () => {
  const busy = {
    name: 'busy',
    description: 'The routes with many flights',
    example: 'busy',
    parameters: [{ name: 'minFlights', description: 'at least', type: 'integer', default: 2 }],
    columns: { origin: key('place', 'From'), year: measure('integer', 'Flights a year') },
    archive: { busy: {} },
    load: async () => ({
      compute: async (data, { minFlights }) => ({
        rows: (await data.network()).routes
          .filter(({ flights }) => flights >= minFlights)
          .map(({ origin, flights }) => ({ origin, year: flights * 12 })),
      }),
    }),
  };
  const additions = { analyses: [busy], fields: { gateWait: { type: 'number' } } };
  const routes = ['SFO>ORD', { origin: 'ORD', destination: 'BTV', flights: 3 }];
  const data = periodOfRoutes(routes, { additions });
  const rows = [{ origin: 'ORD', year: 36 }];

  test('answers the analysis, alone and in a trend, and offers it in the explorer', async () => {
    expect(await answer(data, 'busy')).toMatchObject({ rows, declared: busy.columns });
    expect(await ask(data, 'trend', { of: 'busy', minFlights: '3' })).toEqual([{ month: '2024-01', ...rows[0] }]);
    expect(formsOf('flights', additions).at(-1)).toMatchObject({ name: 'busy', parameters: busy.parameters });
  });

  test('archives the analysis', async () => {
    const outcomes = await archiveOutcomes({ ...data, columns: new Set() });
    expect(outcomes.at(-1)).toMatchObject({ name: 'busy', parameters: { minFlights: 2 }, rows });
  });

  test.each(['flights', 'delays', 'routes'])('hands the field in --where of %s to the scans', async (name) => {
    const named = [];
    const scan = (where) => (named.push(...fieldsOf(where)), []);
    const scans = { list: ({ where }) => scan(where), delays: (_, where) => scan(where), routes: scan };
    await ask({ ...data, scans: async () => scans }, name, { where: 'gatewait > 30' });
    expect(named).toEqual([{ name: 'gateWait', type: 'number' }]);
  });

  test('suggests its own names, which another dataset does not know', () => {
    expect(() => prepareAnalysis('bussy', {}, additions)).toThrow('Did you mean busy?');
    expect(() => prepareAnalysis('flights', { where: 'gateWaid > 1' }, additions)).toThrow('Did you mean gateWait?');
    expect(() => prepareAnalysis('busy', {})).toThrow('There is no analysis "busy".');
  });

  test('is not opened for a mistake that no dataset could make right', () => {
    expect(checkAsBuiltIn('flights', { where: 'distance > 30' })).toBe(true);
    expect(checkAsBuiltIn('flights', { where: 'gateWait > 30' })).toBe(false);
    expect(checkAsBuiltIn('trend', { of: 'busy' })).toBe(false);
    expect(() => checkAsBuiltIn('flights', { where: 'distance >' })).toThrow('--where');
  });
});
