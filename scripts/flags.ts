import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_DATASET } from '../model/dataset.ts';
import { KIND_NAMES } from '../model/kinds.ts';
import { DATE_ORDERS } from '../model/workflow/choices.ts';
import { type Format, FORMATS } from './output/print.ts';

export interface CommonFlags {
  dataset: string;
  format: Format;
}

/** A subcommand whose help ends with examples, each written as what follows `flightgraph`. */
export function define(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `  flightgraph ${example}`).join('\n');
  return parent
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExample${examples.length > 1 ? 's' : ''}:\n${lines}`);
}

export function aNumber(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError('It must be a number, and not negative.');
  return Number(text);
}

export function withDataset(command: Command): Command {
  return command.option('--dataset <name>', 'an independent set of months', DEFAULT_DATASET);
}

export function withFormat(command: Command): Command {
  return command.addOption(
    new Option('--format <format>', 'how to print the result').choices(FORMATS).default('table'),
  );
}

export function withCommon(command: Command): Command {
  return withFormat(withDataset(command));
}

export function withPeriod(command: Command): Command {
  return command.option('--period <period>', '2024-01, 2024 or 2023-07..2024-06 (default: everything loaded)');
}

export function withRetryFor(command: Command): Command {
  return command.option('--retry-for <duration>', 'how long a stage may fail without progress (default: 10m)');
}

export function withRun(command: Command): Command {
  return withRetryFor(withCommon(command)).option('--no-wait', 'start the work and return');
}

export function withYes(command: Command): Command {
  return command.option('--yes', 'install pip and Maven without asking, if they are missing');
}

export function withRoutesOnly(command: Command): Command {
  return command.option('--routes-only', 'load routes and no single flights; every analysis still works');
}

export function withMonth(command: Command): Command {
  return command.option('--month <month>', 'the month of a file without dates; on a dated file, the one month to keep');
}

function withMatch(command: Command): Command {
  return command.option('--match <glob>', "take only these objects of an s3:// folder, such as '*.parquet'");
}

export function withSource(command: Command): Command {
  const description = 'first fetch what is new from s3://BUCKET/PREFIX/, kafka://HOST:PORT/TOPIC or bts';
  return withMatch(command.option('--source <address>', description));
}

export function withDelivery(command: Command): Command {
  withMatch(command);
  return withReading(withMonth(command).option('--force', 'accept a month that would be held'));
}

/** For a command that can answer from files in place of a dataset. */
export function withFiles(command: Command): Command {
  const file = new Option('--file <files...>', 'answer from these files, with no service');
  return withReader(withMonth(command.optionsGroup('From files:').addOption(file.conflicts(['dataset', 'retryFor']))))
    .option('--force', 'count all rows of files that largely repeat each other')
    .option('--reference <lists...>', 'lists of airports, carriers or stations, for names and coordinates')
    .option('--reference-column <field=header>', "a field's column in those lists (repeatable)", repeated)
    .optionsGroup('Options:');
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function withReading(command: Command): Command {
  return withReader(command.option('--append', 'add the rows to their months, instead of replacing those months'));
}

function withReader(command: Command): Command {
  return command
    .option(
      '--column <field=header>',
      "a field's column, by name or position, or none; a length may end in :unit (repeatable)",
      repeated,
    )
    .option('--set <field=value>', 'a value that the file does not hold, such as origin=ORD (repeatable)', repeated)
    .addOption(new Option('--kind <kind>', 'what the rows are, where the columns leave doubt').choices(KIND_NAMES))
    .option('--date-format <format>', 'how the dates are written, such as DD/MM/YYYY or %m%d%H%M')
    .addOption(new Option('--date-order <order>', 'settles dates such as 01/02/2024').choices(DATE_ORDERS))
    .option('--max-rejects <percent>', 'refuse a file above this share of rejected rows (default: 1)', aNumber)
    .option('--max-unpacked-mb <n>', 'the limit on unpacked size (default: 16384)', aNumber)
    .option('--max-line-kb <n>', 'the limit on the length of a line (default: 1024)', aNumber)
    .option('--max-columns <n>', 'the limit on columns (default: 1000)', aNumber)
    .option('--max-zip-members <n>', 'the limit on the members of a zip or tar (default: 1000)', aNumber);
}
