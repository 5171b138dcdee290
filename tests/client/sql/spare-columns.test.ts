import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { Flightgraph } from '../../../client/index.ts';
import { joinMonths } from '../../../formats/join-months.ts';
import { gainsOver } from '../../../model/upgrade.ts';
import { deliver, file, flightsIn, lines, newFolder, read, refusal, sql } from '../../formats/reading.ts';
import { noSamples, sample } from '../../support/samples.ts';

const messages = [];
const client = new Flightgraph({ env: { FLIGHTGRAPH_HOME: newFolder() }, onMessage: (line) => messages.push(line) });
const ask = (text, files, options) =>
  client.sql(text, [], { file: [files].flat().map(({ path }) => path), ...options });

/** Flights with the further columns `header`, one for each of `rows`. */
const flights = (header, rows, month = '2024-01', name = `${month}.csv`) =>
  file(
    lines(
      `date,carrier,flight_number,origin,dest,${header}`,
      ...rows.map((row, at) => `${month}-05,AA,${at + 1},ORD,LAX,${row}`),
    ),
    name,
  );
const valuesOf = async (name, files, options) =>
  (await ask(`SELECT "${name}" AS v FROM flights ORDER BY month, flightNumber`, files, options)).map(({ v }) => v);
const namesOf = async (input, options) => (await deliver([input], options)).months[0].spares.map(({ name }) => name);

it.each([
  ['x', ['1', '-2.50', 'NA', ''], [1, -2.5, null, null]],
  ['x', ['1e-05', ' 7 ', '40.717741999999994'], [0.00001, 7, 40.717741999999994]],
  ['x', ['"1,200"', '30'], [1200, 30]],
  ['x', ['007', '8'], ['007', '8']],
  ['x', ['9007199254740993', '8'], ['9007199254740993', '8']],
  ['x', ['1E5', '8'], ['1E5', '8']],
  ['x', ['EU', 'NA', '', '"a ""b"""'], ['EU', 'NA', null, 'a "b"']],
  ['x', ['é'.repeat(5000), '="0730"'], ['é'.repeat(5000), '0730']],
  ['WHEELS_OFF', ['0015', '951.0', '???'], [15, 951, null]],
  ['WHEELS_OFF', ['08:15', '09:51'], ['08:15', '09:51']],
  ['FREIGHT', ['5000000000', '0'], [5e9, 0]],
  ['ORIGIN_STATE_FIPS', ['17', '48'], ['17', '48']],
])('keeps the column %s with %j, on both paths of the reader', async (name, cells, expected) => {
  const clean = flights(name, cells);
  const titled = file(`Flights of January\n\n${readFileSync(clean.path, 'utf8')}`);
  expect([await valuesOf(name, clean), await valuesOf(name, titled)]).toEqual([expected, expected]);
});

it('reads decimal commas, and says which values it cannot keep', async () => {
  const bytes = lines(
    'date;origin;dest;fuel;note;WheelsOn;tail',
    '2024-01-05;ORD;LAX;3,5;caf\xe9;5;N1',
    '2024-01-05;LAX;ORD;4;tea;?;N2',
  );
  const input = file(Buffer.from(bytes, 'latin1'));
  expect(await ask('SELECT sum(fuel) AS fuel, list(note ORDER BY origin) AS notes FROM flights', input)).toEqual([
    { fuel: 7.5, notes: '["tea",null]' },
  ]);
  expect((await read(input)).warnings).toMatch(
    /null: 1 value of WheelsOn\.\n.*null: 1 value of note\. Give --encoding/,
  );
});

it('renames reserved, repeated and empty headers, and says so', async () => {
  const input = flights('Month,Flights,x,X,x_2,,side,"a""b"', ['1,1,a,b,c,d,e,f']);
  expect(await namesOf(input)).toEqual(['Month_2', 'Flights_2', 'x', 'X_3', 'x_2', 'unnamed', 'side', 'a"b']);
  expect(await ask('SELECT month, Month_2, X_3, unnamed, "a""b" FROM flights', input)).toEqual([
    { month: '2024-01', Month_2: 1, X_3: 'b', unnamed: 'd', 'a"b': 'f' },
  ]);
  expect(messages).toContain(
    'Kept under another name: Month as Month_2, Flights as Flights_2, X as X_3, column 11 as unnamed.',
  );
});

