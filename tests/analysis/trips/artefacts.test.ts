import { describe, expect, test } from 'vitest';
import { UnsupportedError } from '../../../model/errors.ts';
import { periodOfTrips } from '../../stores/scans/parquet.ts';
import { answer, ask } from '../period.ts';

const usage = (bike, minutes) => ({
  start: '2024-01-01 00:00:00',
  bike,
  seconds: minutes * 60,
  reportedKilometres: Number(((minutes * 16) / 60).toFixed(2)),
});
const TOTALS = [usage('1', 3600), usage('2', 4100), usage('3', 200)];
const RIDES = [
  { start: '2024-02-05 08:00:00', bike: '1', seconds: 600, reportedKilometres: 2 },
  { start: '2024-02-06 17:00:00', bike: '2', seconds: 1200, reportedKilometres: 3 },
];

describe('rows that are totals for each bike', async () => {
  const data = await periodOfTrips(TOTALS);

  test('are counted, with every artefact stated and no mean', async () => {
    const { rows, notes } = await answer(data, 'summary');
    expect(rows).toMatchObject([{ trips: 3, stations: 0, routes: 0, bikes: 3, meanMinutes: null, kilometres: null }]);
    expect(notes.join()).toMatch(/totals for each bike and month.*stamped midnight.*minutes at 16 km\/h/);
  });

  test.each([
    ['demand', {}],
    ['demand', { by: 'weekday' }],
    ['trip-types', {}],
    ['fleet', { sort: 'slow' }],
    ['fleet', { sort: 'idle' }],
  ])('give no misleading %s %o', async (name, parameters) => {
    const error = await ask(data, name, parameters).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error.message).toMatch(/would mislead.*totals for each bike/);
  });

  test('still tell which bikes are used most', async () => {
    const { rows, notes } = await answer(data, 'fleet');
    expect(rows.map((row) => [row.bike, row.minutes, row.kilometresPerMinute, row.dueForCheck])).toEqual([
      ['2', 4100, null, true],
      ['1', 3600, null, false],
      ['3', 200, null, false],
    ]);
    expect(notes.join()).toMatch(/16 km\/h/);
  });

  test('have no graph', async () => {
    for (const name of ['pagerank', 'stations', 'balance'])
      await expect(ask(data, name)).rejects.toThrow(/needs the stations/);
  });
});

test('a month of totals is left out beside a month of trips', async () => {
  const data = await periodOfTrips([...TOTALS, ...RIDES]);
  const demand = await answer(data, 'demand');
  expect(demand.rows.map((row) => row.trips)).toEqual([1, 0, 1, 0]);
  expect(demand.notes.at(-1)).toBe('Left out for that reason: 2024-01.');
  expect(await ask(data, 'summary')).toMatchObject([{ trips: 5, meanMinutes: 15, kilometres: 5 }]);
  expect(await ask(data, 'fleet')).toMatchObject([
    { bike: '2', minutes: 20, kilometresPerMinute: 0.15 },
    { bike: '1' },
  ]);
});

test('real trips in the same columns show no artefact', async () => {
  expect((await answer(await periodOfTrips(RIDES), 'summary')).notes).toEqual([]);
});

test('trips with a date and no time have weekdays but no bands', async () => {
  const data = await periodOfTrips(RIDES.map((ride) => ({ ...ride, start: `${ride.start.slice(0, 10)} 00:00:00` })));
  await expect(ask(data, 'demand')).rejects.toThrow(/stamped midnight/);
  expect(await ask(data, 'demand', { by: 'weekend' })).toMatchObject([{ trips: 2 }, { trips: 0 }]);
});
