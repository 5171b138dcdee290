import { UnsupportedError, UsageError } from '../../model/errors.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row, Table } from '../../model/query/table.ts';
import type { Analysis, Parameters } from './analysis.ts';
import { CATALOG } from '../catalog.ts';
import { checkParameters } from './parameters.ts';
import { lacking, requireColumns } from './requirements.ts';
import { suggest } from '../../util/suggest.ts';

/** Checks a question before any service is reached, and returns the function that answers it. */
export function prepareAnalysis(name: string, given: Parameters): (data: PeriodData, limit?: number) => Promise<Table> {
  const analysis = CATALOG.find((entry) => entry.name === name);
  if (!analysis) {
    const names = CATALOG.map((entry) => entry.name);
    throw new UsageError(`There is no analysis "${name}". ${suggest(name, names, `Use one of ${names.join(', ')}.`)}`);
  }
  const parameters = checkParameters(analysis, given);
  analysis.check?.(parameters);
  return async (data, limit) => {
    checkLimit(limit);
    await checkData(analysis, data);
    const table = await (await analysis.load()).compute(data, parameters, limit);
    if (parameters.where !== undefined && Array.isArray(table.rows) && table.rows.length === 0) {
      table.notes = table.notes?.length ? table.notes : ['Nothing in the period meets --where.'];
    }
    return limit === undefined ? table : cut(table, limit);
  };
}

export function checkLimit(limit: number | undefined): void {
  if (limit !== undefined && !(Number.isSafeInteger(limit) && limit >= 0)) {
    throw new UsageError(`--limit cannot be "${limit}". Give a whole number of at least 0.`);
  }
}

async function checkData({ name, kinds, worksWithoutStations }: Analysis, data: PeriodData): Promise<void> {
  if (!kinds.includes(data.kind)) {
    const own = CATALOG.filter((entry) => entry.kinds.length === 1 && entry.kinds.includes(data.kind));
    throw new UnsupportedError(
      `${name} only makes sense for ${kinds.join(' and ')}, and this dataset holds ${data.kind}. Choose another with --dataset, ` +
        `or use a graph analysis or one of ${own.map((entry) => entry.name).join(', ')}.`,
    );
  }
  if (data.kind === 'trips' && data.carrier !== null) {
    throw new UsageError('--carrier only makes sense for flights, and this dataset holds trips. Leave it out.');
  }
  if (data.kind === 'trips' && !worksWithoutStations && (await data.network()).routes.length === 0) {
    throw lacking(data, name, 'the stations of trips (origin, destination)');
  }
  if (data.carrier === null) return;
  requireColumns(data, '--carrier', ['carrier']);
  if ((await data.network()).routes.length === 0) {
    throw new UsageError(
      `The carrier "${data.carrier}" has no flight in ${describeMonths(data.months)}. ` +
        '"flightgraph query delays --by carrier" lists those that have.',
    );
  }
}

function cut(table: Table, limit: number): Table {
  const { rows, count } = table;
  if (Array.isArray(rows)) return { ...table, rows: rows.slice(0, limit) };
  return {
    ...table,
    rows: firstRows(rows, limit),
    ...(count && { count: async () => Math.min(await count(), limit) }),
  };
}

/** Leaving the loop ends the source too, so nothing past the limit is computed. */
async function* firstRows(chunks: AsyncIterable<Row[]>, limit: number): AsyncGenerator<Row[]> {
  let left = limit;
  if (left === 0) return;
  for await (const chunk of chunks) {
    yield chunk.slice(0, left);
    left -= chunk.length;
    if (left <= 0) return;
  }
}
