import { expect, it } from 'vitest';
import { statusGrid } from '../../scripts/commands/status.ts';
import { tableText } from '../../scripts/output/table.ts';
import { shellWord } from '../../util/words.ts';

it('aligns a table, groups the digits of amounts and not of labels, and shows control characters', () => {
  const rows = [
    { name: 'a\u0007', flights: 12_345, flightNumber: 1234, delay: -0.5 },
    { name: null, flights: -7, flightNumber: null, delay: 12.34567 },
  ];
  expect(tableText({ columns: Object.keys(rows[0]), rows }, rows).split('\n')).toEqual([
    'name     flights  flightNumber   delay',
    'a\\u0007   12,345          1234  -0.500',
    '              -7                12.346',
    '',
  ]);
});

it('draws a year a line, and counts only what is loaded', () => {
  const rows = [
    ['2023-12', 'loaded'],
    ['2024-01', 'failed'],
    ['2024-03', 'held'],
    [null, 'failed'],
  ];
  const lines = statusGrid(rows.map(([month, state]) => ({ month, state, flights: 1000 }))).split('\n');
  expect(lines.slice(1).map((line) => line.replaceAll(' ', ''))).toEqual([
    '2023···········■1,000',
    '2024✗·!·········0',
    '',
    '■1loaded✗1failed!1held',
    '',
  ]);
});

it('quotes a setting only when a shell would change it', () => {
  expect(['http://127.0.0.1:80', "it's $(x)"].map(shellWord)).toEqual([
    'http://127.0.0.1:80',
    String.raw`'it'\''s $(x)'`,
  ]);
});
