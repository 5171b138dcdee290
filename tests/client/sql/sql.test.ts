import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { Flightgraph } from '../../../client/index.ts';
import { withDatabase } from '../../../duckdb/database.ts';
import { COMMAND } from '../../../infra/package.ts';
import { pageOf, printedRows, stepsOf } from '../../docs/page.ts';
import { file as fileOf, lines, newFolder, sql as duckdb } from '../../formats/reading.ts';
import { noSamples, sample } from '../../support/samples.ts';

const [home, messages] = [newFolder(), []];
const client = new Flightgraph({ env: { FLIGHTGRAPH_HOME: home }, onMessage: (line) => messages.push(line) });
const file = [
  fileOf(lines('date,carrier,origin,dest,taxi_out', '2024-01-05,AA,ORD,LAX,10', '2024-01-06,AA,LAX,ORD,30'), 'a.csv')
    .path,
  fileOf(lines('year,month,carrier,origin,dest,flights', '2024,2,DL,ORD,ATL,7'), 'b.csv').path,
];
const ask = (text, parameters, options) => client.sql(text, parameters, { file, ...options });
const command = (args, options) =>
  spawnSync(process.execPath, [COMMAND, 'sql', ...args], {
    encoding: 'utf8',
    env: { FLIGHTGRAPH_HOME: home },
    ...options,
  });

it.each([
  [
    'SELECT month, sum(flights) AS n FROM flights GROUP BY ALL ORDER BY 1; -- by month',
    [],
    [
      { month: '2024-01', n: 2 },
      { month: '2024-02', n: 7 },
    ],
  ],
  ['SELECT name FROM carriers WHERE carrier = $code', { code: 'DL' }, [{ name: 'Delta Air Lines Inc.' }]],
  ['SELECT ? AS a, ? AS b', ["'; DROP TABLE flights; --", null], [{ a: "'; DROP TABLE flights; --", b: null }]],
  [
    'SELECT code FROM analyses.pagerank JOIN airports USING (code) ORDER BY pagerank DESC LIMIT 1',
    [],
    [{ code: 'ATL' }],
  ],
  // The analysis of this name would refuse the totals.
  ['WITH delays AS (FROM flights) SELECT max(date) AS last FROM delays', [], [{ last: '2024-01-06' }]],
  ['WITH routes AS (FROM routes WHERE flights > 1) SELECT destination FROM routes', [], [{ destination: 'ATL' }]],
  [
    'WITH RECURSIVE n AS (SELECT 1 AS i UNION SELECT i + 1 FROM n WHERE i < 3) SELECT sum(i) AS s FROM n',
    [],
    [{ s: 6 }],
  ],
  [
    "SELECT [1, 2] AS l, {'a': 0.5} AS s, 2::HUGEINT << 60 AS h, 'NaN'::DOUBLE AS x, 1 AS x",
    [],
    [{ l: '[1,2]', s: '{"a":0.5}', h: '2305843009213693952', x: 'NaN', 'x:1': 1 }],
  ],
])('answers %s', async (text, parameters, rows) => {
  expect(await ask(text, parameters)).toEqual(rows);
});

it('says which months lack a column that is named, and that rows of totals are not flights', async () => {
  expect(await ask('SELECT avg(taxiOut) AS minutes, count(*) AS n FROM flights')).toEqual([{ minutes: 20, n: 3 }]);
  expect(messages.join('\n')).toMatch(/2024-02 have no taxiOut.*sum\(flights\) and not count/s);
});

it.each([
  ['SELECT 1\nFROM flihgts', 'at line 2, column 6. Did you mean flights?'],
  ['SELECT taxOut FROM flights', 'Candidate bindings: "taxiOut"'],
  ["SELECT 'é' FROM FROM", 'cannot be read at line 1, column 17'],
  ['FROM paths', 'needs an argument'],
  ['SELECT 1; SELECT 2', 'one statement that only reads'],
  ["COPY (SELECT 1) TO 'x.csv'", 'one statement that only reads'],
  ['SET lock_configuration = false', 'one statement that only reads'],
  [`SELECT (FROM read_text('${file[0]}'))`, 'read_text() at line 1, column 14 is not allowed'],
  [`FROM '${file[0]}'`, 'There is no table'],
  ["FROM query('SELECT 1')", 'query() at line 1, column 6 is not allowed'],
  [
    "SELECT if(i < 900000, '1', 'x')::INTEGER FROM range(1000000) AS r(i) WHERE i % 3 = 0",
    "Could not convert string 'x'",
  ],
])('refuses %s', (text, words) => expect(ask(text)).rejects.toThrow(words));

