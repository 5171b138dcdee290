import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_IN } from '../analysis/catalog.ts';
import { checkLimit, needsSpares, prepareAnalysis } from '../analysis/running/prepare.ts';
import { localServices } from '../infra/local/services.ts';
import { describeMonths } from '../model/calendar/month.ts';
import { type Additions, NO_ADDITIONS, type ParameterValues } from '../model/query/analysis.ts';
import type { Table } from '../model/query/table.ts';
import { readSteps } from '../stores/bucket/steps.ts';
import { type MonthStore, type OpenPeriod, publishedMonths, viewPeriod } from '../stores/period-view.ts';
import { periodOf } from './options.ts';
import { currentLoads } from './published.ts';
import { FILE_OPTION_NAMES, type FileOptions, fileRequestOf } from './quick-look/options.ts';
import { openFiles } from './quick-look/open-files.ts';
import type { Session } from './session.ts';

/** Beside these, an analysis takes its own flags in camelCase: `maxHops` for `--max-hops`. */
export interface QueryOptions extends DataOptions {
  limit?: number;
  [parameter: string]: ParameterValues[string] | DataOptions[keyof DataOptions] | AbortSignal;
}

const NOT_PARAMETERS = new Set(['period', 'carrier', 'limit', ...FILE_OPTION_NAMES]);

/** Runs an analysis in this process. The caller closes the result when it has read the rows. */
export async function query(
  session: Session,
  name: string,
  options: QueryOptions,
): Promise<{ table: Table; close: () => Promise<void> }> {
  const parameters = Object.fromEntries(
    Object.entries(options).filter(([option]) => !NOT_PARAMETERS.has(option)),
  ) as ParameterValues;
  checkLimit(options.limit);
  const data = await openData(session, options, {
    withSpares: await checkQuestion(session, name, parameters, options),
  });
  try {
    return {
      table: await prepareAnalysis(name, parameters, data.additions)(data, options.limit),
      close: () => data.close(),
    };
  } catch (error) {
    await data.close();
    throw error;
  }
}

/** Throws for a mistake that shows without the period, and says whether the question needs the spare columns. */
async function checkQuestion(
  session: Session,
  name: string,
  given: ParameterValues,
  options: FileOptions,
): Promise<boolean> {
  if (fileRequestOf(options)) return needsSpares(name, given, NO_ADDITIONS);
  if (isNewHome(session)) prepareAnalysis(name, given);
  const additions = await datasetAdditions(session).catch((error: unknown) => {
    // While the bucket cannot be reached, a mistake is still the more useful news.
    if (BUILT_IN.some((analysis) => analysis.name === name)) needsSpares(name, given, NO_ADDITIONS);
    throw error;
  });
  return needsSpares(name, given, additions);
}

export interface DataOptions extends FileOptions {
  /** `2024-01`, `2024` or `2023-07..2024-06`. The default is everything loaded, or all that the files hold. */
  period?: string;
  carrier?: string;
}

/** A view of the period, from the files if some are named and else from the dataset. The caller closes it. */
export async function openData(
  session: Session,
  options: DataOptions,
  { readsRoutes = true, withSpares = false } = {},
): Promise<OpenPeriod> {
  const view = {
    readsRoutes,
    withSpares,
    period: periodOf(options.period),
    carrier: options.carrier?.trim().toUpperCase() ?? null,
  };
  const files = fileRequestOf(options);
  if (!files) await currentLoads(session);
  const data = await viewPeriod(await (files ? openFiles(session, files, withSpares) : storeOf(session)), view);
  if (data.missingMonths.length > 0) {
    session.listener.say(
      `Not ${files ? 'in the files' : 'loaded'}, so left out: ${describeMonths(data.missingMonths)}.`,
    );
  }
  for (const notice of await data.partialNotices()) session.listener.say(notice);
  return data;
}

/** The analyses that the dataset adds to the built-in ones. No period is read for this. */
export async function datasetAdditions(session: Session): Promise<Additions> {
  if (isNewHome(session)) return NO_ADDITIONS;
  return { questions: (await readSteps(await session.bucket(), session.dataset)).questions, fields: {} };
}

/** A local store that was never set up holds no dataset, and a misspelt name should not install one. */
function isNewHome({ settings }: Session): boolean {
  return localServices(settings, ['s3']).some(({ name }) => !existsSync(join(settings.home, name)));
}

async function storeOf(session: Session): Promise<MonthStore> {
  return session.remembering(publishedMonths(await session.stores(), session.dataset));
}
