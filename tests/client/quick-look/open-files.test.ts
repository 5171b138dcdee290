// `--file`, with no service and nothing on the PATH.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { Flightgraph } from '../../../client/index.ts';
import { COMMAND } from '../../../infra/package.ts';

const root = fs.mkdtempSync(join(tmpdir(), "quick [look's] "));
afterAll(() => fs.rmSync(root, { recursive: true }));

const csv = (...lines) => `FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST\n${lines.join('\n')}\n`;
const flights = (count, day = '2024-01-05', route = 'ATL,ORD') =>
  Array.from({ length: count }, (_, number) => `${day},AA,${number + 1},${route}`);

/** A folder with a home of its own. `reads` counts how often the reader has run. */
function newPlace() {
  const folder = fs.mkdtempSync(join(root, 'place-'));
  const env = { FLIGHTGRAPH_HOME: join(folder, 'home'), PATH: folder };
  const place = {
    folder,
    cache: join(folder, 'home', 'files'),
    messages: [],
    reads: 0,
    write(name, text) {
      fs.writeFileSync(join(folder, name), text);
      return join(folder, name);
    },
    run: (...args) => spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, encoding: 'utf8', env }),
    client: new Flightgraph({
      env,
      onMessage: (line) => place.messages.push(line),
      onProgress: ([progress]) => (place.reads += progress?.stage === 'read' && progress.done === 0 ? 1 : 0),
    }),
  };
  return place;
}

it('answers and reports through the command, and says the same the second time', () => {
  const { run, write, folder } = newPlace();
  write('my flights.csv', 'day;from;to\n13/01/2024;ATL;ORD\n14/01/2024;ORD;SFO\n');
  const question = ['query', 'motif', '--format', 'csv', '--file', 'my flights.csv', '(a)-[]->(b); (b)-[]->(c)'];
  for (const answer of [run(...question), run(...question)]) {
    expect(answer).toMatchObject({ status: 0, stdout: 'a,b,c\nATL,ORD,SFO\n' });
    expect(answer.stderr).toMatch(/my flights.csv: .*day.*Read 2 rows: 2 accepted, 0 rejected/s);
  }
  const report = run('report', '--file', 'my flights.csv');
  expect(report).toMatchObject({ status: 0, stdout: expect.stringMatching(/my flights-2024-01\.html\n$/) });
  const html = fs.readFileSync(report.stdout.trim(), 'utf8');
  expect(html).toContain('This report counts 2 rows from 1 file.');
  expect(html.slice(html.indexOf('<main>'), html.indexOf('</main>'))).not.toMatch(/archive|bucket/);
  const kept = fs.readdirSync(join(folder, 'home')).filter((name) => name !== 'hashes');
  expect(kept.sort()).toEqual(['files', 'scratch']);
  expect(fs.readdirSync(join(folder, 'home', 'scratch'))).toEqual([]);
});

it('reads the same bytes once, wherever they lie, and again when they or the flags change', async () => {
  const place = newPlace();
  const file = place.write('a.csv', csv(...flights(3)));
  const routes = async (options) => (await place.client.query('routes', options)).map((row) => row.destination);
  fs.mkdirSync(join(place.folder, 'copy'));
  fs.copyFileSync(file, join(place.folder, 'copy', 'a.csv'));
  expect([await routes({ file }), await routes({ file: [join(place.folder, 'copy')] })]).toEqual([['ORD'], ['ORD']]);
  expect(place.reads).toBe(1);
  expect(place.messages.filter((line) => !line.includes('is partial'))).toEqual([
    'Read 3 rows: 3 accepted, 0 rejected.',
  ]);

  const { atime, mtime } = fs.statSync(file);
  place.write('a.csv', csv(...flights(3, undefined, 'ATL,SFO')));
  fs.utimesSync(file, atime, mtime);
  expect(await routes({ file })).toEqual(['SFO']);
  expect(await routes({ file, column: { origin: 'DEST', destination: 'ORIGIN' } })).toEqual(['ATL']);
  expect(place.reads).toBe(3);
});

