// A period that is added up from its months' summaries must be the period that one scan of all its flights gives.
import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closePeriods, filesOfFlights, periodOfFiles } from '../parquet.ts';
import { runsOf } from '../../../support/runs.ts';

const maybe = (value) => fc.option(value, { freq: 8 });
const minutes = maybe(fc.integer({ min: -20, max: 200 }));
const place = fc.constantFrom('A', 'B');
const DATES = ['2024-01-15', '2024-01-30', '2024-01-31', '2024-02-01', '2024-02-02', '2024-02-29', '2024-03-01'];

const flight = fc.record({
  date: fc.constantFrom(...DATES),
  carrier: maybe(fc.constantFrom('AA', 'UA')),
  tail: maybe(fc.constantFrom('N1', 'N1', 'N1', 'N2')),
  origin: place,
  destination: place,
  // From 2400 on, a label is in the next day, and so can be in the next month.
  scheduledDeparture: maybe(fc.constantFrom(0, 30, 559, 600, 1200, 2359, 2400, 2530, 2959)),
  scheduledArrival: fc.constantFrom(100, 700, 2300),
  departureDelay: minutes,
  arrivalDelay: minutes,
  lateAircraftDelay: minutes,
  distance: maybe(fc.nat(900)),
});

async function answersOf(files, options) {
  const scans = await (await periodOfFiles(files, [], options)).scans();
  const groupings = [['origin', 'destination'], ['origin'], ['carrier'], ['month'], ['hour'], ['date']];
  return {
    routes: await scans.routes(),
    carriers: await scans.carriers(),
    turnarounds: await scans.turnarounds(),
    minutes: await scans.delayMinutes('arrivalDelay', null),
    delays: await Promise.all(groupings.map((keys) => scans.delays(keys, null))),
  };
}

test('summaries give what a scan gives, with legs that overhang their month, twins and strays', async () => {
  const flights = fc.array(flight, { minLength: 30, maxLength: 60 });
  const stray = fc.option(flight, { freq: 2, nil: undefined });
  let turnarounds = 0;
  const isSame = async (some, odd) => {
    const files = await filesOfFlights([...some, ...some.slice(0, 8), ...(odd ? [{ ...odd, month: '2024-01' }] : [])]);
    const scanned = await answersOf(files, { summaries: null });
    expect(await answersOf(files)).toEqual(scanned);
    turnarounds += scanned.turnarounds.length;
    closePeriods();
  };
  await fc.assert(fc.asyncProperty(flights, stray, isSame), { seed: 7, numRuns: runsOf(4) });
  expect(turnarounds).toBeGreaterThan(runsOf(4));
});

test('a period whose months have their summaries reads no flights, also where it is opened with spare columns', async () => {
  const files = await filesOfFlights(fc.sample(flight, { seed: 1, numRuns: 60 }));
  const scanned = await answersOf(files, { summaries: null });
  for (const file of files) await (await (await periodOfFiles([file], [])).scans()).summarise();
  for (const { path } of files) rmSync(path);
  expect(await answersOf(files)).toEqual(scanned);
  expect(await answersOf(files, { scannedSpares: [{ name: 'WheelsOff', type: 'INTEGER' }] })).toEqual(scanned);
});
