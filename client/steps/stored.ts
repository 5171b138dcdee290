// What questions and checks share: reading their files, trying them, and keeping them with the dataset.
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { valuesFor } from '../../analysis/sql/compute.ts';
import { FlightgraphError, messageOf, UsageError } from '../../model/errors.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { checkMarks, headerOf } from '../../model/query/statement-header.ts';
import type { Check, Steps } from '../../model/records/steps.ts';
import { readSteps, updateSteps } from '../../stores/bucket/steps.ts';
import { openStatement } from '../../stores/sql/statement.ts';
import { scratchOf } from '../../stores/stores.ts';
import { mapLimited } from '../../util/async.ts';
import { suggest } from '../../util/suggest.ts';
import { compareText, formatCount } from '../../util/words.ts';
import { currentLoads } from '../published.ts';
import { openData } from '../query.ts';
import type { Session } from '../session.ts';

const LONGEST_TEXT = 100_000;

/** Paths of `.sql` files or of folders of them, or one statement. */
export type Statements = string | readonly string[] | Check;

export const addOptions = z.object({
  /** The name to store one statement under, in place of its file's. */
  name: z.string().optional(),
});

export const stepsOf = async ({ bucket, dataset }: Session): Promise<Steps> => readSteps(await bucket(), dataset);

export const changeSteps = async <Result>(
  { bucket, dataset }: Session,
  change: (steps: Steps) => Result,
): Promise<Result> => updateSteps(await bucket(), dataset, change);

/** A step can be the first thing that a dataset is given. */
export async function openBucket(session: Session): ReturnType<Session['bucket']> {
  const bucket = await session.bucket();
  if (session.settings.configured.s3) await bucket.ensure();
  return bucket;
}

export function withAll<Step extends Check>(stored: readonly Step[], added: readonly Step[]): Step[] {
  const kept = stored.filter(({ name }) => !added.some((other) => other.name === name));
  return [...kept, ...added].sort((a, b) => compareText(a.name, b.name));
}

export function named<Step extends Check>(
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
export async function statementsOf(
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
export async function tryEach<Step extends Check>(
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