it.each(['entry.json', '2024-01.parquet'])('reads the file again when the cache has lost part of %s', async (name) => {
  const place = newPlace();
  const file = place.write('a.csv', csv(...flights(3)));
  const rows = await place.client.query('flights', { file });
  const [entry] = fs.readdirSync(place.cache).filter((each) => !each.endsWith('.hash'));
  fs.truncateSync(join(place.cache, entry, name), 20);
  expect([await place.client.query('flights', { file }), place.reads]).toEqual([rows, 2]);
});

it('answers several first questions at once', async () => {
  const { client, write } = newPlace();
  const file = write('a.csv', csv(...flights(3)));
  const answers = await Promise.all([1, 2, 3].map(() => client.query('flights', { file })));
  expect(answers.map((rows) => rows.length)).toEqual([3, 3, 3]);
});

it('leaves out stray rows, and says which months it has', async () => {
  const { client, write, messages } = newPlace();
  const file = write('a.csv', csv(...flights(200), ...flights(1, '2024-02-01'), ...flights(150, '2024-03-01')));
  expect(await client.query('summary', { file })).toMatchObject([{ flights: 350 }]);
  expect(messages.join('\n')).toMatch(
    /1 stray flight of 2024-02.*--month 2024-02.*Not in the files, so left out: 2024-02/s,
  );
  expect(await client.query('summary', { file, month: '2024-02' })).toMatchObject([{ flights: 1 }]);
  expect(await client.query('summary', { file, period: '2024-03' })).toMatchObject([{ flights: 150 }]);
  await expect(client.query('summary', { file, period: '2023' })).rejects.toThrow(/nothing of 2023.*2024-01, 2024-03/);
});

it('refuses files that look like copies, unless it is forced', async () => {
  const { client, write } = newPlace();
  const unnumbered = (count) =>
    `date,origin,dest,arr_delay\n${Array.from({ length: count }, (_, at) => `2024-01-05,ATL,ORD,${at - 9}\n`).join('')}`;
  const file = [write('a.csv', unnumbered(100)), write('b.csv', unnumbered(101))];
  await expect(client.query('summary', { file })).rejects.toThrow(/2024-01 may be counted twice.*a\.csv.*--force/);
  expect(await client.query('summary', { file, force: true })).toMatchObject([{ flights: 201 }]);
});

it.each(['report', 'export'])('%s never writes over a file that it reads', async (method) => {
  const { client, write, folder } = newPlace();
  const [file, link] = [write('a.csv', csv(...flights(3))), join(folder, 'link.gexf')];
  fs.symlinkSync(file, link);
  await expect(client[method]({ file, out: link })).rejects.toThrow('is one of the files to read');
  expect(fs.readFileSync(file, 'utf8')).toBe(csv(...flights(3)));
});

it('does not take the days that a month lacks for a change, unless it is told to compare', async () => {
  const { client, write } = newPlace();
  const january = Array.from({ length: 31 }, (_, at) => flights(2, `2024-01-${String(at + 1).padStart(2, '0')}`));
  const file = write('a.csv', csv(...january.flat(), ...flights(2, '2024-02-01', 'ATL,SFO')));
  await expect(client.query('changes', { file, period: '2024-02' })).rejects.toThrow(/2024-02 lacks.*--against/);
  expect(await client.query('changes', { file, period: '2024-02', against: '2024-01' })).not.toEqual([]);
});

it('names the file that has the rejected rows, whether it answers or refuses', async () => {
  const { client, write, messages } = newPlace();
  const file = write('a.csv', csv(...flights(3), '2024-01-05,AA,9,,ORD'));
  const refusal = await client.query('summary', { file }).catch(({ message }) => message);
  expect(await client.query('summary', { file, maxRejects: 50 })).toMatchObject([{ flights: 3 }]);
  for (const message of [refusal, messages.join('\n')]) {
    expect(fs.readFileSync(/ are in (.*rejects\.csv)/.exec(message)[1], 'utf8')).toMatch(/a\.csv,5,.*origin/);
  }
});

