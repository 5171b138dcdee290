// A built checkout of flightgraph: its command and its package.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export function openCheckout(root = fileURLToPath(new URL('../..', import.meta.url))) {
  const { version, bin, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(FLIGHTGRAPH|TEMPORAL|NEO4J|AWS)_/.test(name));
  /** Of flightgraph's settings, the command sees only those in `env`. */
  const start = (args, env = {}) =>
    spawn(process.execPath, [resolve(root, bin.flightgraph), ...args], {
      env: { ...Object.fromEntries(inherited), AWS_EC2_METADATA_DISABLED: 'true', ...env },
    });
  return {
    root: resolve(root),
    version,
    importPackage: () => import(pathToFileURL(resolve(root, exports['.'].default)).href),
    /** A module that the package does not offer, by the path of its source without the ending. */
    importBuilt: (path) => import(pathToFileURL(resolve(root, 'dist', `${path}.js`)).href),
    start,
    /** Runs the command to its end. */
    async run(args, env) {
      const child = start(args, env);
      const textOf = async (stream) => (await stream.setEncoding('utf8').toArray()).join('');
      const [[status], stdout, stderr] = await Promise.all([
        once(child, 'close'),
        textOf(child.stdout),
        textOf(child.stderr),
      ]);
      return { status, stdout, stderr };
    },
  };
}

/** What `flightgraph env` prints, as an object. */
export function parseVariables(text) {
  return Object.fromEntries([...text.matchAll(/^(\w+)='?(.*?)'?$/gm)].map(([, name, value]) => [name, value]));
}
