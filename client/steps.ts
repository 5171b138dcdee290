// The user's own steps: questions, checks, and the hook that hears of each load.
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { BUILT_IN } from '../analysis/catalog.ts';
import { archiveEntries } from '../analysis/running/archive.ts';
import { flagOf } from '../analysis/running/parameters.ts';
import { prepareAnalysis } from '../analysis/running/prepare.ts';
import { askCheck, type CheckRow, runChecks } from '../analysis/sql/checks.ts';
import { valuesFor } from '../analysis/sql/compute.ts';
import { tableName } from '../analysis/sql/tables.ts';
import { describeMonths } from '../model/calendar/month.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import { FlightgraphError, messageOf, UsageError } from '../model/errors.ts';
import { KIND_NAMES, KINDS } from '../model/kinds.ts';
import { monthsForcedPast } from '../model/ledger/checking.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import { checkMarks, headerOf, headerText } from '../model/query/statement-header.ts';
import { chunksOf } from '../model/query/table.ts';
import type { Check, Hook, Question, Steps } from '../model/records/steps.ts';
import { LOAD_EVENTS } from '../model/workflow/choices.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { readSteps, updateSteps } from '../stores/bucket/steps.ts';
import { builtInText, openStatement } from '../stores/sql/statement.ts';
import { scratchOf } from '../stores/stores.ts';
import { mapLimited } from '../util/async.ts';
import { suggest } from '../util/suggest.ts';
import { compareText, formatCount } from '../util/words.ts';
import { checkOptions } from './options.ts';
import { currentLoads } from './published.ts';
import { datasetAdditions, openData } from './query.ts';
import { FILE_OPTION_NAMES } from './quick-look/options.ts';
import type { Session } from './session.ts';

const LONGEST_TEXT = 100_000;
const SHARED_FLAGS = ['dataset', 'period', 'format', 'limit', 'carrier', 'where', 'help', 'of', ...FILE_OPTION_NAMES];

/** Paths of `.sql` files or of folders of them, or one statement. */
export type Statements = string | readonly string[] | Check;

export const addOptions = z.object({
  /** The name to store one statement under, in place of its file's. */
  name: z.string().optional(),
});

export const addCheckOptions = addOptions.extend({
  /** Its rows are a warning, and hold nothing. */
  warn: z.boolean().optional(),
  /** It is skipped while a month is partial. */
  wholeMonths: z.boolean().optional(),
});

export type QuestionRow = { name: string; description: string; parameters: string | null };
export type ListedCheck = {
  name: string;
  description: string;
  warn: boolean;
  wholeMonths: boolean;
  forced: string | null;
};

// Questions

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
    for await (const rows of chunksOf(table)) void rows;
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

// Checks

/** A check is not run when it is added, since a loaded month may well fail it. It only has to fit the tables. */
export async function addChecks(
  session: Session,
  given: Statements,
  options: z.infer<typeof addCheckOptions>,
): Promise<ListedCheck[]> {
  const { name, warn, wholeMonths } = options;
  const marks = `${warn ? '-- @warn\n' : ''}${wholeMonths ? '-- @whole-months\n' : ''}`;
  const checks = (await statementsOf(session, given, name, { month: '' })).map((check) => ({
    ...check,
    text: marks + check.text,
  }));
  const bucket = await openBucket(session);
  await tryEach(session, checks, (check, data) =>
    askCheck(data, check, (statement) => statement.check()).then(() => check),
  );
  await updateSteps(bucket, session.dataset, (steps) => void (steps.checks = withAll(steps.checks, checks)));
  return checkRows(session, checks);
}

async function checkRows({ bucket, dataset }: Session, checks: Check[]): Promise<ListedCheck[]> {
  const ledger = await readLedger(await bucket(), dataset);
  return checks.map(({ name, text }) => {
    const { description, marks } = headerOf(text);
    const forced = describeMonths(monthsForcedPast(ledger, name)) || null;
    return { name, description, warn: marks.includes('warn'), wholeMonths: marks.includes('whole-months'), forced };
  });
}

