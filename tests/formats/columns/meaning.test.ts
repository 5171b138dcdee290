import { expect, test } from 'vitest';
import { meaningOf } from '../../../formats/columns/meaning.ts';

test.each([
  ['03 - Rental Start Station ID', 'trip from station id'],
  ['Estação de Devolução', 'station to'],
  ['Hora Programada de Salida', 'time scheduled from'],
  ['crsdeptime', 'scheduled from time'],
  ['DOLocationID', 'place id'],
  ['Drop-off dock #', 'to station number'],
  ['destination apirport', 'to airport'],
  ['arrival_dealy', 'to delay'],
  ['Date (MM/DD/YYYY)', 'date'],
  ['Dep Delay (s)', 'from delay seconds'],
  ['Div1Airport', 'other airport ?'],
  ['bikes', '?'],
])('%s means %s', (name, expected) => {
  const { concepts, unit, hasUnknown } = meaningOf(name);
  expect([...concepts, unit?.name, hasUnknown && '?'].filter(Boolean).join(' ')).toBe(expected);
});
