import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_DATASET } from '../model/dataset.ts';
import { type FlagName, READING_FLAGS, typedName } from '../model/records/reading-flags.ts';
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
  return withReadingFlags(command, (name) => name === 'month');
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
  return withReadingFlags(command.optionsGroup('From files:').addOption(file.conflicts(['dataset', 'retryFor'])))
    .option('--force', 'count all rows of files that look like copies of each other')
    .option('--reference <lists...>', 'lists of airports, carriers or stations, for names and coordinates')
    .option('--reference-column <field=header>', "a field's column in those lists (repeatable)", repeated)
    .optionsGroup('Options:');
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** Leaves out `--month`, which a schedule does not take. */
export function withReading(command: Command): Command {
  command.option('--append', 'add the rows to their months, instead of replacing those months');
  return withReadingFlags(command, (name) => name !== 'month');
}

export function withReadingFlags(command: Command, isWanted: (name: FlagName) => boolean = () => true): Command {
  // The limits are seldom needed, so the help lists them last.
  for (const flag of READING_FLAGS.toSorted((a, b) => Number(!!a.limit) - Number(!!b.limit))) {
    const { name, takes, placeholder, help } = flag;
    if (!isWanted(name)) continue;
    const option = new Option(`${typedName(flag)} <${placeholder}>`, help);
    if (typeof takes !== 'string') option.choices(takes);
    if (takes === 'fields' || takes === 'headers') option.argParser(repeated);
    if (takes === 'percent' || takes === 'count') option.argParser(aNumber);
    command.addOption(option);
  }
  return command;
}
