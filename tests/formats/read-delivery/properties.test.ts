import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../model/errors.ts';
import { file, read } from '../reading.ts';
import { xlsx, zip } from '../writers.ts';
import { runsOf } from '../../support/runs.ts';

const RUNS = { seed: 1987, numRuns: runsOf(10), endOnFailure: true };
const WESTERN = { encoding: 'windows-1252' };

const pad = (number, width = 2) => String(number).padStart(width, '0');
const maybe = (arbitrary) => fc.option(arbitrary, { nil: null });
const IDS = { ATL: 10397, AUS: 10423, JFK: 12478, LAX: 12892 };
const airport = fc.constantFrom(...Object.keys(IDS));

const flight = fc
  .record({
    day: fc.integer({ min: 1, max: 31 }),
    carrier: fc.constantFrom('AA', 'NA', '9E'),
    origin: airport,
    destination: airport,
    actualDeparture: maybe(fc.tuple(fc.nat(23), fc.nat(59)).map(([hour, minute]) => 100 * hour + minute)),
    arrivalDelay: maybe(fc.integer({ min: -90, max: 300 })),
    distance: maybe(fc.integer({ min: 30, max: 5000 })),
    cancelled: fc.boolean(),
  })
  .map((row) => (row.cancelled ? { ...row, arrivalDelay: null } : row));
/** The first is late in the month, so that the order of day and month is never in doubt. */
const flights = fc
  .array(flight, { minLength: 1, maxLength: 12 })
  .map(([first, ...rest]) => [{ ...first, day: 25 }, ...rest]);

const LAYOUTS = [
  'FlightDate Reporting_Airline Origin Dest DepTime ArrDelay Distance Cancelled',
  'FlightDate Operating_Airline Origin Dest DepTime ArrDelay Distance Cancelled',
  'FL_DATE OP_UNIQUE_CARRIER ORIGIN_AIRPORT_ID DEST_AIRPORT_ID DEP_TIME ARR_DELAY DISTANCE CANCELLED',
  'fl_date op_carrier origin dest dep_time arr_delay distance cancelled',
  'DAY AIRLINE ORIGIN_AIRPORT DESTINATION_AIRPORT DEPARTURE_TIME ARRIVAL_DELAY DISTANCE CANCELLED YEAR MONTH',
  'DayofMonth UniqueCarrier Origin Dest DepTime ArrDelay Distance Cancelled Year Month',
  'date carrier src dst dep_time delay distance cancelled',
].map((names) => names.split(' '));

const spelling = fc.record({
  date: fc.constantFrom(
    (day) => `2021-03-${pad(day)}`,
    (day) => `3/${day}/2021 12:00:00 AM`,
    (day) => `${pad(day)}/03/2021 0:00`,
    (day) => `202103${pad(day)}`,
    (day) => `${pad(day)}.03.21`,
    (day) => 44255 + day,
  ),
  number: fc.constantFrom(
    (number) => number,
    (number) => number.toFixed(2),
    ...['en-US', 'de-DE', 'fr-FR'].flatMap((locale) =>
      [0, 1].map(
        (minimumFractionDigits) => (number) =>
          number.toLocaleString(locale, { minimumFractionDigits }).replace('\u202F', '\u00A0'),
      ),
    ),
  ),
  flag: fc.constantFrom([0, 1], ['FALSE', 'TRUE'], [false, true]),
  code: fc.constantFrom(String, (code) => ` ${code.toLowerCase()} `),
  missing: fc.constantFrom('', 'NA', 'NULL'),
});

function tableOf(rows, names, { date, number, flag, code, missing }) {
  const amount = (value) => (value === null ? missing : number(value));
  const end = (name) => (names[2].endsWith('_ID') ? number(IDS[name]) : code(name));
  const cells = rows.map((row) => [
    names.length > 8 ? row.day : date(row.day),
    ...[code(row.carrier), end(row.origin), end(row.destination)],
    ...[amount(row.actualDeparture), amount(row.arrivalDelay), amount(row.distance), flag[Number(row.cancelled)]],
    ...(names.length > 8 ? [2021, 3] : []),
  ]);
  return [names, ...cells];
}

