import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { archiveOutcomes, entryNamed } from '../../analysis/running/archive.ts';
import { needsSpares, prepareAnalysis } from '../../analysis/running/prepare.ts';
import { formsOf } from '../../explorer/answers/forms.ts';
import { fieldsOf } from '../../model/query/condition.ts';
import { NO_ADDITIONS } from '../../model/query/analysis.ts';
import { ask, periodOfRoutes } from './period.ts';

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
    'flights/dot-tables',
    'flights/entries',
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
    'running/ordering',
    'running/parameters',
    'running/requirements',
    'sql/entries',
    'trips/entries',
    'trips/notes',
  ]);
});

describe('a dataset with a question and a spare column', () => {
  const busy = { name: 'busy', text: '-- Busy routes\n-- @param min_flights = 2 at least\nSELECT 1', types: {} };
  const additions = { questions: [busy, { ...busy, name: 'cores' }], fields: { gateWait: { type: 'number' } } };
  const data = periodOfRoutes(['SFO>ORD'], { additions });

  test('offers the question in the explorer, also in place of a built-in analysis that came later', () => {
    const parameters = [{ name: 'minFlights', type: 'number', default: 2, description: 'at least' }, { name: 'where' }];
    const forms = formsOf('flights', additions).filter(({ name }) => ['busy', 'cores'].includes(name));
    expect(forms).toMatchObject(Array(2).fill({ description: 'Busy routes', parameters }));
  });

  test('gives the report the built-in analysis all the same', async () => {
    const outcomes = await archiveOutcomes({ ...data, columns: new Set() }, undefined, [entryNamed(data, 'cores')]);
    expect(outcomes).toMatchObject([{ rows: [{ core: 1 }, { core: 1 }] }]);
  });

  test.each(['flights', 'delays', 'routes'])('hands the column in --where of %s to the scans', async (name) => {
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
});

test('files are read with their spare columns only for a question that may name one', () => {
  const needs = (name, given) => needsSpares(name, given, NO_ADDITIONS);
  expect([needs('flights', { where: 'distance > 30' }), needs('punctuality', { by: 'carrier,hour' })]).toEqual([
    false,
    false,
  ]);
  expect([needs('flights', { where: 'gateWait > 30' }), needs('trend', { of: 'delays', by: 'gate' })]).toEqual([
    true,
    true,
  ]);
  expect(() => needs('flights', { where: 'distance >' })).toThrow('--where');
});
