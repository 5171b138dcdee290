import { fileURLToPath } from 'node:url';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import config from '../eslint.config.js';
import { kindsConfig } from '../eslint.kinds.js';

const linter = new Linter({ cwd: fileURLToPath(new URL('..', import.meta.url)) });
const parsing = { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser } };

const faultsOf = (code, file) =>
  linter.verify(code, [parsing, kindsConfig], file).map(({ messageId, message }) => messageId ?? message);

test("the rule is part of the project's lint", () => {
  expect(config).toContainEqual(kindsConfig);
});

test.each([
  ["if (data.kind === 'trips') stop();", ['named']],
  ['switch (kind) { case `flights`: }', ['named']],
  ["const kind = load?.kind ?? 'flights';", ['named']],
  ["const entry = { kinds: ['flights', 'trips'] };", ['named', 'named']],
  ["const entry = { kinds: ['flights'] };", ['named']],
  ["type Edges = 'routes' | 'flights' | 'trips';", ['named', 'named']],
  ['const { node } = KINDS.trips;', ['named']],
  ['const labels = { flights: a, trips: b };', ['table']],
  ["import type { TripScans } from '../../model/trips/scans.ts';", ['imported']],
  ["export { compute } from '../flights/delays.ts';", ['imported']],
  ["await import('../flights/delays.ts');", ['imported']],
])('shared code may not say %s', (code, faults) => {
  expect(faultsOf(code, 'analysis/network/shared.ts')).toEqual(faults);
  for (const free of ['analysis/kinds.ts', 'tests/a.test.ts', 'bench/a.ts']) expect(faultsOf(code, free)).toEqual([]);
});

test.each([
  'const total = { flights: route.flights };',
  "const COLUMNS = ['month', 'flights', 'rejected'];",
  "type Counts = Pick<Load, 'flights' | 'edges'>;",
  "const COUNT_COLUMN = 'flights';",
  "const help = 'keep the flights or trips';",
])('shared code may use the stored and printed word, as in %s', (code) => {
  expect(faultsOf(code, 'analysis/network/shared.ts')).toEqual([]);
});

test("a kind's folder may name that kind, and no other", () => {
  const code = "import { a } from '../../model/trips/scans.ts'; const name = 'trips';";
  expect(faultsOf(code, 'analysis/trips/own.ts')).toEqual([]);
  expect(faultsOf(code, 'analysis/flights/timetable/other.ts')).toEqual(['imported', 'named']);
});