const csv = fc
  .record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    end: fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
    encoding: fc.constantFrom('UTF-8', 'UTF-8', 'UTF-16LE', 'Windows-1252'),
    title: fc.constantFrom([], [], ['Flüge im März', '']),
    ...Object.fromEntries(['mark', 'quoted', 'indexed', 'trailing', 'ended'].map((name) => [name, fc.boolean()])),
  })
  .map(({ delimiter, end, encoding, title, mark, quoted, indexed, trailing, ended }) => (table) => {
    const cell = (value) => (quoted || String(value).includes(delimiter) ? `"${value}"` : value);
    const line = (cells, at) =>
      [...(indexed ? [at ? at - 1 : ''] : []), ...cells.map(cell), ...(trailing ? [''] : [])].join(delimiter);
    return iconv.encode([...title, ...table.map(line)].join(end) + (ended ? end : ''), encoding, {
      addBOM: mark || encoding === 'UTF-16LE',
    });
  });
const records = ([names, ...rows]) => rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
const other = fc.constantFrom(
  (table) => Buffer.from(JSON.stringify(records(table))),
  (table) =>
    Buffer.from(
      records(table)
        .map((record) => JSON.stringify(record))
        .join('\n'),
    ),
  (table) => xlsx({ Sheet1: table }),
);
const format = fc.oneof({ arbitrary: csv, weight: 3 }, { arbitrary: other, weight: 1 });
const packing = fc.constantFrom(
  (bytes) => bytes,
  gzipSync,
  (bytes) => zip({ 'data/file': bytes }),
);

const trip = fc.record({
  second: fc.nat(31 * 86_400 - 1),
  seconds: fc.integer({ min: -600, max: 200_000 }),
  origin: fc.constantFrom('20', '7756.10', 'JC013'),
});
const stampOf = (second) => new Date(Date.UTC(2021, 2, 1) + second * 1000).toISOString().slice(0, 19).split('T');
const dayFirst = (date) => date.split('-').reverse().join('/');
const TRIP_LAYOUTS = [
  [
    'started_at ended_at start_station_id end_station_id',
    (start, end, { origin }) => [start.join(' '), end.join('T'), origin, 4],
  ],
  [
    'Trip_Duration Start_Time Start_Station_ID End_Station_ID',
    (start, _, { origin, seconds }) => [seconds, start.join(' '), origin, '4.0'],
  ],
  [
    'Fecha_Retiro Hora_Retiro Fecha_Arribo Hora_Arribo Ciclo_Estacion_Retiro Ciclo_Estacion_Arribo',
    (start, end, { origin }) => [dayFirst(start[0]), `${start[1]}.250000`, dayFirst(end[0]), end[1], origin, 4],
  ],
];

describe.concurrent('any layout and dialect reads back equal', () => {
  test('flights', async () => {
    const property = async (rows, names, spelled, write, pack) => {
      const reading = await read(file(pack(write(tableOf(rows, names, spelled)))), WESTERN);
      const expected = rows.map(({ day, ...row }) => ({
        ...Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)),
        ...(names[2].endsWith('_ID') && { originId: IDS[row.origin], destinationId: IDS[row.destination] }),
        date: `2021-03-${pad(day)}`,
      }));
      expect(reading.rows).toEqual(expected);
      expect(reading.months[0].quality.filter(({ bad }) => bad > 0)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(flights, fc.constantFrom(...LAYOUTS), spelling, format, packing, property), RUNS);
  });

  test('trips', async () => {
    const property = async (rest, [names, cellsOf], write) => {
      const trips = [{ second: 24 * 86_400, seconds: 60, origin: '20' }, ...rest];
      const rows = trips.map((one) => cellsOf(stampOf(one.second), stampOf(one.second + one.seconds), one));
      const expected = trips.map(({ second, seconds, origin }) => {
        const start = stampOf(second);
        return { date: start[0], start: start.join(' '), seconds, origin, destination: '4' };
      });
      expect((await read(file(write([names.split(' '), ...rows])), WESTERN)).rows).toEqual(expected);
    };
    await fc.assert(
      fc.asyncProperty(fc.array(trip, { maxLength: 8 }), fc.constantFrom(...TRIP_LAYOUTS), format, property),
      RUNS,
    );
  });
});

