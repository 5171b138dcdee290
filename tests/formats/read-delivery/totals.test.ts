import { describe, expect, test } from 'vitest';
import { column, file, flightsIn, lines, read, refusal, sql } from '../reading.ts';

const month = '2024-01';

describe('a count column', () => {
  test.each([
    'count',
    'cnt',
    'n',
    'flights',
    'weight',
    'Flight Count',
    'num_flights',
    'Number of Flights',
    'departures',
    '# of flights',
    'Count of FL_NUM',
  ])('named %s makes the rows totals, and is told of', async (name) => {
    const reading = await read(lines(`origin,dest,${name}`, 'SFO,LAX,"13,788"', 'LAX,SFO,2', 'SFO,BTV,0'), { month });
    expect(column(reading, 'flights')).toEqual([13_788, 2, 0]);
    expect(reading.months).toMatchObject([{ flights: 13_790, edges: 13_790, totals: { rows: 3 } }]);
    expect(reading.guesses).toContain(`number of flights in column ${name}.`);
    expect(reading.guesses).toContain('No route is made of 1 row');
  });

  test.each([
    [';', ['25,123', '31,000', '45'], 56_168],
    [',', ['25.123', '31.000', '45'], 56_168],
    [',', ['25.000', '3.000', '4.000'], 32],
    [';', ['25,0', '1.003,0', '4,0'], 1032],
  ])('between %s reads %j as %i in all', async (delimiter, counts, flights) => {
    const rows = [['origin', 'dest', 'count'], ...counts.map((count) => ['SFO', 'LAX', count])];
    const reading = await read(lines(...rows.map((row) => row.join(delimiter))), { month });
    expect(reading.months[0].flights).toBe(flights);
  });

  test('of trips makes the rows totals of trips', async () => {
    const reading = await read(lines('origin,destination,trips', '7,12,30', '12,7,4', '7,,5'), { month });
    expect(reading).toMatchObject({ kind: 'trips', months: [{ flights: 39, edges: 34 }] });
    expect(reading.warnings).toContain('5 trips lack a station');
  });

  test('is chosen or turned off by a flag', async () => {
    const text = lines('origin,dest,count,legs', 'SFO,LAX,3,7');
    expect((await read(text, { month, columns: { flights: 'legs' } })).months[0].flights).toBe(7);
    expect((await read(text, { month, columns: { flights: '' } })).months[0].flights).toBe(1);
  });

  test('is refused beside a time of day or a bike, unless its name is vague', async () => {
    for (const rows of [
      ['origin,dest,dep_time,count', 'SFO,LAX,0815,3', 'LAX,SFO,1015,4'],
      ['start_station_id,end_station_id,bike_id,count', '1,2,728,3', '2,1,729,4'],
    ]) {
      expect(await refusal(lines(...rows), { month })).toContain('its rows may be totals: count could be');
    }
    const { months } = await read(lines('origin,dest,flight_number,weight', 'SFO,LAX,12,71000', 'LAX,SFO,13,68000'), {
      month,
    });
    expect([months[0].flights, months[0].totals]).toEqual([2, undefined]);
  });

  test("is used beside a route's mean delay, which is left out", async () => {
    const reading = await read(lines('origin,dest,count,arr_delay', 'SFO,LAX,3,2.5', 'LAX,SFO,9,1.5'), { month });
    expect([reading.months[0].flights, column(reading, 'arrivalDelay')]).toEqual([12, [null, null]]);
    expect(reading.report.tables[0].columns.unused).toEqual(['arr_delay']);
  });

  test("is used beside one flight's distance, and a sum of distances is left out", async () => {
    const fileOf = (...miles) => lines('origin,dest,count,distance', `SFO,LAX,3,${miles[0]}`, `SFO,ORD,2,${miles[1]}`);
    expect(column(await read(fileOf(337, 1846), { month }), 'distance')).toEqual([337, 1846]);
    const summed = await read(fileOf(3 * 337, 2 * 1846), { month });
    expect([column(summed, 'distance'), summed.warnings]).toEqual([[null, null], expect.stringContaining('adds up')]);
  });

  test('that is 1 throughout reads as if it were not there, however late the first other count comes', async () => {
    const ones = Array(1500).fill('SFO,LAX,1.00');
    const [single, plain, totals] = await Promise.all([
      read(lines('ORIGIN,DEST,FLIGHTS', ...ones), { month }),
      read(lines('ORIGIN,DEST', ...ones.map(() => 'SFO,LAX')), { month }),
      read(lines('ORIGIN,DEST,FLIGHTS', ...ones, 'LAX,SFO,40'), { month }),
    ]);
    expect([single.months[0].content, single.guesses]).toEqual([plain.months[0].content, '']);
    expect(totals.months[0].flights).toBe(1540);
  });

  test('that only numbers the rows is not used', async () => {
    const numbered = await read(lines('n,origin,dest', ...[1, 2, 3, 4, 5].map((n) => `${n},SFO,LAX`)), { month });
    expect(numbered.months[0].flights).toBe(5);
  });

  test('rejects a row in which it is missing, negative or a fraction', async () => {
    const rows = ['4', '', '-1', '2.5', 'many', '1', '1', '1'].map((count) => `SFO,LAX,${count}`);
    const reading = await read(lines('origin,dest,count', ...rows), { month, maxRejects: 100 });
    expect([reading.months[0].flights, reading.rejects.map(({ line }) => line)]).toEqual([7, ['3', '4', '5', '6']]);
  });

  test('refuses the file if it has a rival, or is 0 throughout', async () => {
    expect(await refusal(lines('origin,dest,flights,departures', 'SFO,LAX,3,4'), { month })).toContain(
      '--column flights=flights or --column flights=departures',
    );
    expect(await refusal(lines('origin,dest,count', 'SFO,LAX,0'), { month })).toContain('every row stands for 0');
  });

  test("is part of a month's digest, and decides what is a stray", async () => {
    const monthsOf = async (count) =>
      (await read(lines('date,origin,dest,count', `2024-01-31,SFO,LAX,${count}`, '2024-02-01,SFO,LAX,2'))).months;
    const [few, many] = [await monthsOf(3), await monthsOf(3000)];
    expect(few[0].content).not.toBe(many[0].content);
    expect([few[1].stray, many[1].stray]).toEqual([false, true]);
  });
});

