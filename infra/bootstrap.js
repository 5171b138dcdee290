// Makes a clone runnable: installs the dependencies and builds, each only when it is out of date.
// It runs before either has happened, so it is plain JavaScript with no dependency. Its output goes to standard error.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');
const LOCK = join(ROOT, '.bootstrap.lock');
const BUILT_FROM = join(ROOT, 'dist', '.sources');
const INSTALL_MEGABYTES = 900;

/** @typedef {{ packages?: Record<string, { version?: string, optional?: boolean, devOptional?: boolean }> }} Lockfile */

/** @type {(message: string) => never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @type {(path: string) => string} */
function textOf(path) {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Without `args`, a shell runs the command. @type {(purpose: string, command: string, args?: string[]) => void} */
function run(purpose, command, args) {
  const { status, error } = spawnSync(command, args ?? [], { cwd: ROOT, stdio: ['ignore', 2, 2], shell: !args });
  if (status !== 0) fail(`Could not ${purpose}${error ? ` (${error.message})` : ''}. Mend the cause and try again.`);
}

/** npm writes its own list of what it installed last, so an interrupted install has none. @type {() => boolean} */
function isInstalled() {
  /** @type {(path: string) => NonNullable<Lockfile['packages']>} */
  const packagesOf = (path) => /** @type {Lockfile} */ (JSON.parse(textOf(join(ROOT, path)) || '{}')).packages ?? {};
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([path, { version, optional }]) =>
      path === '' || optional || (installed[path]?.version === version && fs.existsSync(join(ROOT, path))),
  );
}

/** @type {() => void} */
function install() {
  const { bavail, bsize } = fs.statfsSync(ROOT);
  const free = Math.floor((bavail * bsize) / 2 ** 20);
  if (free < INSTALL_MEGABYTES) fail(`${ROOT} has ${free} MB free, and the install needs ${INSTALL_MEGABYTES} MB.`);
  console.error('Installing the dependencies');
  // The flags undo what an enclosing `npm install --global` or `npm pack --dry-run` passes down in the environment.
  const flags = '--ignore-scripts --include=dev --global=false --dry-run=false --prefix=.';
  // On Windows npm is a batch file, which only a shell can run.
  run('install the dependencies', `npm ci ${flags} --no-audit --no-fund --loglevel=error`);
}

/** @type {() => { include: string[], exclude: string[] }} */
function tsconfig() {
  return JSON.parse(textOf(join(ROOT, 'tsconfig.json')));
}

/** Every path in the source folders, with forward slashes. @type {() => string[]} */
function sourcePaths() {
  return tsconfig()
    .include.filter((folder) => fs.existsSync(join(ROOT, folder)))
    .flatMap((folder) => fs.readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`))
    .map((path) => path.replaceAll(sep, '/'))
    .sort();
}

/** @type {() => string} */
function hashOfSources() {
  const hash = createHash('sha256');
  for (const path of ['package.json', 'package-lock.json', 'tsconfig.json', ...sourcePaths()]) {
    hash.update(`${path}\0${textOf(join(ROOT, path))}\0`);
  }
  return hash.digest('hex');
}

/** @type {(sources: string) => Promise<void>} */
async function build(sources) {
  console.error('Building');
  fs.rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  // The client's declarations take as long as all the rest, and are written beside it.
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'client/declarations.json'];
  const declared = once(spawn(process.execPath, tsc, { cwd: ROOT, stdio: ['ignore', 2, 2] }), 'exit');
  const { exclude } = tsconfig();
  const files = sourcePaths().filter(
    (path) => path.endsWith('.ts') && !exclude.some((it) => path.startsWith(`${it}/`)),
  );
  const { compile } = await import('./compile.js');
  await compile(ROOT, files).catch((error) => fail(`Could not compile. ${error.message}`));
  run("bundle the report's assets", process.execPath, ['dist/report/build-assets.js']);
  run("bundle the explorer's page", process.execPath, ['dist/explorer/build-assets.js']);
  run('bundle the command', process.execPath, ['dist/scripts/bundle-command.js']);
  run('bundle the workflows', process.execPath, ['dist/infra/finish-build.js']);
  if ((await declared)[0] !== 0) fail('Could not write the types. Mend the cause and try again.');
  fs.writeFileSync(BUILT_FROM, sources);
}

/** @type {(pid: number) => boolean} */
function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Waits while another live process installs or builds here. @type {() => Promise<void>} */
async function takeLock() {
  for (let waits = 0; ; waits++) {
    try {
      fs.writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
      process.once('exit', () => fs.rmSync(LOCK, { force: true }));
      return;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') fail(`${ROOT} cannot be written to.`);
    }
    const holder = Number(textOf(LOCK));
    // An empty file is a lock that is being written, unless it stays empty.
    if (holder > 0 ? holder === process.pid || !isAlive(holder) : waits > 4) fs.rmSync(LOCK, { force: true });
    else if (waits === 4) console.error(`Waiting for process ${holder}, which is installing or building here`);
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`flightgraph needs Node.js 20.19 or later, and this is ${process.version}: install it from https://nodejs.org.`);
}
await takeLock();
if (!isInstalled()) install();
const sources = hashOfSources();
if (textOf(BUILT_FROM) !== sources) await build(sources);
