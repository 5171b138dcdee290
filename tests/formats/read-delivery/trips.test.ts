import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { column, file, lines, qualityOf, read, refusal } from '../reading.ts';
import { parquet, xlsx, zip } from '../writers.ts';

const ECOBICI =
  'Genero_Usuario,Edad_Usuario,Bici,Ciclo_Estacion_Retiro,Fecha_Retiro,Hora_Retiro,Ciclo_Estacion_Arribo,Fecha_Arribo,Hora_Arribo';
const OLDER =
  'tripduration,starttime,stoptime,start station id,start station name,start station latitude,start station longitude,' +
  'end station id,end station name,end station latitude,end station longitude,bikeid,birth year,gender';
const NEWER = 'ride_id,started_at,ended_at,start_station_name,start_station_id,end_station_id,start_lat,start_lng';
const USAGE = 'anio,mes,fecha_referencia,bici,mins_viaje,hrs_viaje,dias_viaje,distancia_approx';

const ecobici = (day, bike = '0728') => `Femenino,87,${bike},20,${day},10:00:00,4,${day},10:10:00`;
const TRIP = { date: '2019-05-13', start: '2019-05-13 23:55:03', seconds: 639, origin: '20', destination: '4' };
const station = (code, name = null, latitude = null, longitude = null) => ({
  ...{ code, name, latitude, longitude },
  ...{ city: null, state: null, timeZone: null },
});

describe.concurrent('layouts', () => {
  test.each([
    ['ISO dates and microseconds', '2019-05-13,23:55:03.360000,4,2019-05-14,00:05:42.040000'],
    ['day-first dates', '13/05/2019,23:55:03,4,14/05/2019,0:05:42'],
    ['a twelve-hour clock', '13/05/19,11:55:03 p. m.,4,14/05/19,12:05:42 AM'],
    ["a spreadsheet's serial numbers", '43598,0.9965625,4,43599,0.003958333'],
  ])('EcoBici trips with %s', async (_, rest) => {
    const { kind, rows, report, months } = await read(lines(ECOBICI, `M,31,0728,20,${rest}`));
    expect([kind, report.tables[0].layout, rows]).toEqual(['trips', 'EcoBici trips', [{ ...TRIP, bike: '728' }]]);
    expect(months).toMatchObject([{ month: '2019-05', flights: 1, edges: 1, places: [station('20'), station('4')] }]);
  });

  test("Citi Bike, older, keeps the file's duration and describes its stations", async () => {
    const row = '639,5/13/2019 23:55:03,5/14/2019 0:05,20,Elm St,40.714,-74.042,4.0,"Oak, W",0,0,24575,1983,1';
    const { rows, report, months } = await read(lines(OLDER, row));
    expect([report.tables[0].layout, rows]).toEqual(['Citi Bike, older', [{ ...TRIP, bike: '24575' }]]);
    expect(months[0].places).toEqual([station('20', 'Elm St', 40.714, -74.042), station('4', 'Oak, W')]);
  });

  test('the newer layout keeps codes as text, and counts trips without stations', async () => {
    const times = '2024-01-13 08:00:00.123,2024-01-13 08:10:00.123';
    const ends = [
      'Elm,7756.10,7756.2,40.1,-73.1',
      'Elm,7756.10,,40.2,-73.2',
      'ELM,7756.10,jc013,40.9,-73.9',
      ',,,41,-74',
    ];
    const reading = await read(lines(NEWER, ...ends.map((end) => `A,${times},${end}`)));
    expect(column(reading, 'destination')).toEqual(['7756.2', null, 'JC013', null]);
    expect(reading.months).toMatchObject([{ flights: 4, edges: 2 }]);
    expect(reading.months[0].places).toEqual([
      station('7756.10', 'Elm', 40.2, -73.2),
      station('7756.2'),
      station('JC013'),
    ]);
    expect(reading.warnings).toContain('2 trips lack a station');
    expect(qualityOf(reading, 'bike')).toMatchObject({ inFile: false, missing: 4 });
  });

  test("the usage layout's artefacts are stated", async () => {
    const { rows, report, months, warnings } = await read(
      lines(
        USAGE,
        '2022,Marzo,01/03/2022,0728,3625,60.42,2.52,966.667',
        '2022,Marzo,01/03/2022,9,3000.5,50.01,2.08,800.13',
      ),
    );
    expect(report.tables[0].layout).toBe('EcoBici usage');
    expect(rows[0]).toEqual({
      date: '2022-03-01',
      start: '2022-03-01 00:00:00',
      seconds: 217_500,
      bike: '728',
      reportedKilometres: 966.667,
    });
    expect(months).toMatchObject([{ month: '2022-03', flights: 2, edges: 0, places: [] }]);
    expect(warnings).toMatch(/totals per bike and month.*55 hours[^]*stamped midnight[^]*times 16 km\/h/);
  });

  test('usage rows without those artefacts are not said to have them', async () => {
    const { warnings } = await read(
      lines(USAGE, '2022,3,2022-03-01 08:15,1,12,,,3.1', '2022,3,2022-03-02 17:40,2,30,,,4.2'),
    );
    expect(warnings).not.toMatch(/totals|artefact/);
  });
});

