import { InputError } from '../../model/errors.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import type { Job } from '../job.ts';
import { sampleValues } from '../tables/columns.ts';
import { monthOf } from '../values/dates.ts';
import { settleCalendar, type Calendar, type DateKey, type Placement } from './calendar.ts';
import type { Staging } from './stage.ts';
import { joinStrays } from './strays.ts';

/** Over 130 years of days. */
const MOST_DATES = 50_000;

/**
 * Settles the dates of a staged table, and defines `view` over it: the kind's columns, the plan's extras, then `month`,
 * `day` (null unless the date lies in that month), `fault`, `bad`, `rounded` and `position` (from 0, in the order of
 * the table's rows).
 */
export async function place(staging: Staging, view: string, options: ReadOptions, job: Job): Promise<Calendar> {
  const keys = await dateKeysOf(staging, job);
  const calendar = await calendarOf(staging, keys, options);
  // An enum's code indexes a list. A join would do the same, but would not keep the rows in order.
  const labels = keys.length > 0 ? keys.map(({ key }) => sqlText(key)) : ["''"];
  await job.database.run(`
    CREATE TYPE ${view}_key AS ENUM (${labels.join(', ')});
    CREATE VIEW ${view} AS ${placedQuery(staging, `${view}_key`, calendar.placements)}`);
  return calendar;
}

const hasEnds = ({ plan }: Staging): boolean => plan.inputs.some(({ name }) => name === 'endDate');

/** The days on which rows end are among the keys, since they are written in the same order and help to settle it. */
async function dateKeysOf(staging: Staging, { database }: Job): Promise<(DateKey & { starts: number })[]> {
  const keysIn = (column: string, starts: string): string =>
    `SELECT ${column} AS key, count(*) AS n, ${starts} AS starts FROM ${staging.into} WHERE fault IS NULL GROUP BY 1`;
  const keys = await database.all<DateKey & { starts: number }>(`
    SELECT key, sum(n)::DOUBLE AS "rows", sum(starts)::DOUBLE AS starts
    FROM (${keysIn('dateKey', 'count(*)')} ${hasEnds(staging) ? `UNION ALL ${keysIn('endKey', '0')}` : ''})
    GROUP BY key ORDER BY key LIMIT ${MOST_DATES + 1}`);
  if (keys.length > MOST_DATES) {
    const cause = 'its date columns hold too many different values to be dates';
    throw new InputError(staging.table.name, cause, 'Check the header');
  }
  return keys;
}

async function calendarOf(
  { table, kind, plan }: Staging,
  keys: (DateKey & { starts: number })[],
  options: ReadOptions,
): Promise<Calendar> {
  if (keys.length === 0) return { placements: [], guesses: [], warnings: [] };
  const dateInput = plan.inputs.find(({ name }) => name === 'date');
  const twelveHour = !!dateInput && sampleValues(table, dateInput.index).some((text) => text.endsWith(' 12:00:00 AM'));
  const calendar = await settleCalendar(
    { file: table.name, keys, twelveHour, publishedOrder: plan.publishedOrder, personal: kind.personal },
    options,
  );
  if (kind.strays === 'apart') return calendar;
  const starts = keys.map((key) => key.starts);
  const { placements, warnings } = joinStrays(table.name, calendar.placements, starts);
  return { ...calendar, placements, warnings: [...calendar.warnings, ...warnings] };
}

function placedQuery(staging: Staging, keyType: string, placements: Placement[]): string {
  const { kind, plan, into } = staging;
  const lookUp = (type: string, pick: (at: Placement) => string | undefined, slot = 'slot'): string => {
    const items = placements.map(pick).map((item) => (item === undefined ? 'NULL' : sqlText(item)));
    const [first = 'NULL'] = items;
    return items.every((item) => item === first) ? `${first}::${type}` : `([${items.join(', ')}]::${type}[])[${slot}]`;
  };
  const dateOf = (at: Placement): string | undefined =>
    'date' in at && at.date.day !== null ? `${monthOf(at.date)}-${at.date.day}` : undefined;
  const dayOf = (at: Placement): string | undefined =>
    'date' in at && monthOf(at.date) === at.month ? at.date.day?.toString() : undefined;
  const slotOf = (key: string): string => `enum_code(TRY_CAST(${key} AS ${keyType}))::INTEGER + 1`;

  const bad = ['bad'];
  const columns = Object.entries(kind.columns).map(([name, type], bit) => {
    const [rule, column] = [plan.rules[name], sqlName(name)];
    if (!rule?.dated) return rule || name === 'date' ? column : `NULL::${type} AS ${column}`;
    const value = `TRY_CAST(${rule.dated(column, '"date"', 'endDate')} AS ${type})`;
    bad.push(`(${column} IS NOT NULL AND ${value} IS NULL)::INTEGER * ${2 ** bit}`);
    return `${value} AS ${column}`;
  });
  return `
    SELECT ${[...columns, ...Object.keys(plan.extras).map(sqlName)].join(', ')},
      ${lookUp('VARCHAR', (at) => ('month' in at ? at.month : undefined))} AS month,
      ${lookUp('INTEGER', dayOf)} AS day,
      coalesce(fault, ${lookUp('VARCHAR', (at) => ('fault' in at ? at.fault : undefined))}) AS fault,
      ${bad.join(' + ')} AS bad, rounded, position
    FROM (
      SELECT *, ${lookUp('DATE', dateOf)} AS "date",
        ${hasEnds(staging) ? lookUp('DATE', dateOf, slotOf('endKey')) : 'NULL::DATE'} AS endDate
      FROM (SELECT *, rowid AS position, ${slotOf('dateKey')} AS slot FROM ${into}))`;
}
