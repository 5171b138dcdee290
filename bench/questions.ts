// The questions that GraphFrames and NetworkX are asked too, by their names in spark.py and networkx_answers.py.
import type { ParameterValues } from '../model/query/analysis.ts';
import type { Row } from '../model/query/table.ts';

/** A figure for each airport, route or path, by question. */
export type Answers = Record<string, Record<string, number>>;

interface Question {
  analysis: string;
  given?: ParameterValues;
  figures: (row: Row) => [key: string, value: number][];
  /** The largest difference that still counts as the same number. */
  within?: number;
}

const byCode =
  (column: string): Question['figures'] =>
  (row) => [[String(row.code), Number(row[column])]];
const listed =
  (...columns: string[]): Question['figures'] =>
  (row) => [[columns.map((name) => row[name]).join('>'), 1]];
const eachColumn: Question['figures'] = (row) => Object.entries(row).map(([name, value]) => [name, Number(value)]);

const TIMED: Record<string, Question> = {
  degree: { analysis: 'degree', figures: byCode('total') },
  pagerank: { analysis: 'pagerank', figures: byCode('pagerank') },
  'pagerank to a tolerance': {
    analysis: 'pagerank',
    given: { by: 'routes', tolerance: 0.001 },
    figures: byCode('pagerank'),
  },
  triangles: { analysis: 'triangles', figures: byCode('triangles') },
  components: { analysis: 'components', figures: byCode('size') },
  'strong components': { analysis: 'components', given: { strong: true }, figures: byCode('size') },
  hops: { analysis: 'hops', given: { to: 'ATL' }, figures: byCode('hops') },
  'one-way routes': { analysis: 'motif', given: { pattern: '(a)-[]->(b); !(b)-[]->(a)' }, figures: listed('a', 'b') },
};

const QUESTIONS: Record<string, Question> = {
  ...TIMED,
  'pagerank by routes': { analysis: 'pagerank', given: { by: 'routes' }, figures: byCode('pagerank') },
  'pagerank from SFO': { analysis: 'pagerank', given: { by: 'routes', from: 'SFO' }, figures: byCode('pagerank') },
  'paths from SFO to BTV': { analysis: 'paths', given: { from: 'SFO', to: 'BTV' }, figures: listed('path') },
  'rounds of three routes': {
    analysis: 'motif',
    given: { pattern: '(a)-[]->(b); (b)-[]->(c); (c)-[]->(a)', count: true },
    figures: eachColumn,
  },
  betweenness: { analysis: 'betweenness', figures: byCode('betweenness') },
  cores: { analysis: 'cores', figures: byCode('core') },
  structure: { analysis: 'structure', figures: eachColumn },
  closeness: { analysis: 'closeness', figures: byCode('closeness') },
  harmonic: { analysis: 'closeness', figures: byCode('harmonic') },
  eigenvector: { analysis: 'eigenvector', figures: byCode('eigenvector'), within: 1e-6 },
  'similar to SFO': { analysis: 'similar', given: { to: 'SFO' }, figures: byCode('similarity') },
};

/** The eight analyses that the benchmark times. */
export const EIGHT = Object.keys(TIMED);

function questionOf(name: string): Question {
  const question = QUESTIONS[name];
  if (!question) throw new Error(`There is no question "${name}".`);
  return question;
}

export async function answersTo(
  names: readonly string[],
  ask: (analysis: string, given: ParameterValues) => Promise<Row[]>,
): Promise<Answers> {
  const answers: Answers = {};
  for (const name of names) {
    const { analysis, given = {}, figures } = questionOf(name);
    answers[name] = Object.fromEntries((await ask(analysis, given)).flatMap(figures));
  }
  return answers;
}

/** Each figure of their questions that differs, or that only one side has. */
export function disagreements(theirs: Answers, ours: Answers): string[] {
  return Object.entries(theirs).flatMap(([name, figures]) =>
    Object.keys({ ...figures, ...ours[name] }).flatMap((key) => {
      const [expected, found] = [figures[key] ?? NaN, ours[name]?.[key] ?? NaN];
      const isSame = Math.abs(expected - found) <= (questionOf(name).within ?? 1e-9);
      return isSame ? [] : [`${name} of ${key}: they have ${expected}, and we have ${found}.`];
    }),
  );
}
