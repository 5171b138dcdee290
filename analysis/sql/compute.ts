import { UnsupportedError, UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import {
  type AnalysisModule,
  declaredColumns,
  type Parameter,
  type ParameterValues,
} from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { StatementNames, StatementSource } from '../../model/query/sql-statement.ts';
import { parameterName } from '../../model/query/statement-header.ts';
import { type Cell, chunksOf, type Row, type Table } from '../../model/query/table.ts';
import { tableColumns } from '../../model/records/clean-files.ts';
import { unreadProblem } from '../../model/records/spare-columns.ts';
import { suggest } from '../../util/suggest.ts';
import { flagOf } from '../running/parameters.ts';
import { lacking } from '../running/requirements.ts';
import type { StatementEntry } from './entries.ts';
import { runStatement } from './run-statement.ts';

export function moduleOf(entry: StatementEntry, source: StatementSource): AnalysisModule {
  return {
    async compute(given, parameters) {
      // A question cannot name itself, even through another, and the name may then mean a built-in analysis.
      const questions = given.additions.questions.filter(({ name }) => name !== entry.name);
      const data = { ...given, additions: { ...given.additions, questions } };
      const { values, columns } = resolve(entry.parameters, parameters, data);
      const grouped = columns.filter((name) => name in tableColumns(KINDS[data.kind]) && name !== 'month');
      const missing = [...(entry.needs?.(parameters) ?? []), ...grouped]
        .map((needed) => [needed].flat())
        .filter((any) => !any.some((column) => data.columns.has(column)));
      if (missing.length > 0) throw lacking(data, entry.name, missing.map((any) => any.join(' or ')).join(', '));
      const figures = Object.entries(declaredColumns(entry, parameters, data.kind)).filter(
        ([, { role }]) => role !== 'key',
      );
      const taken = columns.find((name) => figures.some(([figure]) => figure === name));
      if (taken)
        throw new UsageError(
          `${entry.name} has a figure named ${taken}, so it cannot group by that column. Use --where.`,
        );

      const statement = await data.statement(source);
      return runStatement(data, statement, {
        values: valuesFor(statement.names, values),
        narrowing: { where: parameters.where },
        columns,
        ask: async (notes) => ({ ...inOrderOf(columns, await statement.result()), notes }),
      });
    },
  };
}

/** The values of a statement's parameters, in which columns are spelled as the table has them, and those columns. */
export function resolve(
  declared: readonly Parameter[],
  given: ParameterValues,
  data: PeriodData,
): { values: ParameterValues; columns: string[] } {
  const columns: string[] = [];
  const values = declared.map(({ name, takesColumns }) => {
    if (!takesColumns) return [name, given[name]] as const;
    const own = [
      ...new Set(
        String(given[name])
          .split(',')
          .map((typed) => columnNamed(typed.trim(), flagOf(name), data)),
      ),
    ];
    columns.push(...own);
    return [name, own.join()] as const;
  });
  return { values: Object.fromEntries(values), columns };
}

function columnNamed(typed: string, flag: string, data: PeriodData): string {
  const kind = KINDS[data.kind];
  const wanted = typed.toLowerCase() === kind.node ? 'origin' : typed.toLowerCase();
  const fixed = [tableColumns(kind), ...Object.values(kind.derivedTables)].flatMap((columns) => Object.keys(columns));
  const names = [...fixed, ...data.spares.map(({ name }) => name)];
  const found = names.find((name) => name.toLowerCase() === wanted);
  if (found === undefined) {
    throw new UsageError(
      `${flag} names no column "${typed}". ${suggest(typed, names, '`flightgraph sql --tables` lists them.')}`,
    );
  }
  const spare = fixed.includes(found) ? undefined : data.spares.find(({ name }) => name === found);
  if (spare?.unreadIn.length) throw new UnsupportedError(unreadProblem(spare));
  return found;
}

/** DuckDB takes a value for each parameter that a statement has, and for no other. */
export function valuesFor({ parameters }: StatementNames, values: ParameterValues): Record<string, Cell> {
  const byName = new Map(Object.entries(values).map(([name, value]) => [name.toLowerCase(), value]));
  return Object.fromEntries(
    parameters.map((written) => {
      const value = byName.get(parameterName(written).toLowerCase());
      if (value !== undefined) return [written, value];
      throw new UsageError(
        `$${written} has no value. Declare it above the statement, as in: -- @param ${written} = 10`,
      );
    }),
  );
}

/** `COLUMNS(…)` gives its columns in the order of the table, and not in that in which the user named them. */
function inOrderOf(named: string[], table: Table): Table {
  const waiting = named.filter((name) => table.columns.includes(name));
  const columns = table.columns.map((name) => (named.includes(name) ? (waiting.shift() ?? name) : name));
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const chunk of chunksOf(table))
      yield chunk.map((row) => Object.fromEntries(columns.map((name) => [name, row[name] ?? null])));
  }
  return named.length > 1 ? { ...table, columns, rows: rows() } : table;
}
