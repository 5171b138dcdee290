import { describe, expect, test } from 'vitest';
import { column, file, lines, qualityOf, read, refusal } from '../reading.ts';

const FLIGHT = { date: '2017-01-13', carrier: 'AA', origin: 'JFK', destination: 'LAX', departureDelay: -3 };
const NUMBERED = { ...FLIGHT, flightNumber: 21 };
const HEADERLESS = {
  ...NUMBERED,
  ...{ tail: 'N338AA', originId: 12478, destinationId: 12892, scheduledDeparture: 900, actualDeparture: 857 },
  ...{ scheduledArrival: 1225, actualArrival: 1238, arrivalDelay: 13, elapsed: 401, distance: 2475 },
};

describe.concurrent('layouts', () => {
  test.each([
    [
      'BTS monthly, Reporting Carrier',
      '"FlightDate","Reporting_Airline","Origin","Dest","DepDelay","DepDelayMinutes","TaxiOut","TaxiIn","AirTime",' +
        '"CRSElapsedTime","Cancelled","CancellationCode","Diverted","CarrierDelay","WeatherDelay","NASDelay",' +
        '"SecurityDelay","LateAircraftDelay",\n' +
        '2017-01-13,"AA","JFK","LAX",-3.00,0.00,17.00,8.00,350.00,385.00,1.00,"B",0.00,1.00,2.00,3.00,4.00,5.00,',
      {
        ...{ ...FLIGHT, taxiOut: 17, taxiIn: 8, airTime: 350, scheduledElapsed: 385 },
        ...{ cancelled: true, cancellationCode: 'B', diverted: false },
        ...{ carrierDelay: 1, weatherDelay: 2, nasDelay: 3, securityDelay: 4, lateAircraftDelay: 5 },
      },
    ],
    [
      'BTS monthly, before 2018',
      'FlightDate,UniqueCarrier,TailNum,FlightNum,Origin,Dest,DepDelay,\n2017-01-13,AA,N338AA,21,JFK,LAX,-3.00,',
      { ...NUMBERED, tail: 'N338AA' },
    ],
    [
      'BTS monthly, Marketing Carrier',
      'FlightDate,Marketing_Airline_Network,Flight_Number_Marketing_Airline,"Operating_Airline ",' +
        'Flight_Number_Operating_Airline,Origin,Dest,DepDelay,\n2017-01-13,BA,1500,AA,21,JFK,LAX,-3.00,',
      NUMBERED,
    ],
    [
      'BTS download form',
      'YEAR,MONTH,DAY_OF_MONTH,OP_UNIQUE_CARRIER,ORIGIN_AIRPORT_ID,DEST_AIRPORT_ID,DEP_DELAY\n2017,1,13,AA,12478,12892,-3',
      { ...FLIGHT, originId: 12478, destinationId: 12892 },
    ],
    [
      'Kaggle 2009-2018',
      'fl_date,op_carrier,op_carrier_fl_num,origin,dest,dep_time,dep_delay,Unnamed: 27\n2017-01-13,AA,21,JFK,LAX,1058.0,-3.0,',
      { ...NUMBERED, actualDeparture: 1058 },
    ],
    [
      'Kaggle 2015',
      'YEAR,MONTH,DAY,AIRLINE,ORIGIN_AIRPORT,DESTINATION_AIRPORT,DEPARTURE_DELAY,AIR_SYSTEM_DELAY\n2017,1,13,AA,12478,LAX,-3,9',
      { ...FLIGHT, originId: 12478, nasDelay: 9 },
    ],
    [
      'ASA Data Expo',
      'Year,Month,DayofMonth,UniqueCarrier,FlightNum,TailNum,DepDelay,ArrDelay,Origin,Dest\n2017,1,13,AA,21,NA,-3,NA,JFK,LAX',
      NUMBERED,
    ],
    ['No header, 17 columns', '13,5,AA,N338AA,21,12478,JFK,12892,LAX,900,857,-3,1225,1238,13,401,2475', HEADERLESS],
    [
      'No header, 21 columns',
      '7,13,5,AA,N338AA,21,12478,JFK,12892,LAX,CA,900,857,-3,1225,1238,13,401,1,2475,"Los Angeles, CA"',
      HEADERLESS,
    ],
    [
      'Plain',
      'date,src,dst,distance,delay\n2017-01-13,JFK,LAX,2475,13',
      { date: '2017-01-13', origin: 'JFK', destination: 'LAX', distance: 2475, arrivalDelay: 13 },
    ],
  ])('%s', async (layout, text, flight) => {
    const { kind, rows, report, months } = await read(`${text}\n`, { month: '2017-01' });
    expect([kind, report.tables[0].layout, rows]).toEqual(['flights', layout, [flight]]);
    expect(months).toMatchObject([{ month: '2017-01', flights: 1, edges: 1, places: [], days: [13] }]);
  });
});

