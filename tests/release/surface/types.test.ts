import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const FLAGS = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --lib es2023 --types node'.split(' ');

// The program imports `flightgraph`, which package.json resolves to the built declarations.
it('a program written against the last release still type-checks', () => {
  const program = pathOf('program.ts');
  const { status, stdout } = spawnSync(process.execPath, [TSC, ...FLAGS, program], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
