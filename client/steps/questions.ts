import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import * as z from 'zod';
import { BUILT_IN } from '../../analysis/catalog.ts';
import { archiveEntries } from '../../analysis/running/archive.ts';
import { flagOf } from '../../analysis/running/parameters.ts';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { tableName } from '../../analysis/sql/tables.ts';
import { UsageError } from '../../model/errors.ts';
import { KIND_NAMES, KINDS } from '../../model/kinds.ts';
import { headerOf, headerText } from '../../model/query/statement-header.ts';
import { chunksOf } from '../../model/query/table.ts';
import type { Check, Question } from '../../model/records/steps.ts';
import { readSteps, updateSteps } from '../../stores/bucket/steps.ts';
import { builtInText } from '../../stores/sql/statement.ts';
import { datasetAdditions } from '../query.ts';
import { FILE_OPTION_NAMES } from '../quick-look/options.ts';
import type { Session } from '../session.ts';
import {
  addOptions,
  changeSteps,
  named,
  openBucket,
  type Statements,
  statementsOf,
  stepsOf,
  tryEach,
  withAll,
} from './stored.ts';

const SHARED_FLAGS = ['dataset', 'period', 'format', 'limit', 'carrier', 'where', 'help', 'of', ...FILE_OPTION_NAMES];

export type QuestionRow = { name: string; description: string; parameters: string | null };

/** Stores all of the statements, or none. One that has the name of a stored question replaces it. */
export async function addQuestions(
  session: Session,
  given: Statements,
  options: z.infer<typeof addOptions>,
): Promise<QuestionRow[]> {
  const { dataset } = session;
  const statements = await statementsOf(session, given, options.name, {});
  const bucket = await openBucket(session);
  const { questions: stored } = await readSteps(bucket, dataset);
  for (const statement of statements) checkQuestion(statement, [...stored, ...statements], stored);
  const untried = statements.map((statement) => ({ ...statement, types: {} }));
  const added = await tryEach(session, untried, async (question, data) => {
    const additions = { ...data.additions, questions: withAll(stored, untried) };
    const table = await prepareAnalysis(question.name, {}, additions)({ ...data, additions });
    // A mistake can lie in any row.
    await finished(Readable.from(chunksOf(table)).resume());
    return { ...question, types: table.types ?? {} };
  });
  await updateSteps(bucket, dataset, (steps) => void (steps.questions = withAll(steps.questions, added)));
  return added.map(questionRow);
}

function checkQuestion({ name, text }: Check, all: Check[], stored: Question[]): void {
  const reserved = [
    ...BUILT_IN.map((analysis) => analysis.name),
    ...KIND_NAMES.flatMap((kind) => [
      ...archiveEntries(kind).map((entry) => entry.name),
      ...Object.keys(KINDS[kind].derivedTables),
    ]),
    ...['manifest', 'report', 'index', 'other'],
  ];
  // A question that had its name before a release built that name in can still be edited.
  const taken = [
    ...(stored.some((each) => each.name === name) ? [] : reserved),
    ...all.flatMap((other) => (other.name === name ? [] : other.name)),
  ];
  const clash = taken.find((other) => tableName(other) === tableName(name));
  if (clash !== undefined)
    throw new UsageError(
      `A question cannot be named ${name}, because ${clash} is taken. Rename its file, or give --name.`,
    );
  const { parameters, marks } = headerOf(text);
  const shared = parameters.find((parameter) =>
    SHARED_FLAGS.some((flag) => flag.toLowerCase() === parameter.name.toLowerCase()),
  );
  if (shared)
    throw new UsageError(
      `${name}: every analysis has the flag ${flagOf(shared.name)}. Give that parameter another name.`,
    );
  if (marks[0]) throw new UsageError(`${name}: @${marks[0]} is for checks. Add it with \`flightgraph check add\`.`);
}

function questionRow({ name, text }: Check): QuestionRow {
  const { description, parameters } = headerOf(text);
  const flags = parameters.map((parameter) => `${flagOf(parameter.name)} ${String(parameter.default)}`);
  return { name, description, parameters: flags.join(' ') || null };
}

export async function listQuestions(session: Session): Promise<QuestionRow[]> {
  return (await stepsOf(session)).questions.map(questionRow);
}

/** The text of a stored question, or of a built-in one. */
export async function showQuestion(session: Session, name: string): Promise<string> {
  const { questions: stored } = await datasetAdditions(session);
  const builtIn = BUILT_IN.filter(({ statement }) => statement);
  const found = builtIn.find((analysis) => analysis.name === name);
  if (!found || stored.some((question) => question.name === name))
    return named(
      session,
      'question',
      stored,
      name,
      builtIn.map((analysis) => analysis.name),
    ).text;
  const own = found.parameters.filter((parameter) => parameter.default !== undefined);
  return headerText(found.description, own) + (await builtInText(name));
}

export async function removeQuestion(session: Session, name: string): Promise<QuestionRow[]> {
  const found = named(session, 'question', (await stepsOf(session)).questions, name);
  await changeSteps(session, (steps) => (steps.questions = steps.questions.filter((each) => each.name !== name)));
  return [questionRow(found)];
}
