import { UsageError } from '../../model/errors.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { type Analysis, declaredColumns, type Parameter } from '../../model/query/analysis.ts';
import type { ResultColumn } from '../../model/query/columns.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import { suggest } from '../../util/suggest.ts';
import { integer, text } from './parameters.ts';

const SORT = text('sort', 'COLUMN', 'the column to sort by, the largest or worst first; or COLUMN:asc, COLUMN:desc');

/** Gives a ranking `--min-flights`, which tests the column `counted`, and `--sort` unless it has its own. */
export function orderable<Entry extends Analysis>(analysis: Entry, counted: string = COUNT_COLUMN): Entry {
  const hasSort = analysis.parameters.some(({ name }) => name === 'sort');
  const least: Parameter = integer('minFlights', 'N', `leave out the rows with fewer ${counted}`, { min: 0 });
  const ordering: Pick<Analysis, 'parameters' | 'load'> = {
    parameters: [...analysis.parameters, least, ...(hasSort ? [] : [SORT])],
    async load(kind) {
      const module = await analysis.load(kind);
      return {
        async compute(data, parameters, options) {
          const [{ minFlights }, sort] = [parameters, hasSort ? undefined : parameters.sort];
          if (minFlights === undefined && sort === undefined) return module.compute(data, parameters, options);
          const table = {
            columns: options.columns,
            ...(await module.compute(data, parameters, { ...options, limit: undefined })),
          };
          // Trips are counted under their own name.
          const rows = (await allRows(table)).filter(
            (row) => Number(row[counted] ?? row[kind]) >= Number(minFlights ?? 0),
          );
          if (sort !== undefined)
            rows.sort(orderOf(String(sort), table.columns, declaredColumns(analysis, parameters, kind)));
          return { ...table, rows, count: undefined };
        },
      };
    },
  };
  return { ...analysis, ...ordering };
}

/** Missing values come last either way. */
function orderOf(
  sort: string,
  columns: string[],
  declared: Readonly<Record<string, ResultColumn | undefined>>,
): (a: Row, b: Row) => number {
  const [, typed = '', way] = /^(.*?)(?:[: ](asc|desc))?$/is.exec(sort) ?? [];
  const name = columns.find((column) => column.toLowerCase() === typed.toLowerCase());
  if (name === undefined)
    throw new UsageError(`--sort cannot be "${sort}". ${suggest(typed, columns, `Use one of ${columns.join(', ')}.`)}`);
  const { role = 'key', isAdverse } = declared[name] ?? {};
  const sign = (way === undefined ? role !== 'key' && isAdverse !== false : way.toLowerCase() === 'desc') ? -1 : 1;
  return ({ [name]: a = null }, { [name]: b = null }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return a === b ? 0 : sign * (a < b ? -1 : 1);
  };
}
