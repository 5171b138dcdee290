import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { ANALYSIS_GROUPS, BUILT_IN } from '../../analysis/catalog.ts';
import { flagOf } from '../../analysis/running/parameters.ts';
import type { QueryOptions } from '../../client/query.ts';
import { UsageError } from '../../model/errors.ts';
import type { Analysis, Parameter, ParameterValue, ParameterValues } from '../../model/query/analysis.ts';
import { aNumber, type CommonFlags, define, withCommon, withFiles, withPeriod } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { print } from '../output/print.ts';

export function query(program: Command): void {
  const parent = define(
    program,
    'query',
    'Run one analysis and print its rows',
    'query pagerank --period 2024',
    'query pagerank --file On_Time_2024_1.zip',
  );
  for (const [heading, analyses] of Object.entries(ANALYSIS_GROUPS)) {
    parent.helpCommand(false).commandsGroup(`${heading}:`);
    for (const analysis of analyses) addAnalysis(parent, analysis);
  }
  parent.addHelpText('after', '\nA dataset can have questions of its own: flightgraph question --help');

  // Any other name may be one of the dataset's own analyses, which are not known until it is open.
  const other = parent.command('other', { hidden: true, isDefault: true }).argument('[words...]');
  withSharedFlags(other.allowUnknownOption()).action(([name, ...words]: string[]) =>
    name === undefined ? parent.help({ error: true }) : run(other, name, parametersIn(words)),
  );
}

function addAnalysis(parent: Command, { name, description, example, parameters: own, wraps }: Analysis): void {
  const command = define(parent, name, description, `query ${example}`);
  const parameters = wraps === undefined ? own : withAllOthers(own);
  const positional = parameters.filter((parameter) => parameter.positional);
  // The analysis itself checks its parameters, so that the client gets the same messages.
  for (const parameter of parameters) {
    if (parameter.positional) command.argument(`[${parameter.placeholder ?? parameter.name}]`, parameter.description);
    else command.addOption(optionOf(parameter).hideHelp(!own.includes(parameter)));
  }
  // A question of the dataset's own, with flags that no built-in analysis has, may be wrapped, or may have had this name first.
  command.allowUnknownOption().allowExcessArguments();
  withSharedFlags(command).action(() => {
    const rest = [...command.args];
    const words = rest[0]?.startsWith('--') ? [] : rest.splice(0, positional.length);
    // --file takes every word that follows it, and so also a pattern that comes last.
    const { file = [] } = command.opts<{ file?: string[] }>();
    const isTaken = positional.length > words.length && file.length > 1 && !existsSync(file.at(-1) ?? '');
    if (isTaken) words.push(...file.splice(-1));
    const given = Object.fromEntries(positional.map((parameter, index) => [parameter.name, words[index]]));
    return run(command, name, { ...given, ...parametersIn(rest) });
  });
}

function withSharedFlags(command: Command): Command {
  withPeriod(command.optionsGroup('For every analysis:'))
    .option('--carrier <code>', "only this carrier's flights")
    .option('--limit <n>', 'at most this many rows', aNumber);
  return withFiles(withCommon(command));
}

function run(command: Command, name: string, given: ParameterValues): Promise<void> {
  const { dataset, format, ...flags } = command.opts<CommonFlags & QueryOptions>();
  return inSession({ dataset }, async (session) => {
    const { query } = await import('../../client/query.ts');
    const { table, close } = await query(session, name, { ...flags, ...given });
    await print(table, format, flags.limit).finally(close);
  });
}

/** Reads the flags that the command does not know: `--min-flights 5`, `--min-flights=5`, or a switch. */
function parametersIn(words: readonly string[]): ParameterValues {
  const given = new Map<string, ParameterValue>();
  const waiting = [...words];
  for (let word = waiting.shift(); word !== undefined; word = waiting.shift()) {
    const [, flag, value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag === undefined) throw new UsageError(`"${word}" belongs to no flag. Write a parameter as --name VALUE.`);
    const name = flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    given.set(name, value ?? (waiting[0]?.startsWith('--') ? undefined : waiting.shift()) ?? true);
  }
  return Object.fromEntries(given);
}

/** Which analysis is wrapped is known only once the flags are read, so those of every built-in one are accepted. */
function withAllOthers(own: readonly Parameter[]): Parameter[] {
  const all = [...own, ...BUILT_IN.flatMap(({ parameters }) => parameters)];
  return all.filter((parameter, index) => all.findIndex(({ name }) => name === parameter.name) === index);
}

function optionOf({ name, description, type, placeholder, choices, default: preset, required }: Parameter): Option {
  const flag = flagOf(name);
  if (type === 'switch') return new Option(flag, description);
  const remarks = [
    ...(choices ? [choices.join(', ')] : []),
    ...(required ? ['required'] : []),
    ...(preset === undefined
      ? []
      : [`default: ${typeof preset === 'number' ? Number(preset.toPrecision(4)) : preset}`]),
  ];
  const value = (placeholder ?? (type === 'text' ? name : 'n')).toLowerCase();
  return new Option(`${flag} <${value}>`, remarks.length > 0 ? `${description} (${remarks.join('; ')})` : description);
}
