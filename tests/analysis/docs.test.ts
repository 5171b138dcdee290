import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BUILT_IN } from '../../analysis/catalog.ts';
import { PLACE_FIELDS, ROUTE_FIELDS } from '../../analysis/languages/where/fields.ts';
import { archiveEntries } from '../../analysis/running/archive.ts';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { KIND_NAMES, KINDS } from '../../model/kinds.ts';
import { periodOfDemo } from '../support/file-periods.ts';
import { noSamples } from '../support/samples.ts';
import { answer } from './period.ts';
import { periodOfSample } from './sample-periods.ts';

const page = readFileSync(new URL('../../docs/analyses.md', import.meta.url), 'utf8');
const sections = new Map([...page.matchAll(/^### `(.+)`\n([^]*?)(?=^##)/gm)].map(([, name, text]) => [name, text]));

const codeIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
const lineOf = (text, label) => new RegExp(`^- \\*\\*${label}:\\*\\* (.*)`, 'm').exec(text)?.[1] ?? '';
const flagOf = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** What follows `flightgraph query`, as a name and parameters. */
function questionOf(command) {
  const [name, ...words] = command.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'));
  const given = {};
  while (words.length > 0) {
    const word = words.shift();
    if (!word.startsWith('--')) given.pattern = word;
    else
      given[word.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase())] =
        (words[0] ?? '--').startsWith('--') || words.shift();
  }
  const { period, dataset, limit, carrier, ...parameters } = given;
  return { name, parameters, carrier, dataset, period, limit: limit && Number(limit) };
}

test('the page has a section for each analysis, in the order of the catalog', () => {
  expect([...sections.keys()]).toEqual(BUILT_IN.map(({ name }) => name));
});

test.each(BUILT_IN)('the section of $name has its flags and archive files', ({ name, parameters }) => {
  const isRanking = name !== 'routes' && parameters.some((parameter) => parameter.name === 'minFlights');
  const shared = ['where', 'minFlights', ...(isRanking ? ['sort'] : [])];
  const flags = codeIn(lineOf(sections.get(name), 'Flags')).filter((code) => code.startsWith('--'));
  expect(flags).toEqual(
    parameters
      .filter(({ positional, name: flag }) => !positional && !shared.includes(flag))
      .map((parameter) =>
        `${flagOf(parameter.name)} ${parameter.placeholder ?? parameter.choices?.join('|') ?? ''}`.trim(),
      ),
  );
  const files = KIND_NAMES.flatMap((kind) => archiveEntries(kind)).filter(({ analysis }) => analysis.name === name);
  expect(codeIn(lineOf(sections.get(name), 'Archived as'))).toEqual([...new Set(files.map((file) => file.name))]);
});

test('the page names the analyses that take no --where', () => {
  const without = BUILT_IN.filter(
    ({ parameters, wraps }) => !wraps && !parameters.some(({ name }) => name === 'where'),
  );
  expect(codeIn(lineOf(page.replace('**Conditions.**', '**Conditions:**'), 'Conditions')).slice(1)).toEqual(
    without.map(({ name }) => name),
  );
});

test.each([
  ['Flight', KINDS.flights.edgeFields],
  ['Trip', KINDS.trips.edgeFields],
  ['Route', ROUTE_FIELDS],
  ['Airport or station', PLACE_FIELDS],
])('the page lists what --where knows of a %s', (label, fields) =>
  expect(codeIn(lineOf(page, label))).toEqual(Object.keys(fields)),
);

test('every command on the page and in the help is accepted', () => {
  const commands = [...page.matchAll(/(?:^flightgraph |`)query ([a-z][^`\n]*)/gm)].map(([, command]) => command);
  expect(commands.length).toBeGreaterThan(BUILT_IN.length);
  for (const command of [...commands, ...BUILT_IN.map(({ example }) => example)]) {
    const { name, parameters } = questionOf(command);
    expect(() => prepareAnalysis(name, parameters), command).not.toThrow();
  }
});

describe('the example', () => {
  const SOURCES = {
    '2023-01': ['select_excel_dates_wide.csv'],
    '2009-01': ['kaggle_2009_part.csv'],
    ecobici: ['ecobici_2010_05.csv', { stationList: 'ecobici_stations.csv' }],
  };
  const periods = {};
  const periodOf = (dataset, period) =>
    (periods[`${dataset} ${period}`] ??=
      dataset === 'demo' ? periodOfDemo(period) : periodOfSample(...SOURCES[dataset ?? period]));

  test.for([...sections])('of %s shows what the analysis gives', async ([, text], { skip }) => {
    const { name, parameters, dataset, period, limit } = questionOf(/^flightgraph query (.*)/m.exec(text)[1]);
    skip(noSamples && dataset !== 'demo');
    const { columns, rows } = await answer(await periodOf(dataset, period), name, parameters, limit);
    const [header, , ...shown] = text.match(/^\|.*\|$/gm).map((line) =>
      line
        .slice(1, -1)
        .split('|')
        .map((cell) => cell.trim()),
    );
    const rounded = (cell) => String(typeof cell === 'number' ? Number(cell.toFixed(3)) : (cell ?? ''));
    expect(rows.map((row) => header.map((column) => rounded(row[column])))).toEqual(shown);
    if (!['motif', 'trend'].includes(name)) expect(codeIn(lineOf(text, 'Columns').split('. ')[0])).toEqual(columns);
  });
});
