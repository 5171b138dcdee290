import { expect, test } from 'vitest';
import { loadAirportTable } from '../../../formats/flights/airport-table.ts';
import { NOTHING_IMPORTED } from '../../../model/network/reference.ts';

const airports = await loadAirportTable(NOTHING_IMPORTED);

test('the shipped table knows the US airports, and the open one wins a code', () => {
  expect(airports.codes.size).toBeGreaterThanOrEqual(2906);
  expect(airports.codeOf(10423)).toBe('AUS');
  expect(airports.describe('AUS')).toMatchObject({
    ...{ name: expect.stringContaining('Bergstrom'), city: 'Austin', state: 'TX', timeZone: 'America/Chicago' },
    latitude: expect.closeTo(30.19, 1),
  });
  expect(airports.describe('Q0Q')).toMatchObject({ code: 'Q0Q', name: null, latitude: null });
});

test('it knows the airports of the world, with their countries and ICAO codes', () => {
  expect(airports.codes.size).toBe(6668);
  expect(airports.describe('LHR')).toMatchObject({ city: 'London', state: null, country: 'GB', icao: 'EGLL' });
  // Namibia's code looks like a missing value.
  expect(airports.describe('WDH').country).toBe('NA');
  // Phoenix-Mesa is not KAZA, and Lima has had two codes.
  expect(['KSEA', 'PHNL', 'KIWA', 'SPJC', 'SPIM', 'ZZZZ'].map(airports.codeOfIcao)).toEqual([
    'SEA',
    'HNL',
    'AZA',
    'LIM',
    'LIM',
    undefined,
  ]);
});

test('an airport near the border of a time zone has its own, also under an imported list', async () => {
  const listed = { ...airports.describe('WRG'), id: null, latitude: 56.48, timeZone: 'America/Vancouver' };
  const imported = await loadAirportTable({ ...NOTHING_IMPORTED, airports: [listed] });
  expect(['WRG', 'PSG', 'ISN', 'PPG'].map((code) => imported.describe(code).timeZone)).toEqual([
    'America/Sitka',
    'America/Sitka',
    'America/Chicago',
    'Pacific/Pago_Pago',
  ]);
});
