import { InputError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { sampleValues } from '../tables/columns.ts';
import { monthOf } from '../values/dates.ts';
import type { Workspace } from '../workspace.ts';
import { mapsTotals } from './amounts.ts';
import { calendarFor, type Calendar, type DateKey, type Assignment } from './calendar.ts';
import type { Cleaning } from './clean-rows.ts';
import { joinStrays } from './strays.ts';

/** Over 130 years of days. */
const MOST_DATES = 50_000;

/**
 * Gives each row of a cleaned table its month, and defines `view` over it: the kind's columns, the mapping's extras,
 * then `month`, `day` (null unless the date lies in that month), `fault`, `bad`, `rounded` and `position` (from 0, in
 * the order of the table's rows).
 */
export async function assignMonths(
  cleaning: Cleaning,
  view: string,
  options: ReadOptions,
  workspace: Workspace,
): Promise<Calendar> {
  const keys = await dateKeysOf(cleaning, workspace);
  const calendar = await calendarOfTable(cleaning, keys, options);
  // An enum's code indexes a list. A join would do the same, but would not keep the rows in order.
  const labels = keys.length > 0 ? keys.map(({ key }) => sqlText(key)) : ["''"];
  await workspace.database.execute(`
    CREATE TYPE ${view}_key AS ENUM (${labels.join(', ')});
    CREATE VIEW ${view} AS ${datedQuery(cleaning, `${view}_key`, calendar.assignments)}`);
  return calendar;
}

const hasEnds = ({ mapping }: Cleaning): boolean => mapping.fileColumns.some(({ name }) => name === 'endDate');

/** The days on which rows end are among the keys, since they are written in the same order and help to decide it. */
async function dateKeysOf(cleaning: Cleaning, { database }: Workspace): Promise<(DateKey & { starts: number })[]> {
  const keysIn = (column: string, starts: string): string =>
    `SELECT ${column} AS key, count(*) AS n, ${starts} AS starts FROM ${cleaning.into} WHERE fault IS NULL GROUP BY 1`;
  const edges = mapsTotals(cleaning.mapping) ? `sum(${COUNT_COLUMN})` : 'count(*)';
  const keys = await database.all<DateKey & { starts: number }>(`
    SELECT key, sum(n)::DOUBLE AS "rows", sum(starts)::DOUBLE AS starts
    FROM (${keysIn('dateKey', edges)} ${hasEnds(cleaning) ? `UNION ALL ${keysIn('endKey', '0')}` : ''})
    GROUP BY key ORDER BY key LIMIT ${MOST_DATES + 1}`);
  if (keys.length > MOST_DATES) {
    const cause = 'its date columns hold too many different values to be dates';
    throw new InputError(
      cleaning.table.name,
      cause,
      'Name the right one with --column date=HEADER, or give --date-format',
    );
  }
  return keys;
}

async function calendarOfTable(
  { table, kind, mapping }: Cleaning,
  keys: (DateKey & { starts: number })[],
  options: ReadOptions,
): Promise<Calendar> {
  if (keys.length === 0) return { assignments: [], guesses: [], warnings: [] };
  const dateColumn = mapping.fileColumns.find(({ name }) => name === 'date');
  const twelveHour =
    !!dateColumn && sampleValues(table, dateColumn.index).some((text) => text.endsWith(' 12:00:00 AM'));
  const calendar = await calendarFor(
    {
      file: table.name,
      keys,
      twelveHour,
      statedOrder: mapping.statedOrder,
      publishedOrder: mapping.publishedOrder,
      personal: kind.personal,
      rejectsDoubt: table.isOfStream,
    },
    options,
  );
  if (kind.strays === 'apart' || table.isOfStream) return calendar;
  const starts = keys.map((key) => key.starts);
  const { assignments, warnings } = joinStrays(
    { file: table.name, edge: KINDS[kind.name].edge },
    calendar.assignments,
    starts,
  );
  return { ...calendar, assignments, warnings: [...calendar.warnings, ...warnings] };
}

function datedQuery(cleaning: Cleaning, keyType: string, assignments: Assignment[]): string {
  const { kind, mapping, into } = cleaning;
  const lookUp = (type: string, pick: (at: Assignment) => string | undefined, slot = 'slot'): string => {
    const items = assignments.map(pick).map((item) => (item === undefined ? 'NULL' : sqlText(item)));
    const [first = 'NULL'] = items;
    return items.every((item) => item === first) ? `${first}::${type}` : `([${items.join(', ')}]::${type}[])[${slot}]`;
  };
  const dateOf = (at: Assignment): string | undefined =>
    'date' in at && at.date.day !== null ? `${monthOf(at.date)}-${String(at.date.day).padStart(2, '0')}` : undefined;
  const dayOf = (at: Assignment): string | undefined =>
    'date' in at && monthOf(at.date) === at.month ? at.date.day?.toString() : undefined;
  const slotOf = (key: string): string => `enum_code(TRY_CAST(${key} AS ${keyType}))::INTEGER + 1`;

  const days = [...new Set(assignments.flatMap((at) => dateOf(at) ?? []))];
  const bad = ['bad'];
  const columns = Object.entries(kind.columns).map(([name, type], bit) => {
    const [rule, column] = [mapping.rules[name], sqlName(name)];
    if (!rule?.dated) return rule || name === 'date' ? column : `NULL::${type} AS ${column}`;
    const value = `TRY_CAST(${rule.dated(column, '"date"', 'endDate', days)} AS ${type})`;
    bad.push(`(${column} IS NOT NULL AND ${value} IS NULL)::INTEGER * ${2 ** bit}`);
    return `${value} AS ${column}`;
  });
  return `
    SELECT ${[...columns, ...Object.keys(mapping.extras).map(sqlName)].join(', ')},
      ${lookUp('VARCHAR', (at) => ('month' in at ? at.month : undefined))} AS month,
      ${lookUp('INTEGER', dayOf)} AS day,
      coalesce(fault, ${lookUp('VARCHAR', (at) => ('fault' in at ? at.fault : undefined))}) AS fault,
      ${bad.join(' + ')} AS bad, rounded, position
    FROM (
      SELECT *, ${lookUp('DATE', dateOf)} AS "date",
        ${hasEnds(cleaning) ? lookUp('DATE', dateOf, slotOf('endKey')) : 'NULL::DATE'} AS endDate
      FROM (SELECT *, rowid AS position, ${slotOf('dateKey')} AS slot FROM ${into}))`;
}
