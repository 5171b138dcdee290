import type { Command } from 'commander';
import { define } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { write } from '../output/terminal.ts';

export function down(program: Command): void {
  define(program, 'down', 'Stop the local services and their worker; the data stays', 'down').action(() =>
    inSession({}, async ({ settings, listener }) => {
      const { stopEverything } = await import('../../infra/local/services.ts');
      const stopped = await stopEverything(settings, listener.say);
      await write(stopped.length > 0 ? `Stopped. The data stays in ${settings.home}\n` : 'Nothing was running.\n');
    }),
  );
}