describe.concurrent('what the values mean', () => {
  const inJanuary = (...rows) => read(lines(...rows), { month: '2024-01' });

  test('a bad optional value becomes null and is counted apart from a missing one', async () => {
    const times = ['5', '2400', '2735', '1275', 'soon', '', 'NA'];
    const reading = await inJanuary('origin,dest,dep_time', ...times.map((time) => `ATL,ORD,${time}`));
    expect(column(reading, 'actualDeparture')).toEqual([5, 2400, 2735, null, null, null, null]);
    expect(qualityOf(reading, 'actualDeparture')).toMatchObject({ inFile: true, missing: 2, bad: 2 });
    expect(qualityOf(reading, 'distance')).toMatchObject({ inFile: false, missing: 7, bad: 0 });
  });

  test('NA is a carrier and NAN an airport, beside numbers that are NA', async () => {
    const { rows } = await inJanuary('carrier,origin,dest,arr_delay', 'NA,NAN,LAX,NA');
    expect(rows).toEqual([{ carrier: 'NA', origin: 'NAN', destination: 'LAX' }]);
  });

  test('codes lose their padding, case and spreadsheet wrapping', async () => {
    const { rows } = await inJanuary('origin,dest,carrier,tail', "ATL, ord\u00A0,'9e,n123aa ");
    expect(rows).toEqual([{ origin: 'ATL', destination: 'ORD', carrier: '9E', tail: 'N123AA' }]);
  });

  test("a file's own code wins, a lone ID gets its latest code, and an unknown one stays", async () => {
    const reading = await inJanuary(
      'ORIGIN,ORIGIN_AIRPORT_ID,DEST_AIRPORT_ID',
      ...['Q0Q,10397,10423', ',10397,19998', 'ATL,,99999'],
    );
    expect(column(reading, 'origin')).toEqual(['Q0Q', 'ATL', 'ATL']);
    expect(column(reading, 'destination')).toEqual(['AUS', '19998', 'ZZZ']);
    expect(reading.warnings).toContain('No reference table knows 2 airports: 19998, Q0Q');
  });

  test('identical rows stay separate flights', async () => {
    const reading = await inJanuary('origin,dest,DEP_DELAY_NEW', 'ATL,ORD,0', 'ATL,ORD,0');
    expect(column(reading, 'departureMinutesLate')).toEqual([0, 0]);
  });

  test('a file without a header may have its thousands grouped', async () => {
    const row = '13;5;AA;N338AA;21;12.478;JFK;12.892;LAX;900;857;-3;1.225;1.238;13;401;2.475';
    expect((await read(lines(row), { month: '2017-01' })).rows).toEqual([HEADERLESS]);
  });

  test('two different columns of one name are refused', async () => {
    expect(await refusal('origin,dest,DEST\nATL,ORD,JFK\n')).toContain('two columns with different values');
  });
});

