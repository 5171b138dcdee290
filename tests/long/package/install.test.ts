import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { builtFile } from '../../../infra/package.ts';
import { compressed, tar } from '../../formats/writers.ts';
import { flightFile } from '../../support/flight-files.ts';
import { graphTotals, launch, newDataset, newFolder, ownEnv, uniqueName } from '../../support/live.ts';

const ROOT = builtFile('..');
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

async function run(cwd, command, args, env = {}) {
  const { status, stdout, stderr } = await launch(command, args, { cwd, env }).ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Ingests a file with the installed command and the installed worker. */
async function expectToWork(project) {
  const env = { ...ownEnv, TEMPORAL_TASK_QUEUE: uniqueName('queue'), FLIGHTGRAPH_HOME: newFolder() };
  const [command, client, file] = [join(project, 'node_modules/.bin/flightgraph'), newDataset(env), flightFile()];
  const packed = join(newFolder(), 'flights.tar.bz2');
  writeFileSync(packed, await compressed.bzip2(await tar([[{ name: 'flights.csv' }, readFileSync(file.path)]])));
  const worker = launch(command, ['worker'], { cwd: project, env });
  try {
    await run(project, command, ['ingest', packed, '--dataset', client.dataset], env);
  } finally {
    worker.kill('SIGKILL');
  }
  expect(await graphTotals(client)).toEqual(file.totals);
  // Further work goes to the worker of the tests.
  return { env: { ...ownEnv, FLIGHTGRAPH_HOME: env.FLIGHTGRAPH_HOME }, dataset: client.dataset };
}

function newProject() {
  const project = newFolder();
  writeFileSync(join(project, 'package.json'), '{"private": true, "type": "module"}');
  return project;
}

it('works when installed from `npm pack`, with a typed client and nothing else exported', async () => {
  const project = newProject();
  await run(ROOT, 'npm', ['pack', '--pack-destination', project]);
  await run(project, 'npm', [...INSTALL, `./${readdirSync(project).find((name) => name.endsWith('.tgz'))}`]);
  const { env, dataset } = await expectToWork(project);

  const script = `
    import * as flightgraph from 'flightgraph';
    const client = new flightgraph.Flightgraph({ dataset: '${dataset}' });
    const { job } = await client.backfill('2024-01', '2024-01', { wait: false });
    const { ok, months }: flightgraph.Result = await client.jobs.get(job ?? '').result();
    const flights: number | null | undefined = (await client.status())[0]?.flights;
    await client.close();
    console.log(JSON.stringify([Object.keys(flightgraph), ok, months.length, flights]));
    // @ts-expect-error
    export const wrong = () => client.backfill('2024', '2024', { only: 'some' });`;
  writeFileSync(join(project, 'script.ts'), script);
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--strict', '--skipLibCheck', '--module', 'nodenext'];
  await run(project, process.execPath, [...tsc, 'script.ts']);
  expect(JSON.parse(await run(project, process.execPath, ['script.js'], env))).toEqual([
    ['Flightgraph', 'FlightgraphError'],
    true,
    1,
    280,
  ]);
  await runExamples(project, tsc, env);
});

async function runExamples(project, tsc, env) {
  const examples = ['backfill', 'nightly-check', 'read-results'];
  for (const name of examples)
    copyFileSync(join(project, `node_modules/flightgraph/examples/${name}.ts`), join(project, `${name}.ts`));
  const types = ['--target', 'es2022', '--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  await run(project, process.execPath, [...tsc, ...types, ...examples.map((name) => `${name}.ts`)]);
  const client = newDataset(env);
  const example = (name, ...args) =>
    launch(process.execPath, [`${name}.js`, client.dataset, ...args], { cwd: project, env }).ended;
  const months = Array.from({ length: 12 }, (_, at) => `2023-${String(at + 1).padStart(2, '0')}`);
  await client.upload(months.map((month) => flightFile({ month }).path));

  const started = async (...range) => (await example('backfill', 'start', ...range)).stdout.trim();
  expect(await example('backfill', 'follow', await started('2023-01', '2023-02'))).toMatchObject({
    status: 0,
    stdout: 'done, with these months loaded: 2023-01 2023-02\n',
  });
  const { stdout } = await example('backfill', 'cancel', await started('2023-03', '2023-12'));
  const loaded = (await client.status()).filter(({ state }) => state === 'loaded').map(({ month }) => month);
  expect(stdout).toBe(`cancelled, with these months loaded: ${loaded.slice(2).join(' ') || 'none'}\n`);

  const [top] = await client.query('pagerank', { period: '2023-01' });
  expect((await example('read-results', '2023')).stdout).toContain(
    `2023-01 ${top.code} ${top.pagerank.toFixed(2)}\n2023-02`,
  );
  expect(await example('nightly-check')).toMatchObject({ status: 0, stdout: `${client.dataset}: all is well\n` });
  await client.upload(flightFile({ month: '2023-01', count: 56 }).path);
  expect(await example('nightly-check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('2023-01 is held'),
  });
}

it('works when installed from a git URL', async () => {
  const [repository, project] = [newFolder(), newProject()];
  const listed = await run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of listed.split('\0').filter(Boolean)) {
    mkdirSync(dirname(join(repository, file)), { recursive: true });
    copyFileSync(join(ROOT, file), join(repository, file));
  }
  const commit = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--quiet', '--message', 'Test'];
  for (const args of [['init', '--quiet'], ['add', '.'], commit]) await run(repository, 'git', args);
  await run(project, 'npm', [...INSTALL, `git+${pathToFileURL(repository).href}`]);
  await expectToWork(project);
});
