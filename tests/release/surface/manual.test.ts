// What the last release's manual shows is still there, as far as that needs no service.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBConnection } from '@duckdb/node-api';
import { afterAll, describe, expect, it } from 'vitest';
import { openCheckout } from '../checkout.js';
import { MONTH_CSV, writeInto } from '../made-up-files.js';
import { ANALYSES, COMMANDS, CONDITIONS, EXPORTED, OF_EVERY_QUERY_COMMAND, OF_EVERY_QUESTION } from './manual.ts';
import { argumentCounts, flagsOf, missing, words } from './notation.ts';

const checkout = openCheckout();

/** What a pinned usage has and a command's help lacks. */
function lostFrom(help, usage) {
  const [least, most] = argumentCounts(usage);
  const [needed, allowed] = argumentCounts(help.split('\n')[0]);
  const lost = needed > least || allowed < most ? ['its arguments'] : [];
  const lines = help.replace(/\n {3,}/g, ' ').split('\n');
  for (const { flag, takesValue, choices, preset } of flagsOf(usage)) {
    const line = lines.find((each) => each.startsWith(`  ${flag} `))?.replaceAll('"', '');
    if (line?.startsWith(`  ${flag} <`) !== takesValue) {
      lost.push(flag);
      continue;
    }
    const remarks = line.slice(line.lastIndexOf('(')).split(/[\s(),;]+/);
    lost.push(...choices.filter((choice) => !remarks.includes(choice)).map((choice) => `${flag} ${choice}`));
    if (preset && !line.includes(`default: ${preset})`)) lost.push(`the default of ${flag}`);
  }
  return lost;
}

describe('the commands', () => {
  const queries = Object.entries(ANALYSES).map(([name, { usage = '' }]) => [
    `query ${name}`,
    `${usage} ${OF_EVERY_QUESTION} ${OF_EVERY_QUERY_COMMAND}`,
  ]);
  const helpOf = async (command) => (await checkout.run([...words(command), '--help'])).stdout;

  it.each([...Object.entries(COMMANDS), ...queries])('%s keeps its arguments and flags', async (command, usage) => {
    const help = await helpOf(command);
    expect(help).toContain(`Usage: flightgraph ${command} `);
    expect(lostFrom(help, usage)).toEqual([]);
  });

  it('would be missed in each of their parts', async () => {
    const usage = '<month> --gone --dataset --format table|xml (csv)';
    expect(lostFrom(await helpOf('status'), usage)).toEqual([
      'its arguments',
      '--gone',
      '--dataset',
      '--format xml',
      'the default of --format',
    ]);
  });
});

describe('the analyses', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'flightgraph-manual-'));
  const { Flightgraph } = await checkout.importPackage();
  const client = new Flightgraph({ env: { FLIGHTGRAPH_HOME: folder }, onMessage: () => undefined });
  afterAll(async () => {
    await client.close();
    rmSync(folder, { recursive: true });
  });

  const filesOf = (kind) =>
    [1, 2].map((seed) =>
      writeInto(folder, `${kind}-${seed}.csv`, MONTH_CSV[kind]({ month: `2024-0${seed}`, count: 60, seed })),
    );
  // The made-up flights lack these fields, and a question about a field that the files lack is refused.
  const set = {
    passengers: 90,
    seats: 120,
    originId: 13930,
    destinationId: 14771,
    elapsed: 9,
    airTime: 7,
    taxiOut: 1,
    taxiIn: 1,
  };
  const data = { flights: { file: filesOf('flights'), set }, trips: { file: filesOf('trips') } };

  it.each(Object.entries(ANALYSES))('%s keeps its columns', async (name, { given, flights, trips, also = [] }) => {
    const cases = [
      [data.flights, flights],
      [data.trips, trips],
      [{ ...data.flights, ...also[0] }, also[1]],
    ];
    for (const [options, columns] of cases.filter(([, columns]) => columns)) {
      const [row] = await client.query(name, { ...given, ...options });
      expect(missing(columns, Object.keys(row))).toEqual([]);
    }
  });

  it.each([
    ['flight', 'flights', data.flights],
    ['trip', 'trips', data.trips],
    ['route', 'routes', data.flights],
    ['place', 'motif', { ...data.flights, pattern: '(a)' }, 'a.'],
  ])('can test every column of a %s', async (subject, name, options, prefix = '') => {
    const where = words(CONDITIONS[subject]).map((column) => `${prefix}${column} is not null`);
    expect(await client.query(name, { ...options, where: where.join(' or '), limit: 1 })).toHaveLength(1);
  });

  it('are exported under the same names', async () => {
    const out = join(folder, 'network');
    await client.export({ ...data.flights, to: 'parquet', with: 'flights', out });
    const duckdb = await DuckDBConnection.create();
    for (const [name, columns] of Object.entries(EXPORTED)) {
      const result = await duckdb.run('FROM read_parquet($1)', [join(out, name)]);
      expect(missing(columns, result.columnNames()), name).toEqual([]);
    }
    duckdb.closeSync();
  });
});