describe.concurrent('any damage', () => {
  const ROWS = 30;
  const HEADER = 'date,origin,dest,flight,city\n';
  const rowAt = (at) => `2021-03-${pad(at + 1)},ATL,LAX,${at},"Los Angeles, CA"`;
  const edit = fc.record({
    at: fc.nat(100_000),
    remove: fc.constantFrom(0, 0, 1, 2, 12),
    insert: fc.constantFrom('', '"', '""', ',', '\n', '\r', '\0', '\xff', ' ', 'x', '-'),
  });
  const edited = (text, edits) =>
    edits.reduce(
      (now, { at, remove, insert }) =>
        now.slice(0, at % (now.length + 1)) + insert + now.slice((at % (now.length + 1)) + remove),
      text,
    );

  test('to some lines leaves every line accounted for, and the other lines as they were', async () => {
    const damages = fc.array(fc.tuple(fc.nat(ROWS - 1), edit), { minLength: 1, maxLength: 4 });
    const property = async (damage) => {
      // Two damaged lines in a row can be one whole record, so every other line is left alone.
      const editsOf = (at) => damage.filter(([row]) => row - (row % 2) === at).map(([, change]) => change);
      const rows = Array.from({ length: ROWS }, (_, at) => edited(rowAt(at), editsOf(at)));
      const body = `${rows.join('\n')}\n`;
      const {
        report,
        rows: clean,
        rejects,
      } = await read(Buffer.from(HEADER + body, 'latin1'), { maxRejects: 100, ...WESTERN });

      expect([report.accepted, report.rejected, report.read]).toEqual([
        clean.length,
        rejects.length,
        clean.length + rejects.length,
      ]);
      const filled = body.split(/[\r\n]/).filter((line) => /[^,\s]/.test(line.replaceAll('""', ''))).length;
      expect(report.read).toBeGreaterThanOrEqual(ROWS);
      expect(report.read).toBeLessThanOrEqual(Math.max(ROWS, filled));
      const whole = rows.flatMap((row, at) => (row === rowAt(at) ? [at] : []));
      const expected = whole.map((at) => ({
        date: `2021-03-${pad(at + 1)}`,
        origin: 'ATL',
        destination: 'LAX',
        flightNumber: at,
      }));
      expect(clean).toEqual(expect.arrayContaining(expected));
    };
    await fc.assert(fc.asyncProperty(damages, property), RUNS);
  });

  test('to the bytes of any container is refused by name or accounted for', async () => {
    const table = [
      ['date', 'origin', 'dest'],
      ...Array.from({ length: ROWS }, (_, at) => [`2021-03-${pad(at + 1)}`, 'ATL', 'LAX']),
    ];
    const property = async (write, pack, edits) => {
      const bytes = Buffer.from(edited(pack(write(table)).toString('latin1'), edits), 'latin1');
      const result = await read(file(bytes, 'damaged'), { maxRejects: 100 }).catch((error) => error);
      if (result instanceof Error) {
        expect(result).toBeInstanceOf(InputError);
        expect(result.message).toMatch(/^damaged/);
      } else expect(result.report.read).toBe(result.rows.length + result.rejects.length);
    };
    await fc.assert(
      fc.asyncProperty(fc.oneof(csv, other), packing, fc.array(edit, { minLength: 1, maxLength: 3 }), property),
      RUNS,
    );
  });
});
