import { sqlName, sqlText } from '../../util/sql.ts';
import type { ColumnRule } from '../rows/mapping.ts';
import { tidied } from '../rows/text-rule.ts';
import { MISSING } from '../values/missing.ts';
import { TIME_OF_DAY } from '../values/spellings.ts';
import { clockChanges } from '../../model/calendar/zones.ts';

export const DAY_SECONDS = 86_400;

const PLAIN = '(\\d{4}-\\d\\d-\\d\\d )?([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?';

/**
 * The seconds since midnight in a time of day, alone or after a date, in a spreadsheet's fraction of a day or in Unix
 * time. Nearly every value differs from the last, so this is SQL and not a look-up of spellings. With `dated`, the
 * column also holds the date, and a date alone is midnight: R and spreadsheets leave 00:00:00 out.
 */
export function timeOfDay(name: string, dated: boolean): ColumnRule {
  const step = (what: string): string => sqlName(`${name} ${what}`);
  const [input, tidy, clock, seconds] = [sqlName(name), step('tidied'), step('as a clock'), step('in seconds')];
  const field = (key: string): string => `TRY_CAST(replace(${clock}.${key}, ',', '.') AS DOUBLE)`;
  const [hours, minutes, rest] = [field('h'), field('m'), field('s')];
  const number = `replace(${tidy}, ',', '.')::DOUBLE`;
  const given = `${tidy} NOT IN (${MISSING.map(sqlText).join(', ')})`;
  const hour = `CASE WHEN ${clock}.half = '' THEN if(${hours} < 24 OR ${hours} = 24 AND ${minutes} = 0, ${hours}, NULL)
    WHEN ${hours} <= 12 THEN ${hours} % 12 + if(lower(${clock}.half) = 'p', 12, 0) END`;
  return {
    steps: [
      `CASE WHEN NOT regexp_full_match(${input}, '${PLAIN}') THEN ${tidied(input)} END AS ${tidy}`,
      `regexp_extract(${tidy}, ${sqlText(`(?i)${TIME_OF_DAY}`)}, ['h', 'm', 's', 'half']) AS ${clock}`,
      `CASE WHEN ${tidy} IS NULL THEN epoch_us(if(${input}[3] = ':', ${input}, ${input}[12:])::TIME) / 1e6
        WHEN ${clock}.h <> '' THEN CASE WHEN ${minutes} < 60 AND coalesce(${rest}, 0) < 60
          THEN (${hour}) * 3600 + ${minutes} * 60 + coalesce(${rest}, 0) END
        WHEN regexp_full_match(${tidy}, '(0|[2-7]\\d{4})([.,]\\d+)?|\\d([.,]\\d+)?[eE]-\\d\\d?')
          THEN least(round(${number} % 1 * ${DAY_SECONDS}), ${DAY_SECONDS - 1})
        WHEN regexp_full_match(${tidy}, '\\d{12,13}(\\.0+)?') THEN ${number} % ${DAY_SECONDS * 1000} / 1000
        WHEN regexp_full_match(${tidy}, '\\d{9,10}(\\.\\d+)?') THEN ${number} % ${DAY_SECONDS}
        WHEN ${String(dated)} AND ${given} AND NOT contains(${tidy}, ':') THEN 0 END AS ${seconds}`,
    ],
    value: seconds,
    given: `${seconds} IS NOT NULL OR ${given}`,
  };
}

/** The start, with its fraction of a second dropped so that it stays on its own day. */
export function startRule(time: ColumnRule): ColumnRule {
  return { ...time, dated: (value, date) => `${date}::TIMESTAMP + to_seconds(floor(${value})::BIGINT)` };
}

/**
 * The length of a trip as the difference of two local clocks. The steps of `start` are taken to be there already. Where the
 * `zone` is known, a change of its clocks during the trip is taken out.
 */
export function differenceRule(
  start: ColumnRule,
  end: ColumnRule,
  hasEndDate: boolean,
  zone: string | undefined,
): ColumnRule {
  return {
    steps: end.steps,
    value: `${end.value} - ${start.value}`,
    given: `(${end.given}) AND (${start.given})`,
    dated: (value, date, endDate, days) => {
      const from = `(epoch(${date}) + timeOfStart)`;
      const changes = (zone === undefined ? [] : clockChanges(zone, days)).map(
        ({ wall, by }) => [wall / 1000, by / 1000] as const,
      );
      // The hour before the clocks go back comes twice. A trip that seems to end before it starts has met both.
      const goesBack = changes.map(
        ([at, by]) => `${from} BETWEEN ${at + by} AND ${at} AND ${value} BETWEEN ${by} AND -1`,
      );
      const laterDays = hasEndDate
        ? `(${endDate} - ${date})`
        : `(${value} < 0 AND NOT (${[...goesBack, 'false'].join(' OR ')}))::INTEGER`;
      const shown = `(${value} + ${laterDays} * ${DAY_SECONDS})`;
      const jumps = changes.map(([at, by], index) => {
        const spans = `${from} < ${at + Math.min(by, 0)} AND ${from} + ${shown} >= ${at + Math.max(by, 0)}`;
        return ` - if(${spans} OR ${goesBack[index] ?? ''} AND ${shown} < 0, ${by}, 0)`;
      });
      return `round(${shown}${jumps.join('')})`;
    },
  };
}

export function durationRule(input: string, unitSeconds: number): ColumnRule {
  const seconds = `${input} * ${unitSeconds}`;
  return {
    value: `CASE WHEN abs(${seconds}) < ${2 ** 31 - 1} THEN round(${seconds}) END`,
    given: `NOT isnan(${input})`,
  };
}