it('queries months with other columns together, and names the month that makes one text', async () => {
  const files = [
    flights('gate', ['1.50']),
    flights('GATE,fuel', ['B7,9'], '2024-02'),
    flights('fuel', ['1'], '2024-03'),
  ];
  expect([await valuesOf('gate', files), await valuesOf('fuel', files)]).toEqual([
    ['1.50', 'B7', null],
    [null, 9, 1],
  ]);
  expect(messages.at(-1)).toBe('The files of 2024-01 have no fuel, so it is null there.');
  const cause = 'gate is text, because it is not a number throughout 2024-02.';
  await expect(ask('SELECT sum(gate) FROM flights', files)).rejects.toThrow(cause);
  await expect(client.query('summary', { file: files.map(({ path }) => path), where: 'gate > 1' })).rejects.toThrow(
    cause,
  );
  expect(await valuesOf('gate', files, { period: '2024-01' })).toEqual([1.5]);
});

it('keeps each value with its row through rejects, other months, repeats and many tables', async () => {
  const tables = Array.from({ length: 35 }, (_, table) => {
    const rows = [1, 2, 3, 4].map((row) => {
      const number = 3 * table + row;
      const own = `2024-0${1 + (number % 2)}-05,AA,${number},${row === 2 ? '' : 'ORD'},LAX`;
      return table % 7 === 0 ? own : `${own},n${number}`;
    });
    return file(
      lines(`date,carrier,flight_number,origin,dest${table % 7 === 0 ? '' : ',tag'}`, ...rows),
      `t${String(table).padStart(2, '0')}.csv`,
    );
  });
  const query = "SELECT count(*) AS n, count(tag) AS tags, count_if(tag = 'n' || flightNumber) AS fitting FROM flights";
  expect(await ask(query, tables, { maxRejects: 50 })).toEqual([{ n: 71, tags: 61, fitting: 61 }]);
});

it('keeps each value with its row, and each reject with its line, in a file that several threads could read', async () => {
  const rows = Array.from(
    { length: 500_000 },
    (_, at) => `2024-01-${10 + (at % 20)},AA,${at % 9000},N${at},ATL,ORD,N${at}`,
  );
  for (const last of ['2024-01-05,AA,1,N1,ATL,,N1', '2024-01-05,AA,1,N1,,ORD,N1']) {
    const input = file(lines('date,carrier,flight,tail,origin,dest,twin', rows.join('\n'), last));
    for (const skipsSpares of [false, true]) {
      const { months, rejectsPath } = await deliver([input], {}, { skipsSpares });
      expect(readFileSync(rejectsPath, 'utf8')).toContain(',500002,');
      if (!skipsSpares)
        expect(await sql(`SELECT count_if(tail = "spare twin") AS n FROM ${flightsIn(months[0])}`)).toEqual([
          { n: '500000' },
        ]);
    }
  }
});

it('takes a correction to a spare column for the same flights, with other values', async () => {
  const [first, swapped] = [flights('gate', ['A', 'B']), flights('gate', ['B', 'A'], '2024-01', 'later.csv')];
  const [a, b, again] = await Promise.all(
    [first, swapped, first].map(async (each) => (await deliver([each])).months[0]),
  );
  expect([b.content === a.content, b.fullContent === a.fullContent, again.fullContent === a.fullContent]).toEqual([
    true,
    false,
    true,
  ]);
  expect(await valuesOf('gate', [first, swapped])).toEqual(['B', 'A']);
  const { path } = await joinMonths(
    'flights',
    [a, b].map((piece, turn) => ({ ...piece, turn })),
    { scratch: newFolder() },
  );
  expect(await sql(`SELECT list("spare gate") AS gates FROM ${flightsIn({ path })}`)).toEqual([{ gates: ['B', 'A'] }]);
});