export async function listChecks(session: Session): Promise<ListedCheck[]> {
  return checkRows(session, (await stepsOf(session)).checks);
}

export async function showCheck(session: Session, name: string): Promise<string> {
  return named(session, 'check', (await stepsOf(session)).checks, name).text;
}

export async function removeCheck(session: Session, name: string): Promise<ListedCheck[]> {
  const found = named(session, 'check', (await stepsOf(session)).checks, name);
  await changeSteps(session, (steps) => (steps.checks = steps.checks.filter((each) => each.name !== name)));
  return checkRows(session, [found]);
}

/** Runs one check, or all, on each loaded month of a period. It holds nothing. */
export async function runStoredChecks(
  session: Session,
  name: string | undefined,
  { period }: { period?: string },
): Promise<CheckRow[]> {
  const { checks: stored } = await stepsOf(session);
  const checks = name === undefined ? stored : [named(session, 'check', stored, name)];
  if (checks.length === 0)
    throw new FlightgraphError(
      `The dataset "${session.dataset}" has no check. Add one with \`flightgraph check add\`.`,
    );
  const data = await openData(session, { period }, { readsRoutes: false, withSpares: true });
  const rows: CheckRow[] = [];
  try {
    for await (const month of data.eachMonth()) {
      const done = rows.length / checks.length;
      session.listener.onProgress([
        { subject: formatPeriod(data.period), stage: 'check', done, total: data.months.length },
      ]);
      rows.push(...(await runChecks(month, checks)));
    }
    return rows;
  } finally {
    session.listener.onProgress([]);
    await data.close();
  }
}

// The hook

export const hookOptions = z.object({
  /** What the webhook is also told of. */
  events: z
    .union([z.string(), z.array(z.string()).readonly()])
    .transform((given) =>
      [given]
        .flat()
        .flatMap((list) => list.split(',').map((event) => event.trim()))
        .filter(Boolean),
    )
    .pipe(z.array(z.enum(LOAD_EVENTS, `must be some of ${LOAD_EVENTS.join(', ')}.`)))
    .optional(),
  /** The type of a Temporal workflow of your own, and the task queue that its workers poll. */
  workflow: z.string().min(1).optional(),
  taskQueue: z.string().min(1).optional(),
});

export type HookRow = { events: string | null; workflow: string | null; taskQueue: string | null };

const hookRow = ({ events, workflow }: Hook): HookRow[] => [
  { events: events.join() || null, workflow: workflow?.type ?? null, taskQueue: workflow?.taskQueue ?? null },
];

/** Changes the parts of the hook that are given. */
export async function setHook(session: Session, options: z.input<typeof hookOptions>): Promise<HookRow[]> {
  const { events, workflow: type, taskQueue } = checkOptions(hookOptions, options);
  if ((type === undefined) !== (taskQueue === undefined) || (type ?? events) === undefined)
    throw new UsageError('Give --events, or --workflow with --task-queue, or all three.');
  if (taskQueue === session.settings.taskQueue)
    throw new UsageError(
      `"${taskQueue}" is the task queue of flightgraph's own workers, which do not have your workflow. Name that of yours.`,
    );
  await openBucket(session);
  const changes = {
    ...(events && { events: [...new Set(events)] }),
    ...(type && taskQueue && { workflow: { type, taskQueue } }),
  };
  return hookRow(await changeSteps(session, (steps) => (steps.hook = { ...steps.hook, ...changes })));
}

export async function showHook(session: Session): Promise<HookRow[]> {
  return hookRow((await stepsOf(session)).hook);
}

export async function removeHook(session: Session): Promise<HookRow[]> {
  return hookRow(await changeSteps(session, (steps) => (steps.hook = { events: [], workflow: null })));
}

// What they share

const stepsOf = async ({ bucket, dataset }: Session): Promise<Steps> => readSteps(await bucket(), dataset);

const changeSteps = async <Result>({ bucket, dataset }: Session, change: (steps: Steps) => Result): Promise<Result> =>
  updateSteps(await bucket(), dataset, change);