it('joins a list on the column that is named', async () => {
  const { client, write, messages } = newPlace();
  const file = write(
    'trips.csv',
    'started_at,ended_at,start_station_id,end_station_id\n2024-05-01 08:00,2024-05-01 08:10,1,2\n',
  );
  const reference = write('stations.csv', 'station_id,short_name,name,lat,lon\n1,2,North,40.1,-74\n2,1,South,40,-74\n');
  await client.query('stations', { file });
  expect(messages.join()).toContain('--reference LIST');
  const stations = await client.query('stations', { file, reference, referenceColumn: 'code=short_name' });
  expect(stations.map(({ code, name }) => `${code} ${name}`)).toEqual(['1 South', '2 North']);
});

it.each([
  [['--month', '2024-01'], 2, /--month says how to read files, so it needs --file.*--period/],
  [['--file', 'a.csv', '--dataset', 'demo'], 2, /cannot be used with.*--dataset/],
  [['--file', 'a.csv', '--reference-column', 'code=id'], 2, /needs --reference/],
  [['--file', 'a.csv'], 1, /a\.csv: there is no such file/],
])('refuses %j', (flags, status, message) => {
  expect(newPlace().run('query', 'summary', ...flags)).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

it('says so when the home cannot be written to', async () => {
  const { client, write } = newPlace();
  write('home', '');
  await expect(client.query('summary', { file: write('a.csv', csv(...flights(1))) })).rejects.toThrow(
    'FLIGHTGRAPH_HOME',
  );
});

it('keeps a reading, however many other files have been hashed since', async () => {
  const place = newPlace();
  const [a, b] = ['a.csv', 'b.csv'].map((name) => place.write(name, csv(...flights(2))));
  const others = Array.from({ length: 501 }, (_, number) => place.write(`other-${number}.csv`, ''));
  await place.client.query('routes', { file: a });
  // The files have then settled, so their hashes are noted, and the reading is old enough to be dropped.
  vi.setSystemTime(Date.now() + 2 * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
  await expect(place.client.query('routes', { file: others })).rejects.toThrow('empty');
  await place.client.query('routes', { file: b });
  const { reads } = place;
  await place.client.query('routes', { file: a });
  expect(place.reads).toBe(reads);
});

it.each([/^summary-.*node\d+$|^summary-.*parquet$/, /^2024-01.parquet$/, /^entry.json$/, /seal$/])(
  'mends the cache when the files %s have bad bytes',
  async (names) => {
    const place = newPlace();
    const file = place.write('a.csv', `FL_DATE,OP_CARRIER,ORIGIN,DEST,ARR_DELAY\n2024-01-05,AA,ATL,ORD,7\n`);
    const ask = () => Promise.all(['delays', 'carriers'].map((name) => place.client.query(name, { file })));
    await place.client.query('summary', { file });
    const answers = await ask();
    const folder = join(place.cache, fs.readdirSync(place.cache)[0]);
    const paths = fs
      .readdirSync(folder)
      .filter((name) => names.test(name))
      .map((name) => join(folder, name));
    expect(paths).not.toEqual([]);
    for (const path of paths) fs.writeFileSync(path, Buffer.alloc(fs.statSync(path).size, 'x'));
    await place.client.query('summary', { file });
    expect(await ask()).toEqual(answers);
  },
);

it('drops no reading that is in use, however full the cache is', async () => {
  const place = newPlace();
  const [a, b] = ['a.csv', 'b.csv'].map((name) => place.write(name, csv(...flights(2))));
  await place.client.query('routes', { file: a });
  const [inUse] = fs.readdirSync(place.cache);
  for (let number = 0; number < 500; number++) fs.mkdirSync(join(place.cache, `later-${number}`));
  await place.client.query('routes', { file: b });
  expect(fs.readdirSync(place.cache)).toContain(inUse);
});