test('single flights keep their passengers, and get no column that their file lacks', async () => {
  const { rows, months } = await read(lines('origin,dest,tail_num,passenger_count', 'SFO,LAX,N1UA,140'), { month });
  expect([rows[0].passengers, months[0].totals]).toEqual([140, undefined]);
  const names = Object.keys((await sql(`FROM ${flightsIn(months[0])}`))[0]);
  expect(names.filter((name) => ['flights', 'passengers', 'seats'].includes(name))).toEqual(['passengers']);
});

test('totals and single flights of one month are added up with a warning', async () => {
  const parts = [
    file(lines('origin,dest,count', 'SFO,LAX,9'), 'a.csv'),
    file(lines('origin,dest', 'SFO,LAX'), 'b.csv'),
  ];
  const { months, warnings } = await read(parts, { month });
  expect(months).toMatchObject([{ flights: 10, totals: { rows: 2 } }]);
  expect(warnings).toContain('a.csv holds totals and b.csv holds single flights');
});

test.each([
  ['T_T100D_SEGMENT_ALL_CARRIER.csv', 'UNIQUE_CARRIER', 'UA', 'without the column DEPARTURES_PERFORMED'],
  ['data.csv', 'passengers', '41000', 'totals of passengers'],
  ['data.csv', 'DEPARTURES_SCHEDULED', '31', '--column flights=DEPARTURES_SCHEDULED'],
  ['data.csv', 'SEATS,PASSENGERS,FREIGHT,MAIL', '9,8,0,0', 'without the column DEPARTURES_PERFORMED'],
  ['T_T100D_MARKET_US_CARRIER_ONLY.csv', 'PASSENGERS', '8', 'a T-100 market file'],
  ['data.csv', 'PASSENGERS,FREIGHT,MAIL', '8,0,0', 'a T-100 market file'],
])('%s with %s is refused, since it does not list flights', async (name, columns, values, words) => {
  expect(await refusal(file(lines(`ORIGIN,DEST,${columns}`, `SFO,LAX,${values}`), name), { month })).toContain(words);
});

test('flights that were operated are the count, beside those that were scheduled', async () => {
  const text = lines('origin,dest,departures_scheduled,flights_operated', 'SFO,LAX,31,29', 'LAX,SFO,31,30');
  expect(column(await read(text, { month }), 'flights')).toEqual([29, 30]);
});

test('a table of routes with several columns of unknown numbers is refused with the flag for each', async () => {
  const text = lines('origin,dest,Flüge,Passagiere', 'FRA,JFK,62,15200', 'JFK,FRA,60,14900', 'FRA,HND,31,7000');
  expect(await refusal(text, { month })).toContain('--column flights=Flüge or --column flights=Passagiere');
});
