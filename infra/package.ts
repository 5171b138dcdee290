import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { once } from '../util/async.ts';

const require = createRequire(import.meta.url);
const ROOT = dirname(require.resolve('#root/package.json'));

export const VERSION = (require('#root/package.json') as { version: string }).version;

/** A file of the compiled package, also when the caller runs from source. */
export function builtFile(path: string): string {
  return join(ROOT, 'dist', path);
}

export const NEO4J_PINS = join(ROOT, 'data', 'pins', 'neo4j.sha256');

export const COMMAND = builtFile('command/main.js');

/** Changes with any code, which the build's id stands for, and with any shipped table. */
export const buildDigest = once(async (): Promise<string> => {
  const tables = (await readdir(join(ROOT, 'data')))
    .filter((name) => name.includes('.'))
    .sort()
    .map((name) => join(ROOT, 'data', name));
  const hash = createHash('sha256');
  for (const path of [builtFile('build-id'), ...tables]) hash.update(await readFile(path));
  return hash.digest('hex');
});
