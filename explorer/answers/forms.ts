import { analysesOf } from '../../analysis/catalog.ts';
import { flagOf } from '../../analysis/running/parameters.ts';
import { KIND_NAMES, type KindName, KINDS } from '../../model/kinds.ts';
import type { Additions, Parameter } from '../../model/query/analysis.ts';
import type { AnalysisForm } from '../protocol.ts';

/** The catalog in the words of one kind. The command's help speaks of airports, and offers the name of every kind. */
export function formsOf(kind: KindName, additions?: Additions): AnalysisForm[] {
  const { node } = KINDS[kind];
  const worded = (text: string): string =>
    text.replace(/\ban airport/g, `${/^[aeiou]/.test(node) ? 'an' : 'a'} airport`).replaceAll('airport', node);
  const isKind = (value: unknown): boolean => KIND_NAMES.some((name) => name === value);
  const fitted = (parameter: Parameter): Parameter => {
    const own = { ...parameter, description: worded(parameter.description) };
    if (!parameter.choices?.includes(kind)) return own;
    const choices = parameter.choices.filter((choice) => choice === kind || !isKind(choice));
    return { ...own, choices, default: isKind(parameter.default) ? kind : parameter.default };
  };
  const analyses = analysesOf(kind, additions);
  const wrappable = analyses.filter(({ wraps }) => wraps === undefined).map(({ name }) => name);
  return analyses.map(({ name, description, example, parameters, wraps }) => ({
    name,
    description: worded(description),
    wraps,
    hasExample: parameters.some((each) => each.positional ?? example.includes(flagOf(each.name))),
    parameters: parameters.map((parameter) =>
      parameter.name === wraps ? { ...parameter, choices: wrappable } : fitted(parameter),
    ),
  }));
}
