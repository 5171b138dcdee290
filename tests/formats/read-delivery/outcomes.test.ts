// Cancellations, diversions and delays, in the forms in which files give them.
import { describe, expect, it } from 'vitest';
import { column, lines, read, refusal } from '../reading.ts';
import { parquet } from '../writers.ts';

const flights = (header, ...rows) =>
  lines(`date,origin,dest,${header}`, ...rows.map((row) => `2024-01-05,ORD,LAX,${row}`));
const columns = (reading, ...names) => names.map((name) => column(reading, name));

describe('cancellations and diversions', () => {
  it.each([
    ['Status', ['Landed 14:35', 'Cancelled', 'Diverted to SFO', 'Scheduled']],
    ['Situação Voo', ['REALIZADO', 'CANCELADO', 'ALTERNADO', 'NÃO INFORMADO']],
    ['result', ['on time', 'canceled', 'diverted', '']],
  ])('come from the words in %s', async (name, words) => {
    expect(columns(await read(flights(name, ...words)), 'cancelled', 'diverted')).toEqual([
      [false, true, false, null],
      [false, false, true, null],
    ]);
  });

  it.each([
    ['cancelled', ['No', 'Sí', 'No']],
    ['cancelled', ['0', 'Cancelled', '0']],
    ['cancelled', ['', '1', '']],
    ['cancellation_code', ['', 'B', 'N']],
  ])('come from %s with %j', async (name, values) => {
    expect(column(await read(flights(name, ...values)), 'cancelled')).toEqual([false, true, false]);
  });

  it('do not come from words that are only about delays', async () => {
    expect(column(await read(flights('delay_status', 'On time', 'Delayed')), 'cancelled')).toEqual([null, null]);
  });

  it('are refused if the only ones cannot be read, however few they are', async () => {
    expect(await refusal(flights('cancelled', ...Array(300).fill(0), -1))).toContain('such as "-1" on line 302');
  });
});

describe('unreadable values', () => {
  const delays = (bad) =>
    flights('arr_delay', ...Array.from({ length: 200 }, (_, at) => (at < bad ? 'On time' : at - 20)));

  it('refuse a file above 1% of a column, and each remedy works', async () => {
    expect((await read(delays(2))).rows).toHaveLength(200);
    expect(await refusal(delays(3))).toMatch(
      /3 of the 200 values in arr_delay .* "On time" on line 2.*--column arrivalDelay=.*--max-rejects 2/,
    );
    expect(column(await read(delays(3), { maxRejects: 2 }), 'arrivalDelay').slice(2, 4)).toEqual([null, -17]);
    expect(new Set(column(await read(delays(3), { columns: { arrivalDelay: '' } }), 'arrivalDelay'))).toEqual(
      new Set([null]),
    );
  });

  it('are not shown if they may be about a person', async () => {
    const text = lines('started_at,tripduration,start_station_id,end_station_id', '2024-01-05 08:00:00,Jane Doe,1,2');
    expect(await refusal(text, { columns: { seconds: 'tripduration:s' } })).toMatch(/^(?!.*Jane).*those on line 2/);
  });
});

describe('fillers', () => {
  const read3 = async (...rows) =>
    columns(
      await read(flights('dep_delay,arr_delay,cancelled,diverted', '5,12,0,0', ...rows)),
      'departureDelay',
      'arrivalDelay',
    );

  it.each([0, -999, 9999, 99999, 'Cancelled'])('%s is no delay of a cancelled flight', async (filler) => {
    const row = `${filler},${filler},1,0`;
    expect(await read3(row, row)).toEqual([
      [5, null, null],
      [12, null, null],
    ]);
  });

  it.each([9999, -9999, 999, -99])('%s is no delay where no column says who was cancelled', async (filler) => {
    const reading = await read(flights('arr_delay', 12, ...Array(5).fill(filler)));
    expect(column(reading, 'arrivalDelay')).toEqual([12, null, null, null, null, null]);
  });

  it.each([[[12, 999]], [[...Array(200).fill(12), ...Array(5).fill(999), 992, 995, 998, 1001, 1004]]])(
    'leave a real 999, case %#',
    async (delays) => {
      expect(column(await read(flights('arr_delay', ...delays)), 'arrivalDelay')).toEqual(delays);
    },
  );

  it('leave a real departure of a cancelled or diverted flight', async () => {
    expect(await read3('40,7,1,0', ',,1,0', '0,0,0,1')).toEqual([
      [5, 40, null, 0],
      [12, null, null, null],
    ]);
  });
});

