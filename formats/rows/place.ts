import { InputError } from '../../model/errors.ts';
import type { ReadOptions } from '../../model/reading.ts';
import { sqlName, sqlText } from '../../model/sql.ts';
import type { Job } from '../job.ts';
import { sampleValues } from '../tables/columns.ts';
import { settleCalendar, type Calendar, type Placement } from './calendar.ts';
import type { Staging } from './stage.ts';

/** Over 130 years of days. */
const MOST_DATES = 50_000;

/**
 * Settles the dates of a staged table, and defines `view` over it: the kind's columns, then `month`, `fault`, `bad`,
 * `rounded` and `position` (from 0, in the order of the table's rows).
 */
export async function place(
  staging: Staging,
  view: string,
  options: ReadOptions,
  { database }: Job,
): Promise<Calendar> {
  const { table, kind, plan, into } = staging;
  const keys = await database.all<{ key: string; rows: number }>(
    `SELECT dateKey AS key, count(*)::DOUBLE AS "rows" FROM ${into} WHERE fault IS NULL
     GROUP BY ALL ORDER BY key LIMIT ${MOST_DATES + 1}`,
  );
  if (keys.length > MOST_DATES) {
    throw new InputError(table.name, 'its date columns hold too many different values to be dates', 'Check the header');
  }
  const dateInput = plan.inputs.find(({ name }) => name === 'date');
  const twelveHour = !!dateInput && sampleValues(table, dateInput.index).some((text) => text.endsWith(' 12:00:00 AM'));
  const calendar =
    keys.length > 0
      ? await settleCalendar({ file: table.name, keys, twelveHour, monthFirstColumn: plan.monthFirstColumn }, options)
      : { placements: [], guesses: [], warnings: [] };

  // An enum's code indexes a list. A join would do the same, but would not keep the rows in order.
  const labels = keys.length > 0 ? keys.map(({ key }) => sqlText(key.replaceAll('\0', ''))) : ["''"];
  await database.run(`CREATE TYPE ${view}_key AS ENUM (${labels.join(', ')})`);
  const lookUp = (type: string, pick: (placement: Placement) => string | undefined): string => {
    const items = calendar.placements.map(pick).map((item) => (item === undefined ? 'NULL' : sqlText(item)));
    return items.every((item) => item === 'NULL') ? `NULL::${type}` : `([${items.join(', ')}]::${type}[])[slot]`;
  };
  const date = lookUp('DATE', (at) =>
    'date' in at && at.date.day !== null ? `${at.month}-${at.date.day}` : undefined,
  );
  const columns = Object.entries(kind.columns).map(([name, type]) => {
    const value = name === 'date' ? date : plan.rules[name] ? sqlName(name) : `NULL::${type}`;
    return `${value} AS ${sqlName(name)}`;
  });
  await database.run(`
    CREATE VIEW ${view} AS
    SELECT ${columns.join(', ')}, ${lookUp('VARCHAR', (at) => ('month' in at ? at.month : undefined))} AS month,
      coalesce(fault, ${lookUp('VARCHAR', (at) => ('fault' in at ? at.fault : undefined))}) AS fault, bad, rounded, position
    FROM (SELECT *, rowid AS position, enum_code(TRY_CAST(dateKey AS ${view}_key))::INTEGER + 1 AS slot FROM ${into})`);
  return calendar;
}
