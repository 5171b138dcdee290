import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { CATALOG } from '../../analysis/catalog.ts';
import { flagOf } from '../../analysis/running/parameters.ts';
import type { QueryOptions } from '../../client/query.ts';
import type { Analysis, Parameter } from '../../model/query/analysis.ts';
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
  for (const analysis of CATALOG) addAnalysis(parent.helpCommand(false), analysis);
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
  withFiles(withCommon(withPeriod(command)))
    .option('--carrier <code>', "only this carrier's flights")
    .option('--limit <n>', 'at most this many rows', aNumber)
    .action(() => {
      const { dataset, format, ...flags } = command.opts<CommonFlags & QueryOptions>();
      // --file takes every word that follows it, and so also a pattern that comes last.
      const { file } = command.opts<{ file?: string[] }>();
      const isTaken =
        positional.length > command.args.length && file && file.length > 1 && !existsSync(file.at(-1) ?? '');
      const words = isTaken ? [...command.args, file.pop()] : command.args;
      const given = Object.fromEntries(positional.map((parameter, index) => [parameter.name, words[index]]));
      return inSession({ dataset }, async (session) => {
        const { query } = await import('../../client/query.ts');
        const { table, close } = await query(session, name, { ...flags, ...given });
        await print(table, format, flags.limit).finally(close);
      });
    });
}

/** Which analysis is wrapped is known only once the flags are read, so those of every analysis are accepted. */
function withAllOthers(own: readonly Parameter[]): Parameter[] {
  const all = [...own, ...CATALOG.flatMap(({ parameters }) => parameters)];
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
