import { UsageError } from '../../model/errors.ts';
import type { Analysis, Parameter, ParameterValue, ParameterValues } from '../../model/query/analysis.ts';
import { suggest } from '../../util/suggest.ts';
import { shellWord } from '../../util/words.ts';

/** A parameter that takes one of some words. The first is the default. */
export function choice(name: string, description: string, choices: readonly string[]): Parameter {
  return { name, description, type: 'text', choices, default: choices[0] };
}

/** A parameter that takes any value of its type. Help shows the value as `placeholder`. */
function typed(type: Parameter['type']) {
  return (name: string, placeholder: string, description: string, more?: Partial<Parameter>): Parameter => ({
    name,
    description,
    type,
    placeholder,
    ...more,
  });
}

export const [text, integer, decimal] = [typed('text'), typed('integer'), typed('number')];

/** The given parameters with their declared types and defaults. A command line gives every value as text. */
export function checkParameters(analysis: Analysis, given: ParameterValues): ParameterValues {
  const names = analysis.parameters.map(({ name }) => name);
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || names.includes(name)) continue;
    const flags = analysis.parameters.map(labelOf);
    const otherwise = flags.length > 0 ? `It takes ${flags.join(', ')}.` : 'It takes none.';
    throw new UsageError(
      `${analysis.name} has no parameter ${flagOf(name)}. ${suggest(flagOf(name), flags, otherwise)}`,
      { analysis: analysis.name, unknown: name, parameters: names },
    );
  }
  const checked: Record<string, ParameterValue | undefined> = {};
  for (const parameter of analysis.parameters) {
    const value = given[parameter.name];
    if (value === undefined && parameter.required) {
      throw new UsageError(
        `${analysis.name} needs ${labelOf(parameter)}, as in: flightgraph query ${analysis.example}`,
      );
    }
    checked[parameter.name] = value === undefined ? parameter.default : checkValue(parameter, value);
  }
  return checked;
}

/** The value of a parameter with `choices`, as one of them. */
export function chosen<Choice extends string>(value: ParameterValue | undefined, choices: readonly Choice[]): Choice {
  const found = choices.find((candidate) => candidate === value);
  if (found === undefined) throw new Error(`${String(value)} was not checked against ${choices.join(', ')}.`);
  return found;
}

/** A question as a command line. */
export function commandOf(analysis: Analysis, given: ParameterValues): string {
  const words = analysis.parameters.flatMap((parameter) => {
    const value = given[parameter.name];
    if (value === undefined) return [];
    if (parameter.positional) return [shellWord(String(value))];
    if (parameter.type !== 'switch') return [flagOf(parameter.name), quoted(String(value))];
    return String(value) === 'true' ? [flagOf(parameter.name)] : [];
  });
  return ['flightgraph query', analysis.name, ...words].join(' ');
}

/** A condition has single quotes of its own, and reads best in double ones. */
function quoted(value: string): string {
  return value.includes("'") && !/["$`\\]|!(?!=)/.test(value) ? `"${value}"` : shellWord(value);
}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function labelOf(parameter: Parameter): string {
  return parameter.positional ? (parameter.placeholder ?? parameter.name.toUpperCase()) : flagOf(parameter.name);
}

function checkValue(parameter: Parameter, value: ParameterValue): ParameterValue {
  const refuse = (remedy: string): UsageError =>
    new UsageError(`${labelOf(parameter)} cannot be "${String(value)}". ${remedy}`);
  const { type, choices, min = -Infinity, max = Infinity } = parameter;
  if (type === 'switch') {
    if (!['true', 'false'].includes(String(value))) throw refuse('It is true or false.');
    return String(value) === 'true';
  }
  if (type === 'text') {
    const word = String(value);
    if (typeof value === 'boolean' || word.trim() === '') throw refuse('Give it a value, or leave it out.');
    if (choices && !parameter.takesColumns && !choices.includes(word))
      throw refuse(suggest(word, choices, `Use one of ${choices.join(', ')}.`));
    return word;
  }
  const number = readNumber(String(value));
  if (!Number.isFinite(number) || number < min || number > max || (type === 'integer' && !Number.isInteger(number))) {
    const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
    throw refuse(`Give a ${type === 'integer' ? 'whole number' : 'number'}${range}.`);
  }
  return number;
}

/** A decimal or a fraction such as 1/11. Number() alone would also take '' and '0x10'. */
function readNumber(written: string): number {
  const parts = written.split('/').map((part) => part.trim());
  if (parts.length > 2 || !parts.every((part) => /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(part))) return NaN;
  return Number(parts[0]) / Number(parts[1] ?? 1);
}
