import { flagOf } from '../../../analysis/running/parameters.ts';
import type { Month } from '../../../model/calendar/month.ts';
import type { Parameter } from '../../../model/query/analysis.ts';
import type { AnalysisForm } from '../../protocol.ts';
import type { Flags } from '../address.ts';

const LIMIT: Parameter = { name: 'limit', description: 'at most this many rows', type: 'integer', min: 0 };

/** An analysis that wraps another takes that one's parameters too. */
export function parametersOf({ parameters, wraps }: AnalysisForm, flags: Flags, all: AnalysisForm[]): Parameter[] {
  const inner = wraps === undefined ? undefined : all.find(({ name }) => name === flags[wraps]);
  return [...parameters, ...(inner?.wraps === undefined ? (inner?.parameters ?? []) : []), LIMIT];
}

/** Each parameter's value, or undefined where it is empty or the default. */
export function givenIn(flags: Flags, parameters: Parameter[]): Flags {
  return Object.fromEntries(
    parameters.map(({ name, default: preset }) => {
      const value = flags[name];
      return [name, !value?.trim() || value === String(preset) ? undefined : value];
    }),
  );
}

/** The example of the command's help, with places and a date that the period has. `codes` come busiest first. */
export function exampleOf(analysis: AnalysisForm, all: AnalysisForm[], codes: string[], month: Month): Flags {
  const standIns = new Map<string, string>();
  const placeFor = (code: string): string => {
    if (codes.includes(code)) return code;
    if (!standIns.has(code))
      standIns.set(code, codes.at(standIns.size % 2 === 0 ? standIns.size : -standIns.size) ?? code);
    return standIns.get(code) ?? code;
  };
  const words = [...analysis.example.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(([, double, single, bare]) =>
    (double ?? single ?? bare ?? '').replace(/\b[A-Z]{3}\b/g, placeFor).replace(/^\d{4}-\d\d\b/, month),
  );
  const valueOf = ({ name, type, positional }: Parameter): string | undefined => {
    const at = positional ? 0 : words.indexOf(flagOf(name));
    return at < 0 ? undefined : type === 'switch' ? 'true' : words[at + 1];
  };
  const flagsOf = (parameters: readonly Parameter[]): Flags =>
    Object.fromEntries(parameters.map((each) => [each.name, valueOf(each)]));
  return flagsOf(parametersOf(analysis, flagsOf(analysis.parameters), all));
}