describe.concurrent('containers', () => {
  const header = ['started_at', 'ended_at', 'start_station_id', 'end_station_id'];
  const [start, end] = [new Date('2019-05-13T23:55:03Z'), new Date('2019-05-14T00:05:42Z')];
  const record = (...values) => JSON.stringify([Object.fromEntries(header.map((name, at) => [name, values[at]]))]);

  test.each([
    ['a workbook', async () => xlsx({ Trips: [header, [start, end, 20, 4]] })],
    ['JSON with ISO times', async () => record(start, end, '20', '4')],
    ['JSON with Unix times', async () => record(+start, +end, 20, 4)],
    ['a zip', async () => zip({ 'a.csv': lines(header.join(';'), '13.05.2019 23:55:03;14.05.2019 00:05:42;20;4,0') })],
    [
      'Parquet',
      () =>
        parquet(
          `FROM (VALUES (TIMESTAMP '2019-05-13 23:55:03', TIMESTAMP '2019-05-14 00:05:42', 20, 4.0::DOUBLE)) t(${header})`,
        ),
    ],
  ])('%s', async (_, write) => {
    expect((await read(await write(), { timesIn: 'local' })).rows).toEqual([TRIP]);
  });

  test('a clean file of trips is not taken for flights', async () => {
    const first = await read(lines(ECOBICI, ecobici('2019-05-13')));
    expect(await read(readFileSync(first.months[0].path))).toMatchObject({ kind: 'trips', rows: first.rows });
  });

  test('flights and trips in one delivery are refused', async () => {
    const parts = [file('date,src,dst\n2019-05-13,ATL,ORD\n'), file(lines(ECOBICI, ecobici('2019-05-13')), 'b.csv')];
    expect(await refusal(parts)).toMatch(/^b.csv: it holds trips, but flights.csv holds flights.*--dataset/);
  });
});

describe.concurrent('times and lengths', () => {
  test('negative and long trips are kept, and unreadable times are counted', async () => {
    const times = [
      '10:00:00,4,2019-05-13,09:59:00',
      '10:00:00,4,2019-06-13,10:00:00',
      '25:61:00,4,2019-05-13,10:00:00',
    ];
    const more = ['10:00:00,4,someday,11:00:00', '10:00:00,4,,'];
    const reading = await read(lines(ECOBICI, ...[...times, ...more].map((rest) => `M,31,1,20,2019-05-13,${rest}`)), {
      maxRejects: 50,
    });
    expect(column(reading, 'seconds')).toEqual([-60, 31 * 86_400, null, null, null]);
    expect(qualityOf(reading, 'start')).toMatchObject({ missing: 0, bad: 1 });
    expect(qualityOf(reading, 'seconds')).toMatchObject({ missing: 1, bad: 2 });
    expect(reading.months).toMatchObject([{ month: '2019-05', flights: 5 }]);
  });

  test('the order of the end date is settled even where the start reads the same both ways', async () => {
    const { rows } = await read(lines(ECOBICI, 'M,31,1,20,01/01/2020,23:59:00,4,02/01/2020,00:01:00'));
    expect(rows[0].seconds).toBe(120);
  });

  test('long durations may have their thousands grouped', async () => {
    const reading = await read(
      lines('tripduration,start_date,bikeid', '"1,283",2019-05-13,"24,575"', '"123,456",2019-05-13,7\u00A0181'),
    );
    expect(reading.rows).toEqual([
      { date: '2019-05-13', seconds: 1283, bike: '24575' },
      { date: '2019-05-13', seconds: 123_456, bike: '7181' },
    ]);
  });

  test('a duration that was turned into minutes gives way to the clocks', async () => {
    const { rows, guesses } = await read(
      lines('tripduration,starttime,stoptime,bikeid', '30,2019-05-13 10:00,2019-05-13 10:30,1'),
    );
    expect(rows[0].seconds).toBe(1800);
    expect(guesses).toContain('tripduration does not fit the start and end times');
  });
});

describe.concurrent('stray trips', () => {
  const many = (day) => Array.from({ length: 150 }, (_, at) => ecobici(day, 1000 + at));
  const text = lines(
    ECOBICI,
    ...['2019-02-07', '2019-06-30', '2019-09-01'].map((day) => ecobici(day)),
    ...many('2019-05-13'),
    ...many('2019-07-02'),
  );

  test('join the nearest main month with their own dates', async () => {
    const { months, rows, warnings } = await read(text);
    expect(months).toMatchObject([
      { month: '2019-05', flights: 151, days: [13], stray: false },
      { month: '2019-07', flights: 152, days: [2], stray: false },
    ]);
    expect(rows[0]).toMatchObject({ date: '2019-02-07', start: '2019-02-07 10:00:00' });
    expect(warnings).toMatch(/2 stray trips that began in 2019-06, 2019-09.*belong to 2019-07/);
  });

  test('follow their month when --month selects it', async () => {
    expect((await read(text, { month: '2019-05' })).report).toMatchObject({ accepted: 151, otherMonths: 152 });
  });
});

describe.concurrent('nothing about a rider leaves the file', () => {
  const good = ecobici('2019-05-13');

  test('through rejects, wherever damage has moved it', async () => {
    const shifted = ['1,2,3,4,Femenino,87,5,6,7', '1,2,3,4,87,Femenino,5,6,7', `x,${good}`, `"${good}`];
    const { months, rejectsPath, ...reading } = await read(lines(ECOBICI, good, ...shifted, ecobici('2019-05-14')));
    expect(reading.rejects.map(({ line }) => line)).toEqual(['3', '4', '5', '6']);
    expect(JSON.stringify(reading) + readFileSync(rejectsPath)).not.toMatch(/Femenino|\b87\b/i);
    expect(months[0].flights).toBe(2);
  });

  test.each([',', ':'])('through the message on a file that lost its header, split by %s', async (delimiter) => {
    const message = await refusal(lines(good, good).replaceAll(',', delimiter));
    expect(message).toContain('no header');
    expect(message).not.toMatch(/Femenino|87/i);
  });
});
