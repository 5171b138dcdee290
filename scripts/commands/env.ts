import type { Command } from 'commander';
import { shellWord } from '../../util/words.ts';
import { define } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { write } from '../output/terminal.ts';

export function env(program: Command): void {
  define(program, 'env', 'Print NAME=value lines that reach the services, passwords included', 'env > .env').action(
    () =>
      inSession({}, async (session) => {
        const { variablesOf } = await import('../../infra/settings.ts');
        const variables = variablesOf(await session.connections());
        await write(variables.map(([name, value]) => `${name}=${shellWord(value)}\n`).join(''));
      }),
  );
}
