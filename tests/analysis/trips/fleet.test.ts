import { describe, expect, test } from 'vitest';
import { periodOfTrips } from '../../stores/scans/parquet.ts';
import { answer, ask } from '../period.ts';
import { details, trip } from './seven-trips.ts';

describe('fleet', async () => {
  const rides = (bike, count, seconds, day) =>
    Array.from({ length: count }, () => trip(`2024-01-${day} 08:00:00`, seconds, bike, '7756.1', '7756.10'));
  const bikes = [
    ...rides('busy', 40, 300, 31),
    trip('2024-01-31 09:00:00', 600, 'busy', 'hb1', 'hb1'),
    ...rides('plain', 10, 300, 25),
    trip('2024-01-02 09:00:00', 900_000, 'plain', '7756.1', '7756.10'),
    trip('2024-01-03 09:00:00', 3660, 'plain', '7756.1', '7756.10'),
    ...rides('slow', 10, 600, 30),
    ...rides('parked', 2, 3000, 24),
  ];
  const fleet = await periodOfTrips(bikes, { details });

  test('tells which bikes are due for a check, idle or slow', async () => {
    const { rows, notes } = await answer(fleet, 'fleet');
    expect(rows).toMatchObject([
      {
        bike: 'busy',
        trips: 41,
        minutes: 210,
        kilometres: 44.48,
        kilometresPerMinute: 0.2224,
        dueForCheck: true,
        idle: false,
        slow: false,
      },
      {
        bike: 'plain',
        trips: 12,
        minutes: 111,
        oddTrips: 1,
        kilometresPerMinute: 0.2224,
        idleDays: 6,
        idle: false,
        slow: false,
      },
      { bike: 'parked', idleDays: 7, lastUsed: '2024-01-24', dueForCheck: false, idle: true, slow: null },
      { bike: 'slow', kilometresPerMinute: 0.1112, dueForCheck: false, idle: false, slow: true },
    ]);
    expect(notes[0]).toMatch(/^4 bikes: 1 due for a check .* 1 idle .* 1 slow/);
  });

  test.each([
    ['idle', 'parked'],
    ['slow', 'slow'],
    ['trips', 'busy'],
    ['kilometres', 'busy'],
  ])('--sort %s puts %s first', async (sort, bike) => {
    expect((await ask(fleet, 'fleet', { sort }))[0].bike).toBe(bike);
  });

  test('a stray trip from a later month makes no bike idle', async () => {
    const strayed = await periodOfTrips([...bikes, trip('2024-02-20 08:00:00', 60, 'stray', 'hb1', 'hb1')]);
    const rows = await ask(strayed, 'fleet', { sort: 'idle' });
    expect(rows.map((row) => `${row.bike} ${row.idleDays}`)).toEqual([
      'parked 7',
      'plain 6',
      'slow 1',
      'busy 0',
      'stray 0',
    ]);
  });

  test('says what it lacks', async () => {
    const untimed = await periodOfTrips([{ bike: '1', origin: 'a', destination: 'b' }]);
    await expect(ask(untimed, 'fleet', { sort: 'idle' })).rejects.toThrow(/needs start/);
    await expect(ask(untimed, 'fleet', { sort: 'slow' })).rejects.toThrow(/needs seconds/);
    const unplaced = await periodOfTrips(bikes);
    const { rows, notes } = await answer(unplaced, 'fleet');
    expect(rows[0]).toMatchObject({ minutes: 210, kilometres: null, kilometresPerMinute: null, slow: null });
    expect(notes.at(-1)).toMatch(/missing for every station.*flightgraph reference/);
    await expect(ask(unplaced, 'fleet', { sort: 'slow' })).rejects.toThrow(/needs the stations' coordinates/);
    const unnamed = await periodOfTrips(bikes.map((ride) => ({ ...ride, bike: null })));
    await expect(ask(unnamed, 'fleet')).rejects.toThrow(/fleet needs bike/);
    expect(await ask(unnamed, 'summary')).toMatchObject([{ bikes: null }]);
  });
});
