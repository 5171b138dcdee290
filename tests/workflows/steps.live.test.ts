// The user's own questions and checks.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pageOf } from '../docs/page.ts';
import { flightFile, textFile } from '../support/flight-files.ts';
import { cli, newDataset, newFolder, storesOf, temporalOf } from '../support/live.ts';
import { completedStages } from '../support/rig.ts';

const { bucket } = storesOf();
const ROUTES_ONLY = { routesOnly: true };
const [worst, noSea, fewer] = [...pageOf('steps.md').matchAll(/```sql\n(.*?)```/gs)].map(([, text]) => text);

/** One flight on each of these days of January, or of the month in its name. */
const daysFile = (name, days, origin = 'SFO') =>
  textFile(
    `${name}.csv`,
    [
      'date,carrier,flight_number,origin,dest',
      ...days.map(
        (day) =>
          `${/^\d{4}-\d\d/.exec(name)?.[0] ?? '2024-01'}-${String(day).padStart(2, '0')},AA,${day},${origin},LAX`,
      ),
      '',
    ].join('\n'),
  );
const upTo = (last) => Array.from({ length: last }, (_, at) => at + 1);
const statesOf = ({ months }) => months.map(({ month, state }) => `${month} ${state}`);

describe('a question', () => {
  it('is an analysis, a table and a file of each run, and one that fails costs nothing else', async () => {
    const client = newDataset();
    const { dataset } = client;
    const folder = newFolder();
    writeFileSync(join(folder, 'Worst.sql'), `\uFEFF${worst.replaceAll('\n', '\r\n')}`);
    writeFileSync(
      join(folder, 'top-one.sql'),
      "SELECT origin, DATE '2024-01-01' AS day FROM worst UNION ALL SELECT max(origin), max(date) FROM flights",
    );
    await client.ingest(flightFile().path, ROUTES_ONLY);
    expect(await cli(['question', 'add', folder, '--dataset', dataset])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/worst +The routes with the longest delays +--min-flights 100/),
    });

    const routes = await client.query('routes', { sort: 'delay', minFlights: 4, carrier: 'AA', limit: 1 });
    const { stdout } = await cli([
      'query',
      'worst',
      '--min-flights',
      '4',
      '--carrier',
      'AA',
      '--limit',
      '1',
      '--format',
      'json',
      '--dataset',
      dataset,
    ]);
    expect(JSON.parse(stdout)).toEqual(
      routes.map(({ origin, destination, flights, meanArrivalDelay }) => ({
        origin,
        destination,
        flights,
        delay: meanArrivalDelay,
      })),
    );
    expect(await client.sql('SELECT dayname(day) AS name FROM top_one')).toEqual([{ name: 'Sunday' }]);

    const latestRun = async () => {
      const out = newFolder();
      await client.archive.get('latest', { out });
      return (name) => readFileSync(join(out, name), 'utf8');
    };
    const edited = worst.replace('= 100', '= 1');
    await client.questions.add({ name: 'worst', text: edited });
    await client.report({ out: join(folder, 'report.html') });
    const read = await latestRun();
    expect(read('worst.csv').trim().split('\n')).toHaveLength(1 + (await client.query('routes')).length);
    expect(JSON.parse(read('manifest.json')).results.find(({ name }) => name === 'worst').statement).toBe(edited);

    await client.questions.add({
      name: 'fragile',
      text: "SELECT if(max(month) > '2024-01', error('Too new'), 1) AS fine FROM flights",
    });
    expect(await client.ingest(flightFile({ month: '2024-02' }).path, ROUTES_ONLY)).toMatchObject({ ok: true });
    expect(client.messages).toContainEqual(
      expect.stringMatching(/^The run of 2024-02 lacks the question fragile: .*Too new/),
    );
    expect((await latestRun())('worst.csv')).toContain('origin');
    expect((await client.verify()).findings).toEqual([]);
    await client.questions.remove('fragile');
    expect((await client.questions.list()).map(({ name }) => name)).toEqual(['top-one', 'worst']);

    for (const [name, text, cause] of [
      ['pagerank', 'SELECT 1', 'pagerank is taken'],
      ['delays_carrier', 'SELECT 1', 'delays-carrier is taken'],
      ['manifest', 'SELECT 1', 'manifest is taken'],
      ['mine', '-- @param period = 1\nSELECT $period', 'every analysis has the flag --period'],
      ['mine', 'SELECT $n', '$n has no value'],
      ['mine', '-- @parm n = 1\nSELECT 1', 'Did you mean @param?'],
      ['mine', 'SELECT orign FROM flights', 'orign'],
      ['mine', 'FROM mine', 'There is no table mine'],
      ['worst', 'FROM top_one', 'There is no table worst'],
      ['mine', "FROM read_csv('x.csv')", 'not allowed'],
    ])
      await expect(client.questions.add({ name, text })).rejects.toThrow(cause);
    expect(await client.questions.show('worst')).toBe(edited);

    await client.questions.add({ name: 'mine', text: await client.questions.show('punctuality') });
    expect(await client.query('mine', { by: 'origin,carrier' })).toEqual(
      await client.query('punctuality', { by: 'origin,carrier' }),
    );
  });
});

