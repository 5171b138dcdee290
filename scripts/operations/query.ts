import type { ParameterValues } from '../../analysis/running/analysis.ts';
import { checkLimit } from '../../analysis/running/limit.ts';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { Table } from '../../model/query/table.ts';
import { openPeriod } from '../../stores/period-data.ts';
import { periodOf } from './options.ts';
import type { Session } from './session.ts';

/** Beside these three, an analysis takes its own flags in camelCase: `maxHops` for `--max-hops`. */
export interface QueryOptions extends ParameterValues {
  /** `2024-01`, `2024` or `2023-07..2024-06`. The default is everything loaded. */
  period?: string;
  carrier?: string;
  limit?: number;
}

/** Runs an analysis in this process. The caller closes the result when it has read the rows. */
export async function query(
  session: Session,
  name: string,
  { period: text, carrier, limit, ...parameters }: QueryOptions,
): Promise<{ table: Table; close: () => Promise<void> }> {
  const answer = prepareAnalysis(name, parameters);
  checkLimit(limit);
  const request = { dataset: session.dataset, period: periodOf(text), carrier: carrier?.trim().toUpperCase() ?? null };
  const data = await openPeriod(await session.stores(), request);
  try {
    const table = await answer(data, limit);
    if (data.missingMonths.length > 0) {
      session.listener.say(`Not loaded, so left out: ${describeMonths(data.missingMonths)}.`);
    }
    return { table, close: () => data.close() };
  } catch (error) {
    await data.close();
    throw error;
  }
}