describe.concurrent('dates and months', () => {
  const dated = (header, ...cells) => lines(`${header},origin,dest`, ...cells.map((cell) => `${cell},ATL,ORD`));

  test.each([
    ['a day above 12', dated('date', '01/03/2021', '13/03/2021'), {}, '2021-03-01'],
    ['the month column', dated('date,month', '01/03/2021,1'), {}, '2021-01-03'],
    ['the weekday column', dated('date,day_of_week', '01/03/2021,1'), {}, '2021-03-01'],
    ['the flag', dated('date', '01/03/2021'), { dateOrder: 'day-first' }, '2021-03-01'],
    ['dots', dated('date', '01.03.21'), {}, '2021-03-01'],
    ["BTS's spelling", dated('FL_DATE', '3/1/2021 12:00:00 AM'), {}, '2021-03-01'],
  ])('day and month are told apart by %s', async (_, text, options, first) => {
    const { rows, guesses } = await read(text, options);
    expect(rows[0].date).toBe(first);
    expect(guesses).toMatch(/Dates were read (day|month) first/);
  });

  test('real doubt asks for the flag', async () => {
    expect(await refusal(dated('date', '01/03/2021', '02/03/2021'))).toMatch(/^flights.csv: .*ambiguous.*--date-order/);
    expect(await refusal(dated('date', '21-03-01', '21-03-02'))).toContain('may start with the year');
  });

  test.each(['1-03-03', '21-03-03'])('a lone date %s among clear ones costs only its row', async (odd) => {
    const { report, rejects } = await read(dated('date', ...Array(100).fill('2021-03-02'), odd));
    expect(report).toMatchObject({ accepted: 100, refusal: null });
    expect(rejects).toMatchObject([{ line: '102', reason: `its date "${odd}" is ambiguous without --date-order` }]);
  });

  test('a file without a month takes it from the flag, else from its name, else is refused', async () => {
    const named = file('origin,dest\nATL,ORD\n', 'On_Time_2023_7.csv');
    expect((await read(named, { month: '2024-02' })).months).toMatchObject([{ month: '2024-02', days: [] }]);
    expect(await read(named)).toMatchObject({ months: [{ month: '2023-07' }], rows: [{ origin: 'ATL' }] });
    expect(await refusal('origin,dest\nATL,ORD\n')).toContain('--month');
  });

  test('--month selects from a dated file', async () => {
    const text = dated('date', '2024-01-31', '2024-02-01');
    expect((await read(text, { month: '2024-02' })).report).toMatchObject({ read: 2, accepted: 1, otherMonths: 1 });
    expect(await refusal(text, { month: '2024-05' })).toContain('no flights of 2024-05, only of 2024-01..2024-02');
  });

  test('a month under 1% of the largest is a stray', async () => {
    const sizes = { '2024-01-05': 200, '2024-02-01': 2, '2024-03-01': 1 };
    const { months } = await read(dated('date', ...Object.entries(sizes).flatMap(([day, n]) => Array(n).fill(day))));
    expect(months.map(({ stray }) => stray)).toEqual([false, false, true]);
  });

  test.each([
    [15, true],
    [16, false],
  ])('a small month with rows on %i of its 30 days is a stray: %s', async (days, stray) => {
    const april = Array.from({ length: days }, (_, at) => `2024-04-${10 + at}`);
    expect((await read(dated('date', ...Array(2000).fill('2024-03-05'), ...april))).months[1].stray).toBe(stray);
  });
});

describe.concurrent('several parts', () => {
  const part = (name, ...numbers) =>
    file(lines('date,carrier,flight,origin,dest', ...numbers.map((n) => `2024-01-05,AA,${n},ATL,ORD`)), name);

  test('parts add up to the content of the whole, in any order', async () => {
    const [whole, split] = [await read(part('all.csv', 1, 2, 3)), await read([part('b.csv', 3), part('a.csv', 2, 1)])];
    expect(split.months).toMatchObject([{ flights: 3, overlap: null, content: whole.months[0].content }]);
  });

  test('parts with the same rows count once', async () => {
    const { report } = await read([part('a.csv', 1, 2), part('b.csv', 2, 1)]);
    expect(report).toMatchObject({ read: 4, accepted: 2, repeated: 2 });
  });
});
