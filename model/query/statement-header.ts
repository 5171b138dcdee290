// The comments at the top of a question or a check: a description, and lines such as `-- @param top = 10  how many rows`.
import { suggest } from '../../util/suggest.ts';
import { UsageError } from '../errors.ts';
import type { Parameter, ParameterValue } from './analysis.ts';

/** What a check can say of itself. */
const MARKS = ['warn', 'whole-months'] as const;
type Mark = (typeof MARKS)[number];

export interface StatementHeader {
  description: string;
  /** Their names are in camelCase, whichever way the statement spells them. */
  parameters: Parameter[];
  marks: Mark[];
}

const LEADING_COMMENTS = /\s*(?:--+(.*)|\/\*([^]*?)\*\/)/gy;
const PARAMETER =
  /^\$?([a-z]\w*)(?:\s+(columns|[\w-]+(?:\|[\w-]+)+))?\s*=\s*('(?:[^']|'')*'|[^\s']+)\s*(?:(?:--|:)\s*)?(.*)$/i;

export function headerOf(text: string): StatementHeader {
  const lines = [...text.matchAll(LEADING_COMMENTS)].flatMap(([, line, block]) =>
    (line ?? block ?? '').split(/\r?\n/).map((each) => each.replace(/^\s*\*?/, '').trim()),
  );
  const header: StatementHeader = {
    description: lines.find((line) => line !== '' && !line.startsWith('@')) ?? '',
    parameters: [],
    marks: [],
  };
  for (const line of lines.filter((each) => each.startsWith('@'))) {
    const [, word = '', rest = ''] = /^@(\S*)\s*(.*)/.exec(line) ?? [];
    const mark = MARKS.find((each) => each === word);
    if (mark) header.marks.push(mark);
    else if (word === 'param') header.parameters.push(parameterOf(rest));
  }
  return header;
}

/** Refuses a misspelt mark, which would silently be a comment. Stored statements are not held to this, since a release may add words. */
export function checkMarks(text: string): void {
  const known = ['param', ...MARKS].map((word) => `@${word}`);
  const inHeader = [...text.matchAll(LEADING_COMMENTS)].map(([comment]) => comment).join('');
  for (const { 1: word = '', index } of text.matchAll(/--+[ \t]*(@\S*)/g)) {
    if (!known.includes(word))
      throw new UsageError(`${word} means nothing here. ${suggest(word, known, `Use ${known.join(', ')}.`)}`);
    if (index >= inHeader.length) throw new UsageError(`${word} must stand above the statement.`);
  }
}

export const parameterName = (written: string): string =>
  written.replace(/_+([a-z\d])/gi, (_, letter: string) => letter.toUpperCase());

function parameterOf(declaration: string): Parameter {
  const [, written, sort, value, description = ''] = PARAMETER.exec(declaration) ?? [];
  if (written === undefined || value === undefined) {
    throw new UsageError(
      `"@param ${declaration}" cannot be read. Write a name, a default and a description, as in: -- @param top = 10  how many rows`,
    );
  }
  const preset = valueOf(value);
  const parameter = { name: parameterName(written), description, default: preset };
  if (sort === undefined)
    return {
      ...parameter,
      type: typeof preset === 'number' ? 'number' : typeof preset === 'boolean' ? 'switch' : 'text',
    };
  const own = { ...parameter, type: 'text', default: String(preset) } as const;
  return sort === 'columns'
    ? { ...own, takesColumns: 'several', placeholder: 'COLUMNS' }
    : { ...own, choices: sort.split('|') };
}

function valueOf(written: string): ParameterValue {
  if (written.startsWith("'")) return written.slice(1, -1).replaceAll("''", "'");
  if (/^(true|false)$/i.test(written)) return written.toLowerCase() === 'true';
  return /^-?\d+(\.\d+)?$/.test(written) ? Number(written) : written;
}

/** The header that says the same. */
export function headerText(description: string, parameters: readonly Parameter[]): string {
  const lines = parameters.map(({ name, takesColumns, choices, default: preset, description: about }) => {
    const sort = takesColumns ? ' columns' : choices ? ` ${choices.join('|')}` : '';
    return `@param ${name}${sort} = ${String(preset)}  ${about}`;
  });
  return [description, ...lines].map((line) => `-- ${line}\n`).join('');
}