/** A step can be the first thing that a dataset is given. */
async function openBucket(session: Session): ReturnType<Session['bucket']> {
  const bucket = await session.bucket();
  if (session.settings.configured.s3) await bucket.ensure();
  return bucket;
}

function withAll<Step extends Check>(stored: readonly Step[], added: readonly Step[]): Step[] {
  const kept = stored.filter(({ name }) => !added.some((other) => other.name === name));
  return [...kept, ...added].sort((a, b) => compareText(a.name, b.name));
}

function named<Step extends Check>(
  { dataset }: Session,
  noun: string,
  steps: readonly Step[],
  name: string,
  more: string[] = [],
): Step {
  const found = steps.find((step) => step.name === name);
  if (found) return found;
  const advice = suggest(
    name,
    [...steps.map((step) => step.name), ...more],
    `\`flightgraph ${noun} list\` lists them.`,
  );
  throw new UsageError(`The dataset "${dataset}" has no ${noun} "${name}". ${advice}`);
}

/** Has a statement's mistake say which statement it is in. */
function naming<Result>({ name }: Check, work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: unknown) => {
    if (error instanceof FlightgraphError) error.message = `${name}: ${error.message}`;
    throw error;
  });
}

/** Reads the statements, and refuses what is wrong with them in any dataset. `supplied` are the parameters that need no declaring. */
async function statementsOf(
  session: Session,
  given: Statements,
  rename: string | undefined,
  supplied: Record<string, string>,
): Promise<Check[]> {
  const found = typeof given === 'object' && 'text' in given ? [given] : await readFiles([given].flat());
  if (rename !== undefined && found.length > 1) throw new UsageError('--name is for one file, and these are several.');
  const statements = found.map(({ name, text }) => ({
    name: (rename ?? name).trim().toLowerCase().replace(/\s+/g, '-'),
    text,
  }));
  for (const statement of statements) {
    const { name, text } = statement;
    if (!/^[a-z][a-z\d_-]{0,59}$/.test(name))
      throw new UsageError(
        `"${name}" cannot be a name. Begin with a letter, and use up to 60 letters, digits, hyphens and underscores.`,
      );
    if (statements.some((other) => other !== statement && other.name === name))
      throw new UsageError(`Two files are named ${name}. Rename one.`);
    await naming(statement, async () => {
      if (text.length > LONGEST_TEXT) throw new UsageError(`It has over ${formatCount(LONGEST_TEXT)} characters.`);
      checkMarks(text);
      const defaults = Object.fromEntries(headerOf(text).parameters.map((each) => [each.name, each.default]));
      const opened = await openStatement(scratchOf(session.settings.home), { text });
      await opened.close();
      valuesFor(opened.names, { ...supplied, ...defaults });
    });
  }
  return statements;
}

async function readFiles(paths: readonly string[]): Promise<Check[]> {
  const found = await mapLimited(paths, 1, async (path) => {
    try {
      const names = (await stat(path)).isDirectory()
        ? (await readdir(path)).filter((name) => /^[^.].*\.sql$/i.test(name))
        : null;
      return await mapLimited(names?.sort().map((name) => join(path, name)) ?? [path], 4, async (file) => ({
        name: basename(file).replace(/\.sql$/i, ''),
        text: new TextDecoder().decode(await readFile(file)),
      }));
    } catch (error) {
      throw new UsageError(`${path} cannot be read (${messageOf(error)}).`);
    }
  });
  if (found.flat().length === 0)
    throw new UsageError(`There is no .sql file in ${paths.join(', ') || 'what was given'}.`);
  return found.flat();
}

/** Tries each statement on the latest loaded month. */
async function tryEach<Step extends Check>(
  session: Session,
  steps: Step[],
  attempt: (step: Step, data: PeriodData) => Promise<Step>,
): Promise<Step[]> {
  const latest = (await currentLoads(session)).at(-1);
  if (!latest) {
    session.listener.say('Nothing is loaded to try it on, so only its syntax was checked.');
    return steps;
  }
  const data = await openData(session, { period: latest.month }, { readsRoutes: false, withSpares: true });
  return mapLimited(steps, 1, (step) => naming(step, () => attempt(step, data))).finally(() => data.close());
}
