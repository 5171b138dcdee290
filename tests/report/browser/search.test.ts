import { expect, it } from 'vitest';
import { matching, meantBy } from '../../../report/browser/search.ts';

const PLACES = [
  ['ATL', 'Atlanta', 'Hartsfield-Jackson Atlanta International'],
  ['IAH', 'Houston', 'George Bush Intercontinental'],
  ['SFO', 'San Francisco', 'San Francisco International'],
  ['HOU', 'Houston', 'William P Hobby'],
  ['SAL', 'San Salvador', 'Monseñor Romero International'],
  ['JAX', 'Jacksonville', 'Jacksonville International'],
  ['JAN', 'Jackson/Vicksburg', 'Medgar Wiley Evers'],
].map(([code, label, name]) => ({ code, label, name }));

it.each([
  ['ONT', '', undefined],
  ['hou', 'HOU IAH', 'HOU'],
  ['Houston', 'IAH HOU', undefined],
  ['Jackson', 'JAN JAX ATL', 'JAN'],
  ['rome', 'SAL', undefined],
  ['SAN', 'SFO SAL', undefined],
  ['san fr', 'SFO', 'SFO'],
  ['monsenor', 'SAL', undefined],
  ['', 'ATL IAH SFO HOU SAL JAX JAN', undefined],
])('for "%s" offers %s, and takes %s', (typed, offered, meant) => {
  expect([
    matching(PLACES, typed)
      .map(({ code }) => code)
      .join(' '),
    meantBy(PLACES, typed)?.code,
  ]).toEqual([offered, meant]);
});
