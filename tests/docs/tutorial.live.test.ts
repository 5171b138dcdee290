// Follows the README and docs/tutorial.md as a reader would. No other file uses the datasets `demo` and `bts`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { COMMAND } from '../../infra/package.ts';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile } from '../support/flight-files.ts';
import { graphTotals, launch, localEnv, newDataset, newFolder, ownEnv } from '../support/live.ts';
import { pageOf, printedRows, stepsOf } from './page.ts';

const [start, ...steps] = stepsOf(pageOf('tutorial.md'));
const demo = newDataset(undefined, 'demo');
const folder = newFolder();
const bts = await btsServer({ '2024_1': [zipOf(flightFile({ month: '2024-01' }))] });

// The command is built already, so `npm start` is only its last part. `down` gets an empty home, because the other
// tests share these services.
const SHELL_SET_UP = `
  npm() { [ "$*" = start ] && npx flightgraph demo; }
  npx() (
    [ "$1" = flightgraph ] && shift || exit 127
    if [ "$1" = down ]; then export FLIGHTGRAPH_HOME="$PWD/empty-home"; fi
    exec "$NODE" "$COMMAND" "$@"
  )`;

/** Runs a step's commands in a shell, checks what the page shows of their output, and gives that output. */
async function follow({ script, rows, text }) {
  // With another address of BTS, the local worker that all tests share would restart.
  const env = {
    ...(script.includes('--download') ? { ...ownEnv, FLIGHTGRAPH_BTS_URL: bts.url } : localEnv),
    NODE: process.execPath,
    COMMAND,
  };
  const shell = launch('sh', ['-ec', `${SHELL_SET_UP}\n${script}`], { env, cwd: folder });
  const { status, stdout, stderr } = await shell.ended;
  expect(status, `${script}\n${stderr}`).toBe(0);
  if (rows) expect(printedRows(stdout), script).toMatchObject(rows);
  if (text) expect(stdout).toContain(text);
  return stdout;
}

beforeAll(async () => {
  writeFileSync(join(folder, 'On_Time_2024_2.zip'), zipOf(flightFile({ month: '2024-02' })));
  // A home that is kept between runs still has the months that the tutorial loaded last time.
  for (const { dataset } of await demo.datasets.list()) {
    if (['demo', 'bts'].includes(dataset)) await demo.datasets.drop(dataset);
  }
});

it('has output to check for each query of the demo', () => {
  expect(start.text).toBeDefined();
  const queries = steps.filter(({ script }) => /query .*--dataset demo/.test(script));
  expect(queries).not.toEqual([]);
  expect(queries.filter(({ rows }) => !rows)).toEqual([]);
});

async function startAndExpectJanuary() {
  const stdout = await follow(start);
  expect(stdout).toMatch(
    /busiest routes.*LAX.*PageRank.*ORD.*Temporal UI +http.*Neo4j Browser +http.*backfill 2001-02 2001-06/s,
  );
  expect(readFileSync(new URL(/file:\S+/.exec(stdout)[0]), 'utf8')).toContain('508,239');
  expect(await graphTotals(demo)).toMatchObject({ flights: 508_239, routeFlights: 508_239, unpublished: 0 });
  expect(await demo.schedule.list()).toHaveLength(2);
  await demo.schedule.remove();
}

it('does what the page says, from its first command to its last', async () => {
  await startAndExpectJanuary();
  const [, ...afterStart] = stepsOf(pageOf('../README.md'));
  for (const step of [...afterStart, ...steps]) await follow(step);
  expect(await demo.checks.run()).toMatchObject(Array(3).fill({ check: 'too-far', result: 'passed' }));

  const report = readFileSync(join(folder, 'march.html'), 'utf8');
  for (const text of ['March 2001', '511,502', 'Delay by state of arrival']) expect(report).toContain(text);
  expect(await newDataset(undefined, 'bts').status()).toMatchObject([
    { month: '2024-01', state: 'loaded' },
    { month: '2024-02', state: 'loaded' },
  ]);
});
