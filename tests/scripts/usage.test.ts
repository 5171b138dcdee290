// What the command does with no service at all.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { builtFile, COMMAND } from '../../infra/package.ts';

const folder = mkdtempSync(join(tmpdir(), 'flightgraph-usage-'));
afterAll(() => rmSync(folder, { recursive: true }));

// With nothing on the PATH, a command that wrongly tried to install a service would fail in another way.
const run = (args, env = {}) =>
  spawnSync(process.execPath, [COMMAND, ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { FLIGHTGRAPH_HOME: join(folder, 'home'), TMPDIR: folder, PATH: folder, ...env },
  });

const commands = run(['--help']).stdout.match(/(?<=^ {2})[a-z]+/gm);

it.each(commands)('%s has help with an example, and its flags are in the manual', (command) => {
  const { status, stdout } = run([command, '--help']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(`Examples?:\n  flightgraph ${command}`)]);
  const manual = readFileSync(builtFile('../docs/commands.md'), 'utf8');
  const words = [`\`${command}`, ...(stdout.match(/(?<=^ {2})--[a-z-]+/gm) ?? [])];
  expect(words.filter((word) => !manual.includes(word))).toEqual([]);
});

it.each([
  [['injest'], /Did you mean ingest/],
  [['ingest'], /missing required argument/],
  [['ingest', 'a.csv', '--month', '2024-13'], /"2024-13" is not a month/],
  [['ingest', 'a.csv', '--retry-for', 'soon'], /"soon" is not a duration/],
  [['ingest', 'a.csv', '--max-rejects', '101'], /percentage/],
  [['status', '--dataset', '../x'], /not a dataset name/],
  [['status', '--format', 'xml'], /table, json, csv/],
  [['backfill', '2024-05', '2024-01'], /ends before it starts/],
  [['backfill', '2024', '2024', '--concurrency', '0'], /--concurrency/],
  [['query', 'pagerang'], /Did you mean pagerank/],
  [['query', 'flights', '--where', 'orign = 1'], /Did you mean origin/],
  [['query', 'pagerank', '--by', 'miles'], /--by cannot be "miles"/],
  [['query', 'summary', '--period', 'May'], /not a period/],
  [['query', 'summary', '--limit', '1.5'], /--limit/],
  [['query', 'motif', '(a)-[->(b)'], /\^/],
  [['schedule', 'pause', 'both'], /ingest, analyze/],
])('%j is wrong usage', (args, message) => {
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

it('refuses a bad setting without repeating it', () => {
  const { status, stderr } = run(['status'], { NEO4J_URI: 'bolt://neo4j:hunter2@localhost' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^(?!.*hunter2)NEO4J_URI must be/)]);
});

it('shows in a dry run what would be read, as plain text, and writes nothing', () => {
  const name = 'in\u001b[2J.csv';
  writeFileSync(join(folder, name), 'FL_DATE;ORIGIN;DEST;ARR_DELAY\n2024-01-05;ATL;ORD;\n2024-01-05;;ORD;3\n');
  const { status, stdout, stderr } = run(['ingest', name, '--dry-run']);
  expect(stdout).toMatch(/Read 2 rows: 1 accepted, 1 rejected.*2024-01 +1 +1.*arrivalDelay +1 +0.* 3 +.*origin/s);
  expect([status, stderr]).toEqual([1, expect.stringContaining('--max-rejects')]);
  expect(stdout + stderr).not.toContain('\u001b');
  expect(run(['ingest', name, '--dry-run', '--max-rejects', '50', '--format', 'json'])).toMatchObject({
    status: 0,
    stdout: '[\n{"month":"2024-01","flights":1,"rejected":1,"note":null}\n]\n',
  });
  expect(readdirSync(folder)).toEqual([name]);
});

it('loads neither zod nor a database or a service for help', () => {
  const loaded = new Set([COMMAND]);
  for (const file of loaded) {
    for (const [, chunk] of readFileSync(file, 'utf8').matchAll(/(?:from|import)"(\.\/[^"]+)"/g)) {
      loaded.add(join(COMMAND, '..', chunk));
    }
  }
  const chunks = readdirSync(builtFile('command')).map((name) => builtFile(`command/${name}`));
  expect(loaded.size).toBeGreaterThan(1);
  for (const mark of [
    /\$ZodString/,
    /@duckdb\/node-api\/lib/,
    /@temporalio\/client\/lib/,
    /@aws-sdk\//,
    /neo4j-driver\/lib/,
  ]) {
    const marked = chunks.filter((file) => mark.test(readFileSync(file, 'utf8')));
    expect([mark, marked.length > 0, marked.filter((file) => loaded.has(file))]).toEqual([mark, true, []]);
  }
});
