// The product's messages name the command's flags. The API has parameters in their place, and the page has controls.
import { READING_FLAGS } from '../model/records/reading-flags.ts';
import { capitalised } from '../report/page/format.ts';
import { suggest } from '../util/suggest.ts';
import { spacedOut } from '../util/words.ts';
import type { Fault } from './protocol.ts';

interface Vocabulary {
  /** What stands for a flag, by its name in camelCase. Undefined keeps the flag. */
  flag: (name: string) => string | undefined;
  analysis: (name: string) => string;
}

/** Only whoever has the command line can give these. */
const OF_THE_TERMINAL = [
  ...['timeLimit', 'maxMemoryMb', 'maxRows', 'allowSql', 'readOnly', 'url', 'host'],
  ...['file', 'out', 'partial', 'source', 'match', 'only'],
  ...READING_FLAGS.filter(({ form }) => !form).map(({ name }) => name),
];

/** The labels of the page's controls that are not simply their flag's name. */
export const CONTROLS = {
  append: 'Add to the months, instead of replacing them',
  force: 'Accept a month that would be held',
  download: 'Fetch missing months from BTS',
  routesOnly: 'Routes only',
};

const LABELS: Partial<Record<string, string>> = {
  ...Object.fromEntries(READING_FLAGS.map(({ name, form }) => [name, form?.label])),
  ...CONTROLS,
  column: 'Read as',
};

export const ON_THE_PAGE: Vocabulary = {
  flag: (name) => (OF_THE_TERMINAL.includes(name) ? undefined : `“${LABELS[name] ?? capitalised(spacedOut(name))}”`),
  analysis: (name) => `“${name}” under Ask`,
};

export const IN_THE_API: Vocabulary = {
  flag: (name) =>
    name === 'dataset' ? 'the path' : OF_THE_TERMINAL.includes(name) || name in LABELS ? undefined : name,
  analysis: (name) => `query/${name}`,
};

/** Text in quotes is the user's, and text in backticks is a command to run. Both stay as they are. */
export function reworded(message: string, { flag, analysis }: Vocabulary): string {
  return message
    .replace(/, as in: flightgraph query .*/, '.')
    .replace(
      /"flightgraph query ([\w-]+)"|`[^`]*`|"[^"]*"|(?<=^|[\s(])--([a-z][a-z-]*)/g,
      (whole, name?: string, typed?: string) => {
        if (name !== undefined) return analysis(name);
        return (typed && flag(typed.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()))) ?? whole;
      },
    );
}

/** A name that an analysis lacks is repeated as it was given, since as a flag it may look just like the right one. */
export function faultText({ error, facts }: Fault, vocabulary: Vocabulary): string {
  const { analysis, unknown, parameters } = facts ?? {};
  if (typeof unknown !== 'string' || typeof parameters !== 'object' || !parameters) return reworded(error, vocabulary);
  const otherwise = parameters.length > 0 ? `It takes ${parameters.join(', ')}.` : 'It takes none.';
  return `${String(analysis)} has no parameter "${unknown}". ${suggest(unknown, parameters, otherwise)}`;
}
