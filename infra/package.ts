import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const ROOT = dirname(require.resolve('#root/package.json'));

export const VERSION = (require('#root/package.json') as { version: string }).version;

/** A file of the compiled package, also when the caller runs from source. */
export function builtFile(path: string): string {
  return join(ROOT, 'dist', path);
}

export const COMMAND = builtFile('command/main.js');
