import { expect, test } from 'vitest';
import { NOTHING_IMPORTED } from '../../../model/network/reference.ts';
import { column, lines, read } from '../reading.ts';

const month = '2024-01';

test('ICAO codes read as the same airports, wherever in the file they come', async () => {
  const fileWith = (row) => lines('origin,dest', ...Array(1200).fill('SEA,LHR'), row, 'SEA,QXQX', 'JFK,SEA');
  const [icao, iata] = await Promise.all([
    read(fileWith('egll,KSEA'), { month }),
    read(fileWith('LHR,SEA'), { month }),
  ]);
  expect([icao.rows, icao.months[0].content]).toEqual([iata.rows, iata.months[0].content]);
  expect(icao.guesses).toContain('2 ICAO codes were read as the usual code: EGLL as LHR, KSEA as SEA.');
  expect(icao.warnings).toContain('No reference table knows 1 airport: QXQX.');
});

test("a name is not taken for an ICAO code, and neither is a code of the dataset's own list", async () => {
  const names = await read(lines('origin,dest', 'Kona,Seattle', 'Seattle,Denver', 'Denver,Boston'), {
    month,
    kind: 'flights',
  });
  expect(column(names, 'origin')).toEqual(['KONA', 'SEATTLE', 'DENVER']);
  const unknown = { id: null, name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };
  const imported = { ...NOTHING_IMPORTED, airports: [{ ...unknown, code: 'KSEA' }] };
  expect((await read(lines('origin,dest', 'KSEA,KJFK'), { month }, { imported })).rows).toMatchObject([
    { origin: 'KSEA', destination: 'JFK' },
  ]);
});
