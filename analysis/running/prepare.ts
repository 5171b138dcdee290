import { describeMonths } from '../../model/calendar/month.ts';
import { UnsupportedError, UsageError } from '../../model/errors.ts';
import { KIND_NAMES, KINDS } from '../../model/kinds.ts';
import {
  type Additions,
  type Analysis,
  declaredColumns,
  NO_ADDITIONS,
  type ParameterValues,
  type PreparedAnalysis,
} from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row, Table } from '../../model/query/table.ts';
import { suggest } from '../../util/suggest.ts';
import { BUILT_IN, catalogOf } from '../catalog.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { TextError } from '../languages/cursor.ts';
import { checkParameters } from './parameters.ts';
import { lacking, mixtureNotes, requireColumns, requireSingleEdges } from './requirements.ts';

const SURE_COLUMNS = new Set([
  'month',
  'year',
  'weekday',
  'hour',
  ...KIND_NAMES.flatMap((kind) => Object.keys(KINDS[kind].columns)),
]);

/** Checks a question against a dataset's catalog, and gives the function that answers it. */
export function prepareAnalysis(name: string, given: ParameterValues, additions = NO_ADDITIONS): PreparedAnalysis {
  const analysis = findAnalysis(name, additions);
  const { parameters, inner } = readParameters(analysis, given, additions);
  analysis.check?.(parameters, additions.fields);
  return async (data, limit) => {
    checkLimit(limit);
    await checkApplies(analysis, data);
    const declared = declaredColumns(analysis, parameters, data.kind);
    const columns = Object.entries(declared).flatMap(([column, { needs }]) =>
      needs === undefined || data.columns.has(needs) ? [column] : [],
    );
    const computed = await (await analysis.load(data.kind)).compute(data, parameters, { columns, limit, inner });
    const table: Table = { columns, ...computed, declared: { ...computed.declared, ...declared } };
    if (parameters.where !== undefined && Array.isArray(table.rows) && table.rows.length === 0) {
      table.notes = table.notes?.length ? table.notes : ['Nothing in the period meets --where.'];
    }
    // The wrapped analysis gives its own warnings.
    const asked = [...table.columns, ...Object.values(parameters)].join(' ');
    const mixture = inner
      ? []
      : [
          ...(await mixtureNotes(data, asked)),
          ...KIND_ANALYSES[data.kind].measureNotes(data, asked),
          ...notesOnFields(data, parameters),
        ];
    if (mixture.length > 0) table.notes = [...new Set([...(table.notes ?? []), ...mixture])];
    return limit === undefined ? table : limited(table, limit);
  };
}

function notesOnFields({ additions }: PeriodData, { where = '' }: ParameterValues): string[] {
  const text = String(where).toLowerCase();
  const names = new Set([...text.matchAll(/'[^']*'|"[^"]*"|`([^`]+)`|(\w+)/g)].map((match) => match[1] ?? match[2]));
  return Object.entries(additions.fields).flatMap(([name, { notes = [] }]) =>
    names.has(name.toLowerCase()) ? notes : [],
  );
}

/** Checks a question before its period is open, and says whether it names something that can only be a spare column. */
export function needsSpares(name: string, given: ParameterValues, additions: Additions): boolean {
  try {
    prepareAnalysis(name, given, additions);
  } catch (error) {
    if (error instanceof TextError && error.isUnknownField) return true;
    throw error;
  }
  const { parameters, wraps } = findAnalysis(name, additions);
  const inner = wraps === undefined ? [] : findAnalysis(String(given[wraps]), additions).parameters;
  return [...parameters, ...inner].some(({ name: own, takesColumns, choices = [] }) => {
    const named = takesColumns && given[own] !== undefined ? String(given[own]).split(',') : [];
    return named.some((column) => !choices.includes(column) && !SURE_COLUMNS.has(column));
  });
}

export function findAnalysis(name: string, additions: Additions): Analysis {
  const catalog = catalogOf(additions);
  const analysis = catalog.find((entry) => entry.name === name);
  if (analysis) return analysis;
  const names = catalog.map((entry) => entry.name);
  throw new UsageError(`There is no analysis "${name}". ${suggest(name, names, `Use one of ${names.join(', ')}.`)}`);
}

function readParameters(
  analysis: Analysis,
  given: ParameterValues,
  additions: Additions,
): { parameters: ParameterValues; inner?: PreparedAnalysis } {
  if (analysis.wraps === undefined) return { parameters: checkParameters(analysis, given) };
  const whose = (isOwn: boolean): ParameterValues =>
    Object.fromEntries(
      Object.entries(given).filter(([key]) => analysis.parameters.some(({ name }) => name === key) === isOwn),
    );
  const parameters = checkParameters(analysis, whose(true));
  const wrapped = String(parameters[analysis.wraps]);
  if (wrapped === analysis.name) throw new UsageError(`${wrapped} cannot be of itself. Name another analysis.`);
  return { parameters, inner: prepareAnalysis(wrapped, whose(false), additions) };
}

/** Refuses an analysis that is for another kind, or that would find no route to work on. */
async function checkApplies(
  { name, onlyFor, worksWithoutRoutes, needsSingleEdges }: Analysis,
  data: PeriodData,
): Promise<void> {
  if (onlyFor !== undefined && onlyFor !== data.kind) {
    const own = BUILT_IN.filter((entry) => entry.onlyFor === data.kind);
    throw new UnsupportedError(
      `${name} only makes sense for ${onlyFor}, and this dataset holds ${data.kind}. Choose another with --dataset, ` +
        `or use a graph analysis or one of ${own.map((entry) => entry.name).join(', ')}.`,
    );
  }
  if (needsSingleEdges) requireSingleEdges(data, name);
  if (data.carrier !== null) await checkCarrier(data, data.carrier);
  const { node, edge, endsAreOptional } = KINDS[data.kind];
  if (endsAreOptional && !worksWithoutRoutes && (await data.network()).routes.length === 0) {
    throw lacking(data, name, `the ${node}s of ${edge}s (origin, destination)`);
  }
}

async function checkCarrier(data: PeriodData, carrier: string): Promise<void> {
  const { carrierListing } = KIND_ANALYSES[data.kind];
  if (carrierListing === null) {
    const withCarriers = KIND_NAMES.filter((kind) => KIND_ANALYSES[kind].carrierListing !== null);
    throw new UsageError(
      `--carrier only makes sense for ${withCarriers.join(' and ')}, and this dataset holds ${data.kind}. Leave it out.`,
    );
  }
  requireColumns(data, '--carrier', ['carrier']);
  if ((await data.network()).routes.length === 0) {
    throw new UsageError(
      `The carrier "${carrier}" has no ${KINDS[data.kind].edge} in ${describeMonths(data.months)}. ` +
        `"flightgraph query ${carrierListing}" lists those that have.`,
      { absent: carrier },
    );
  }
}

export function checkLimit(limit: number | undefined): void {
  if (limit !== undefined && !(Number.isSafeInteger(limit) && limit >= 0)) {
    throw new UsageError(`--limit cannot be "${limit}". Give a whole number of at least 0.`);
  }
}

function limited(table: Table, limit: number): Table {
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
