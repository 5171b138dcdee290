#!/usr/bin/env node
// The `flightgraph` command. A subcommand imports its work only when it runs, which keeps help and errors quick.
import { Command, CommanderError } from 'commander';
import { VERSION } from '../infra/package.ts';
import { codeOf, messageOf, UsageError } from '../model/errors.ts';
import { analyze, archive } from './commands/archive.ts';
import { backfill, download } from './commands/backfill.ts';
import { demo } from './commands/demo.ts';
import { ingest, upload } from './commands/ingest.ts';
import { job } from './commands/job.ts';
import { pieces, rejects, remove, retry } from './commands/months.ts';
import { query } from './commands/query.ts';
import { reference } from './commands/reference.ts';
import { cypher, exportCommand, report } from './commands/results.ts';
import { schedule } from './commands/schedule.ts';
import { down, env, serve, up, worker } from './commands/services.ts';
import { sql } from './commands/sql.ts';
import { status } from './commands/status.ts';
import { check, hook, property, question } from './commands/steps.ts';
import { dataset, prune, restore, upgrade, verify } from './commands/upkeep.ts';
import { tell } from './output/terminal.ts';

const GROUPS = {
  'Every day:': [ingest, query, sql, report, serve, status],
  'Loading many months:': [backfill, schedule, job, download, upload, reference],
  'Your own steps:': [question, check, hook],
  'Taking results elsewhere:': [exportCommand, analyze, archive, cypher, property],
  'When something is wrong:': [retry, remove, rejects, pieces, verify, restore],
  'Services and upkeep:': [demo, up, down, env, worker, upgrade, prune, dataset],
};

// A reader such as `head` that has seen enough is no error.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') tell(`The output cannot be written: ${messageOf(error)}.`, 'red');
  process.exit(codeOf(error) === 'EPIPE' ? process.exitCode : 1);
});
process.stderr.on('error', () => undefined);

const program = new Command('flightgraph')
  .description('Turns monthly US flight files into a Neo4j graph and an archive of network analyses.')
  .version(VERSION)
  .helpCommand(false)
  .enablePositionalOptions()
  .exitOverride()
  .addHelpText('after', '\nEach command has help and an example, as in: flightgraph ingest --help');
for (const [heading, commands] of Object.entries(GROUPS)) {
  program.commandsGroup(heading);
  for (const add of commands) add(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const isDebugging = process.env.FLIGHTGRAPH_LOG_LEVEL?.toLowerCase() === 'debug';
    tell((isDebugging && error instanceof Error ? error.stack : undefined) ?? messageOf(error), 'red');
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