it('has a second fence: a confined database reads only the files that it was given', async () => {
  await withDatabase(newFolder(), async (database) => {
    await database.confineTo([file[0]]);
    expect(await database.count(`read_text('${file[0]}')`)).toBe(1);
    await expect(database.count(`read_text('${file[1]}')`)).rejects.toThrow('Permission Error');
    await expect(database.execute("SET memory_limit = '9GB'")).rejects.toThrow('locked');
  });
});

it.each([
  ['SELECT count(*) FROM range(10000000000000)', { timeLimit: '1s' }, '--time-limit'],
  ['SELECT quantile_cont(i, 0.5) FROM range(1000000000) AS r(i)', { maxMemoryMb: 300 }, 'over 300 MB'],
])('stops %s, and leaves nothing behind', async (text, limit, words) => {
  await expect(ask(text, [], limit)).rejects.toThrow(words);
  expect(readdirSync(join(home, 'scratch'))).toEqual([]);
});

it('writes Parquet with its types and CSV that is safe in a spreadsheet, and never over an input or in part', async () => {
  const [parquet, csv, broken] = ['a.parquet', 'a.csv', 'b.csv'].map((name) => join(newFolder(), name));
  const text = "SELECT date, '=1+1' AS text FROM flights WHERE taxiOut = $1; -- one";
  for (const out of [parquet, csv]) expect(await ask(text, [10], { out })).toEqual([]);
  expect(await duckdb(`SELECT typeof(date) AS type, text FROM '${parquet}'`)).toEqual([{ type: 'DATE', text: '=1+1' }]);
  expect(readFileSync(csv, 'utf8')).toBe("date,text\n2024-01-05,'=1+1\n");
  await expect(ask(text, [10], { out: file[0] })).rejects.toThrow('one of the files to read');
  await expect(ask("SELECT error('no')", [], { out: broken })).rejects.toThrow('no');
  expect(existsSync(broken)).toBe(false);
});

it('lists each column with its meaning, and with the type that its table has', async () => {
  const listed = await ask('', [], { tables: true, period: '2024-01' });
  expect(listed).toContainEqual({
    table: 'flights',
    column: 'taxiOut',
    type: 'INTEGER',
    meaning: 'Minutes from the gate to take-off',
  });
  expect(listed.filter(({ meaning }) => !meaning)).toEqual([]);
  const described = await ask('DESCRIBE degree');
  expect(described.map((row) => [row.column_name, row.column_type])).toEqual(
    listed.filter(({ table }) => table === 'degree').map(({ column, type }) => [column, type]),
  );
});

it('takes the statement from a file, from standard input, or after --file', () => {
  const text = 'SELECT sum(flights) AS n FROM flights';
  const flags = ['--format', 'csv', '--file', ...file];
  const runs = [
    command([fileOf(`\ufeff${text};\r\n`, 'q.sql').path, ...flags]),
    command(flags, { input: text }),
    command([...flags, text]),
  ];
  expect(runs.map(({ status, stdout }) => [status, stdout])).toEqual(Array(3).fill([0, 'n\n9\n']));
  expect(command(['SELEC', ...flags]).status).toBe(2);
});

it('shows the first rows of a long result in a table, and counts the others', () => {
  expect(command(['FROM range(5000000)', '--file', ...file]).stdout).toContain('The first 20 of 5,000,000 rows');
});

it.each(stepsOf(pageOf('sql.md')))("gives what the manual's example %# shows", ({ script, rows }) => {
  const { demo, home: shared } = inject('files');
  const { stdout } = command([/"(.*)"/s.exec(script)[1], '--period', '2001-01', '--file', demo], {
    env: { FLIGHTGRAPH_HOME: shared },
  });
  expect(printedRows(stdout)).toEqual(rows);
});

describe.skipIf(noSamples)("BTS's published table", () => {
  it("has the flights and the minutes of weather that SQL gives for each carrier's arrivals", async () => {
    const published = await duckdb(
      `SELECT carrier, arr_flights::INTEGER AS flights, weather_delay::INTEGER AS weather FROM '${sample('bts_published_2023_01_okc.csv')}' ORDER BY 1`,
    );
    const text =
      "SELECT carrier, count(*) AS flights, coalesce(sum(weatherDelay), 0) AS weather FROM flights WHERE destination = 'OKC' GROUP BY ALL ORDER BY 1";
    expect(await ask(text, [], { file: sample('select_excel_dates_wide.csv') })).toEqual(published);
  });
});