describe('a check', () => {
  it('holds a month, even through a rebuild, until it is forced', async () => {
    const client = newDataset();
    const { dataset } = client;
    await client.checks.add(textFile('no-sea.sql', noSea));
    await client.checks.add({ name: 'odd', text: 'SELECT 1 AS one' }, { warn: true });
    const {
      months: [{ workflowId }],
    } = await client.upload(daysFile('good', upTo(28)));
    expect((await completedStages(await temporalOf(), workflowId)).map(({ name }) => name)).toEqual([
      'extract',
      'transform',
      'check',
      'accept',
    ]);
    expect(client.messages).toContain('Warning: The check odd found 1 row in 2024-01: {"one":1}.');
    await client.checks.remove('odd');

    // January passes, and February does not.
    const both = [daysFile('again', upTo(29)), daysFile('2024-02', upTo(28), 'SEA')];
    const held = await cli(['ingest', ...both, '--routes-only', '--dataset', dataset]);
    const fault =
      'The check no-sea found 28 rows in 2024-02, such as {"date":"2024-02-01","carrier":"AA","flightNumber":1}';
    expect([held.status, held.stdout + held.stderr]).toEqual([1, expect.stringContaining(fault)]);
    await client.backfill('2024-01', '2024-02', { only: 'all' });
    expect(await client.status()).toMatchObject([
      { state: 'loaded', flights: 29 },
      { state: 'held', error: expect.stringContaining(fault) },
    ]);

    expect(statesOf(await client.backfill('2024-02', '2024-02', { force: true, ...ROUTES_ONLY }))).toEqual([
      '2024-02 loaded',
    ]);
    await client.upload(daysFile('2024-03', upTo(28), 'SEA'), { force: true });
    expect(await client.checks.list()).toMatchObject([{ name: 'no-sea', forced: '2024-02..2024-03' }]);
    expect(await client.checks.run()).toMatchObject([
      { result: 'passed' },
      { month: '2024-02', result: 'failed', rows: 28 },
    ]);
    await expect(client.checks.add({ name: 'typo', text: 'SELECT orign FROM flights' })).rejects.toThrow(
      /^typo: .*orign/,
    );
  });

  it('compares with months that are only accepted, skips a partial month, and holds if it cannot run', async () => {
    const client = newDataset();
    await client.checks.add({ name: 'fewer', text: fewer });
    for (const [month, count] of [
      ['2024-01', 280],
      ['2024-02', 200],
      ['2024-03', 280],
    ])
      await bucket.putText(`${client.dataset}/raw/${month}.csv`, flightFile({ month, count }).text);
    const result = await client.backfill('2024-01', '2024-03', ROUTES_ONLY);
    expect(statesOf(result)).toEqual(['2024-01 loaded', '2024-02 held', '2024-03 loaded']);
    expect([result.ok, result.months[1].error]).toEqual([
      false,
      expect.stringContaining('{"flights":200,"before":280}'),
    ]);

    expect(statesOf(await client.upload(daysFile('2024-04', [1])))).toEqual(['2024-04 available']);
    await client.checks.add({ name: 'ranked', text: "SELECT error('No ' || code) FROM pagerank WHERE code = 'SFO'" });
    expect((await client.upload(daysFile('2024-05', [1]))).months).toMatchObject([
      { state: 'held', error: expect.stringMatching(/The check ranked could not run on 2024-05: .*No SFO/) },
    ]);
  });

  it('sees pieces that arrive together at once, with those that the month has', async () => {
    const client = newDataset();
    const options = { append: true, ...ROUTES_ONLY };
    await client.checks.add({ name: 'threes', text: 'SELECT count(*) AS n FROM flights HAVING n % 3 <> 0' });
    const pieces = (...days) => days.map((day) => daysFile(`day-${day}`, [day]));
    expect(await client.ingest(pieces(1, 2, 3), options)).toMatchObject({ ok: true, months: [{ flights: 3 }] });
    const { months } = await client.ingest(pieces(4, 5), options);
    expect(months).toMatchObject(Array(2).fill({ state: 'held', error: expect.stringContaining('{"n":5}') }));
    expect(await client.query('summary')).toMatchObject([{ flights: 3 }]);
    expect(await client.backfill('2024-01', '2024-01', { force: true })).toMatchObject({
      months: [{ state: 'loaded', flights: 5 }],
    });
    expect(await client.remove('day-5.csv')).toMatchObject({ months: [{ state: 'loaded', flights: 4 }] });
  });
});
