import { checkLimit, prepareAnalysis } from '../analysis/running/prepare.ts';
import { describeMonths } from '../model/calendar/month.ts';
import type { ParameterValues } from '../model/query/analysis.ts';
import type { Table } from '../model/query/table.ts';
import { type OpenPeriod, publishedMonths, viewPeriod } from '../stores/period-view.ts';
import { periodOf } from './options.ts';
import { FILE_OPTION_NAMES, type FileOptions, fileRequestOf } from './quick-look/options.ts';
import { openFiles } from './quick-look/source.ts';
import type { Session } from './session.ts';

/** Beside these, an analysis takes its own flags in camelCase: `maxHops` for `--max-hops`. */
export interface QueryOptions extends DataOptions {
  limit?: number;
  [parameter: string]: ParameterValues[string] | DataOptions[keyof DataOptions];
}

const NOT_PARAMETERS = new Set(['period', 'carrier', 'limit', ...FILE_OPTION_NAMES]);

/** Runs an analysis in this process. The caller closes the result when it has read the rows. */
export async function query(
  session: Session,
  name: string,
  options: QueryOptions,
): Promise<{ table: Table; close: () => Promise<void> }> {
  const parameters = Object.entries(options).filter(([option]) => !NOT_PARAMETERS.has(option));
  const answer = prepareAnalysis(name, Object.fromEntries(parameters) as ParameterValues);
  checkLimit(options.limit);
  const data = await openData(session, options);
  try {
    return { table: await answer(data, options.limit), close: () => data.close() };
  } catch (error) {
    await data.close();
    throw error;
  }
}

export interface DataOptions extends FileOptions {
  /** `2024-01`, `2024` or `2023-07..2024-06`. The default is everything loaded, or all that the files hold. */
  period?: string;
  carrier?: string;
}

/** A view of the period, from the files if some are named and else from the dataset. The caller closes it. */
export async function openData(session: Session, options: DataOptions): Promise<OpenPeriod> {
  const view = { period: periodOf(options.period), carrier: options.carrier?.trim().toUpperCase() ?? null };
  const files = fileRequestOf(options);
  const data = files
    ? await viewPeriod(await openFiles(session, files), view)
    : await viewPeriod(session.remembering(publishedMonths(await session.stores(), session.dataset)), view);
  if (data.missingMonths.length > 0) {
    session.listener.say(
      `Not ${files ? 'in the files' : 'loaded'}, so left out: ${describeMonths(data.missingMonths)}.`,
    );
  }
  for (const notice of await data.partialNotices()) session.listener.say(notice);
  return data;
}