describe('delays', () => {
  it('come from scheduled and actual times, across midnight too', async () => {
    const reading = await read(
      flights(
        'CRS_DEP_TIME,DEP_TIME,CRS_ARR_TIME,ARR_TIME',
        '2340,0015,0210,0300',
        '0005,2358,2400,2350',
        '0800,,1030,',
      ),
    );
    expect(columns(reading, 'departureDelay', 'arrivalDelay')).toEqual([
      [35, -7, null],
      [50, -10, null],
    ]);
    expect(reading.guesses).toContain('The arrival delay was worked out as ARR_TIME minus CRS_ARR_TIME.');
  });

  it('can be over a day where the times have dates', async () => {
    const text = lines('origin,dest,scheduled_departure,actual_departure', 'GRU,GIG,13/01/2024 22:00,15/01/2024 01:30');
    expect(column(await read(text), 'departureDelay')).toEqual([1650]);
  });

  it.each([
    ['ArrDelayMinutes', [0, 8, 30], 'arrivalMinutesLate'],
    ['arr_delay_minutes', [-4, 8, 30], 'arrivalDelay'],
    ['arrival_delay', Array.from({ length: 40 }, (_, at) => (at % 2) * at), 'arrivalMinutesLate'],
    ['arrival_delay', Array.from({ length: 40 }, (_, at) => 15 + at), 'arrivalDelay'],
  ])('in %s are signed only if an early flight can be below 0: %#', async (name, values, field) => {
    const { rows } = await read(flights(name, ...values));
    expect(rows).toEqual(
      values.map((value) => ({ date: '2024-01-05', origin: 'ORD', destination: 'LAX', [field]: value })),
    );
  });

  it.each([
    ['seconds', [-240, 600, 1200, 2700, 60], [-4, 10, 20, 45, 1]],
    ['hours', [-0.1, 0.25, 0.5, 0.75, 1.5], [-6, 15, 30, 45, 90]],
  ])('in %s are refused until a flag says so', async (unit, values, minutes) => {
    const text = flights('arr_delay', ...values);
    expect(await refusal(text)).toContain(`--column arrivalDelay=arr_delay:${unit}`);
    expect(column(await read(text, { columns: { arrivalDelay: `arr_delay:${unit}` } }), 'arrivalDelay')).toEqual(
      minutes,
    );
  });

  it('honour a type of Parquet, and codes may be bytes padded with zeros', async () => {
    const table = await parquet(
      String.raw`SELECT DATE '2024-01-05' AS date, 'ORD\x00\x00'::BLOB AS origin, 'LAX' || chr(0) AS dest, to_seconds(720) AS arr_delay`,
    );
    const { rows } = await read(table);
    expect(rows).toEqual([{ date: '2024-01-05', origin: 'ORD', destination: 'LAX', arrivalDelay: 12 }]);
  });
});

describe('times of day', () => {
  it.each([
    ['minutes', [375, 570, 1390]],
    ['hours', [6.25, 9.5, 23.1667, 7.75]],
    ['days', [0.260417, 0.395833, 0.965278]],
  ])('are found to be %s since midnight', async (unit, values) => {
    const reading = await read(flights('sched_dep_time', ...values));
    expect(column(reading, 'scheduledDeparture').slice(0, 3)).toEqual([615, 930, 2310]);
    expect(reading.guesses).toContain(`${unit} since midnight`);
  });

  it('are refused where 9.30 may be half past nine', async () => {
    const text = flights('sched_dep_time', 6.15, 9.3);
    expect(await refusal(text)).toContain('--column scheduledDeparture=sched_dep_time:hours');
    expect(
      column(await read(text, { columns: { scheduledDeparture: 'sched_dep_time:hours' } }), 'scheduledDeparture'),
    ).toEqual([609, 918]);
  });
});

it('finds kilometres on a single route, and refuses those of the path flown', async () => {
  expect(column(await read(flights('distance', 2807)), 'distance')).toEqual([1744]);
  expect(await refusal(flights('distance', 3050))).toContain('--column distance=distance:km');
});
