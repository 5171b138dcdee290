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
