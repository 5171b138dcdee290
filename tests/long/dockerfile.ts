// Follows infra/Dockerfile with no Docker engine. Each stage is a folder that stands for its root, and this machine's
// Node stands for the base image. An instruction that is not known here fails the test.
import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { builtFile } from '../../infra/package.ts';

const CONTEXT = builtFile('..');
const NOBODY = 65_534;
const USER = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

const linesOf = (file) =>
  readFileSync(join(CONTEXT, file), 'utf8')
    .replaceAll('\\\n', '')
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('#'));

function giveToUser(folder) {
  if (USER.uid) execFileSync('chown', ['-R', `${USER.uid}:${USER.gid}`, folder]);
}

/** Only what npm needs to reach the developer's registry. */
function environmentOf(home) {
  const network = Object.entries(process.env).filter(([name]) => /_proxy$|^NODE_EXTRA_CA_CERTS$/i.test(name));
  const registry = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim();
  const PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
  return { ...Object.fromEntries(network), npm_config_registry: registry, PATH, HOME: home };
}

function newStage(root) {
  const home = join(root, 'home/node');
  mkdirSync(home, { recursive: true });
  if (USER.uid) chownSync(home, USER.uid, USER.gid);
  return { root, cwd: root, env: environmentOf(home) };
}

function copy(stage, words, stages) {
  const from = stages.get(/^--from=(.*)/.exec(words[0])?.[1]);
  const ignored = linesOf('.dockerignore');
  if (ignored.some((line) => /[*?![]/.test(line))) throw new Error('Only plain paths in .dockerignore are understood.');
  const target = words.at(-1);
  for (const source of words.slice(from ? 1 : 0, -1)) {
    const name = target.endsWith('/') ? basename(source) : '';
    cpSync(join(from?.root ?? CONTEXT, source), resolve(stage.cwd, target, name), {
      recursive: true,
      verbatimSymlinks: true,
      filter: (path) => from !== undefined || !ignored.includes(relative(CONTEXT, path)),
    });
  }
}

function run({ root, cwd, env }, command, isLastStage) {
  // The base image's packages are this machine's.
  if (command.startsWith('apt-get ')) return;
  // What the last stage makes belongs to root, as in the image, so the user can write only where the Dockerfile says.
  if (!isLastStage) giveToUser(root);
  const { status, stderr } = spawnSync('sh', ['-c', command], { cwd, env, ...(!isLastStage && USER) });
  if (status !== 0) throw new Error(`RUN ${command} ended with ${status}: ${stderr}`);
}

/** Gives the last stage's commands, and the options with which to spawn them. Nothing else of the build is kept. */
export function buildImage(folder, healthAddress) {
  const lines = linesOf('infra/Dockerfile');
  const stages = new Map();
  let stage;
  for (const [index, line] of lines.entries()) {
    const [instruction, ...words] = line.split(/\s+/);
    const text = words
      .join(' ')
      .replace(/(?<=^|[\s="])\/(?=\w)/g, () => `${stage.root}/`)
      .replaceAll('127.0.0.1:9465', healthAddress);
    const isLastStage = !lines.slice(index + 1).some((later) => later.startsWith('FROM '));
    const list = () => JSON.parse(text.slice(text.indexOf('[')));
    const steps = {
      FROM: () => stages.set(words[2], (stage = newStage(join(folder, `stage-${stages.size}`)))),
      WORKDIR: () => mkdirSync((stage.cwd = text), { recursive: true }),
      COPY: () => copy(stage, words, stages),
      RUN: () => run(stage, text, isLastStage),
      USER: () => (stage.user = text === 'root' ? {} : USER),
      ENV: () => Object.assign(stage.env, Object.fromEntries(text.split(' ').map((pair) => pair.split('=')))),
      HEALTHCHECK: () => (stage.healthCheck = list()),
      ENTRYPOINT: () => (stage.entryPoint = list()),
      CMD: () => (stage.defaultArgs = list()),
    };
    steps[instruction]();
  }
  for (const other of stages.values()) if (other !== stage) rmSync(other.root, { recursive: true });
  return stage;
}
