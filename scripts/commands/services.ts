import { once } from 'node:events';
import type { Command } from 'commander';
import type { Connections } from '../../model/connections.ts';
import { shellWord } from '../../util/words.ts';
import { aNumber, define, withYes } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { paint, tell, write } from '../output/terminal.ts';

export function up(program: Command): void {
  withYes(define(program, 'up', 'Install and start the local services, their worker and the explorer', 'up')).action(
    (flags: { yes?: boolean }) =>
      inSession(flags, async (session) => {
        await write(labelled(serviceLines(await session.connections())));
        const { startExplorer } = await import('../../client/start-explorer.ts');
        await write(`\n${paint('bold', 'Open the explorer')}\n  ${await startExplorer(session)}\n`);
      }),
  );
}

export function down(program: Command): void {
  define(program, 'down', 'Stop the local services and their worker; the data stays', 'down').action(() =>
    inSession({}, async ({ settings, listener }) => {
      const { stopEverything } = await import('../../infra/local/services.ts');
      const stopped = await stopEverything(settings, listener.say);
      await write(stopped.length > 0 ? `Stopped. The data stays in ${settings.home}\n` : 'Nothing was running.\n');
    }),
  );
}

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

export function worker(program: Command): void {
  define(program, 'worker', 'Run a worker in the foreground, until SIGINT or SIGTERM', 'worker').action(async () => {
    const [{ readSettings }, { ensureEverything, ensureServices }, { runWorker }] = await Promise.all([
      import('../../infra/settings.ts'),
      import('../../infra/local/services.ts'),
      import('../../workers/worker.ts'),
    ]);
    const settings = readSettings();
    // With a local Temporal, everything would include a second worker.
    const connections = settings.configured.temporal
      ? await ensureEverything(settings, tell)
      : await ensureServices(settings, ['temporal', 'neo4j', 's3'], tell);
    await runWorker(settings, connections);
  });
}

export function serve(program: Command): void {
  define(
    program,
    'serve',
    'Serve the explorer and its API, until SIGINT or SIGTERM',
    'serve --port 0',
    'serve --host 0.0.0.0 --read-only --url https://flights.example.org',
  )
    .option('--port <n>', 'the port, or 0 for any free one (default: 8747, or a free one if that is taken)', aNumber)
    .option('--host <address>', 'the address to listen on; any but loopback needs --read-only (default: 127.0.0.1)')
    .option('--read-only', 'refuse every change: no loading, retrying or scheduling')
    .option('--allow-sql', 'let visitors of a read-only server run SQL')
    .option('--url <address>', 'the address by which others reach it, as through a proxy')
    .option('--time-limit <duration>', 'the longest that one answer may take (default: 1m)')
    .option('--max-rows <n>', 'the most rows that the API gives in one answer (default: 100000)', aNumber)
    .action(async (flags: object) => {
      const { serveOptionsOf, addressOf } = await import('../../explorer/options.ts');
      const options = serveOptionsOf(flags);
      let stopped: Promise<void> | undefined;
      await inSession({}, async ({ settings, connections }) => {
        const [{ serve }, services] = await Promise.all([import('../../explorer/server/serve.ts'), connections()]);
        const token = settings.explorerToken ?? (await import('../../infra/local/explorer.ts')).newToken();
        const explorer = await serve(settings, services, { ...options, token });
        stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]).then(explorer.close);
        tell(`The explorer is running${options.readOnly ? ', read-only' : ''}. Ctrl-C stops it.`);
        await write(`${addressOf({ ...options, port: explorer.port, token })}\n`);
      });
      await stopped;
      // A request that still follows a workflow would keep the process alive. The workflow goes on without it.
      process.exit();
    });
}

/** Where to look at the services, as labelled lines. */
export function serviceLines({ temporal, neo4j, s3 }: Connections): [label: string, value: string][] {
  return [
    ['Temporal UI', temporal.ui ?? `(server at ${temporal.address})`],
    [
      'Neo4j Browser',
      neo4j.browser ? `${neo4j.browser}  (\`flightgraph env\` prints the login)` : `(server at ${neo4j.uri})`,
    ],
    ['S3', `s3://${s3.bucket}${s3.endpoint ? ` at ${s3.endpoint}` : ''}`],
  ];
}

export function labelled(lines: [label: string, value: string][]): string {
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, value]) => `  ${label.padEnd(width)}  ${value}\n`).join('');
}
