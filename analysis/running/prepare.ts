import { UsageError } from '../../model/errors.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Table } from '../../model/query/table.ts';
import type { ParameterValues } from './analysis.ts';
import { CATALOG } from '../catalog.ts';
import { checkApplies } from './applies.ts';
import { checkLimit, limited } from './limit.ts';
import { checkParameters } from './parameters.ts';
import { suggest } from '../../util/suggest.ts';

/** Checks a question before any service is reached, and returns the function that answers it. */
export function prepareAnalysis(
  name: string,
  given: ParameterValues,
): (data: PeriodData, limit?: number) => Promise<Table> {
  const analysis = CATALOG.find((entry) => entry.name === name);
  if (!analysis) {
    const names = CATALOG.map((entry) => entry.name);
    throw new UsageError(`There is no analysis "${name}". ${suggest(name, names, `Use one of ${names.join(', ')}.`)}`);
  }
  const parameters = checkParameters(analysis, given);
  analysis.check?.(parameters);
  return async (data, limit) => {
    checkLimit(limit);
    await checkApplies(analysis, data);
    const table = await (await analysis.load()).compute(data, parameters, limit);
    if (parameters.where !== undefined && Array.isArray(table.rows) && table.rows.length === 0) {
      table.notes = table.notes?.length ? table.notes : ['Nothing in the period meets --where.'];
    }
    return limit === undefined ? table : limited(table, limit);
  };
}