it('offers them to --where, and to no export', async () => {
  const { path } = flights('Wind Speed,weight', ['10,1', '30,2']);
  expect(await client.query('routes', { file: path, where: '`wind speed` > 20' })).toMatchObject([{ flights: 1 }]);
  const motif = { pattern: '(a)-[f]->(b)', on: 'flights', where: 'f.`Wind Speed` > f.weight', count: true };
  expect((await client.query('motif', { file: path, ...motif })).map(Object.values)).toEqual([[2]]);
  const out = join(newFolder(), 'export');
  const written = await client.export({ file: path, out, to: 'parquet', with: 'flights' });
  const [row] = await sql(`FROM '${written.find((name) => name.endsWith('flights.parquet'))}'`);
  expect(Object.keys(row).filter((name) => /src|month|wind|weight/i.test(name))).toEqual(['src', 'month']);
});

describe('a column about a person', () => {
  const header = 'first_name,card_number,Pilot,Name,info,Gender,airline_name_long,plane_age,usertype';
  const row = 'Ann,4111,Bo,Cy,ann@example.com,F,Acme,7,x';

  it('stays out of the clean rows and the rejects', async () => {
    const input = file(`${readFileSync(flights(header, [row]).path, 'utf8')}2024-01-05,AA,2,,LAX,${row}\n`);
    const { months, rejects, report } = await read(input, { maxRejects: 50 });
    expect(months[0].spares.map(({ name }) => name)).toEqual(['airline_name_long', 'plane_age', 'usertype']);
    expect(report.tables[0].columns.withheld).toEqual(expect.arrayContaining(['first_name', 'card_number', 'info']));
    expect(JSON.stringify(rejects)).not.toContain('Ann');
  });

  it('is kept if --keep names it', async () => {
    expect(await valuesOf('first_name', flights(header, [row]), { keep: 'First Name' })).toEqual(['Ann']);
    expect(await refusal(flights(header, [row]), { keep: ['frist_name'] })).toMatch(
      /--keep frist_name names no column.*first_name/,
    );
  });

  it('is any column of trips that no known layout has', async () => {
    const trips = file(
      lines(
        'starttime,start station id,end station id,usertype,birth year,remark',
        '2024-01-05 10:00:01,1,2,Customer,1980,hi',
      ),
    );
    expect([await namesOf(trips), await namesOf(trips, { keep: ['remark'] })]).toEqual([
      ['usertype'],
      ['usertype', 'remark'],
    ]);
  });
});

it('has `upgrade` read an old month again only if it has columns to gain', () => {
  const gains = (kind, unused) =>
    gainsOver({
      readerVersion: 6,
      kind,
      report: { tables: [{ accepted: 1, columns: { used: [], unused, usualSpares: [] } }] },
    }).length;
  expect([
    gains('flights', ['Gate']),
    gains('flights', []),
    gains('trips', ['Gender']),
    gains('trips', ['User Type']),
  ]).toEqual([1, 0, 0, 1]);
});

it.skipIf(noSamples).each([
  ['t100_international_2024_01.csv', 'FREIGHT', ({ DEPARTURES_PERFORMED }) => DEPARTURES_PERFORMED !== '0'],
  ['select_excel_dates_wide.csv', 'WHEELS_OFF', () => true],
  ['prezip_reporting_2020_200.csv', 'DepDel15', () => true],
])("gives the sum of %s's column %s", async (name, column, counts) => {
  const rows = parse(readFileSync(sample(name)), { columns: true }).filter(counts);
  const total = rows.reduce((sum, row) => sum + Number(row[column]), 0);
  expect(await ask(`SELECT sum(${column}) AS total FROM flights`, { path: sample(name) })).toEqual([{ total }]);
});

it('finds a spare column whose name is also an alias, in a file that it has read without them', async () => {
  const input = flights('Fare', ['10', '32']);
  expect(await ask('SELECT count(*) AS n FROM flights ORDER BY n', input)).toEqual([{ n: 2 }]);
  expect(await ask('SELECT flightNumber AS fare FROM flights WHERE fare > 20', input)).toEqual([{ fare: 2 }]);
});
