import type { FlightColumn } from '../../model/flights/columns.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import type { ColumnRule } from '../rows/mapping.ts';
import { asciiCode, looksLike, PRINTABLE, textRule } from '../rows/text-rule.ts';
import type { Spelling } from '../tables/file-table.ts';
import { MISSING } from '../values/missing.ts';
import { MARKED_CODE } from './airport-values.ts';

/** How a column is spelled in a file, and its rule given the SQL name of the input. */
export interface Meaning {
  spelling: Spelling;
  rule: (input: string) => ColumnRule;
  mayBeGarbled?: boolean;
}

const WEEK_MINUTES = 7 * 24 * 60;

function numeric(spelling: Spelling, valid: (input: string) => string): Meaning {
  return { spelling, rule: (x) => ({ value: `CASE WHEN ${valid(x)} THEN ${x} END`, given: `NOT isnan(${x})` }) };
}

/** Minutes or miles. A half is rounded away from zero. */
function amount(least: number, most: number): Meaning {
  return {
    spelling: 'number',
    rule: (x) => ({
      value: `CASE WHEN ${x} BETWEEN ${least} AND ${most} THEN round(${x}) END`,
      given: `NOT isnan(${x})`,
      rounded: `${x} <> trunc(${x})`,
    }),
  };
}

function text(plain: string, clean: (tidy: string) => string, missing = MISSING): Meaning {
  return { spelling: 'text', rule: (x) => textRule(x, plain, clean, missing) };
}

/** Statistics packages write these for no value. */
const FILLERS = '(-999, -9999, 9999)';
const delay: Meaning = {
  spelling: 'number',
  rule: (x) => amount(-WEEK_MINUTES, WEEK_MINUTES).rule(`if(${x} IN ${FILLERS}, NULL, ${x})`),
};
const span = amount(0, WEEK_MINUTES);
// Some years label the small hours of the next day 2401 to 2959.
const clock = numeric(
  'clock',
  (x) => `CASE WHEN ${x} BETWEEN 0 AND 2959 THEN ${x} = trunc(${x}) AND ${x}::INTEGER % 100 < 60 END`,
);
const flag = numeric('flag', (x) => `${x} IN (0, 1)`);

/** A sequence ID is the airport's ID with two more digits. */
const airportId: Meaning = {
  spelling: 'number',
  rule: (x) => ({
    value: `CASE WHEN ${x} <> trunc(${x}) THEN NULL WHEN ${x} BETWEEN 1 AND 99999 THEN ${x}
      WHEN ${x} BETWEEN 1000000 AND 9999999 THEN trunc(${x} / 100) END`,
    given: `NOT isnan(${x})`,
  }),
};

/** A code, an ID or a name: an airport that nobody knows is still an airport. */
const airport = text('[A-Z]{3}|\\d{5}', (tidy) => {
  const withoutGrouping = `regexp_replace(${tidy}, '^(\\d\\d)[.,''\\p{Zs}]?(\\d{3})([.,]0+)?$', '\\1\\2')`;
  const bare = `regexp_replace(${withoutGrouping}, '${MARKED_CODE}', '\\1')`;
  const letter = '[:alnum:]\\x{C0}-\\x{24F}';
  return `CASE WHEN ${looksLike(bare, `[${letter}][${letter} .,_/()''-]*`, 64)} THEN upper(${bare}) END`;
});

export const MEANINGS: Record<Exclude<FlightColumn, 'date'>, Meaning> = {
  origin: airport,
  destination: airport,
  originId: airportId,
  destinationId: airportId,
  carrier: text(
    '[A-Z0-9]{2}',
    // Codes run up to "PA (1)". Anything longer is a name and keeps its case.
    (tidy) => `CASE WHEN ${looksLike(tidy, PRINTABLE, 80)}
      THEN if(regexp_full_match(${tidy}, '\\w{1,3}( \\(\\d\\))?'), upper(${tidy}), ${tidy}) END`,
    MISSING.filter((word) => word.toUpperCase() !== 'NA'),
  ),
  flightNumber: numeric('number', (x) => `${x} BETWEEN 0 AND 999999 AND ${x} = trunc(${x})`),
  // BTS's files of 2001 and 2002 have UNKNOW for no tail number, and in others bytes that are right in no encoding.
  tail: { ...text('N[0-9][A-Z0-9]{1,5}', asciiCode, [...MISSING, 'UNKNOW', 'UNKNOWN']), mayBeGarbled: true },
  scheduledDeparture: clock,
  actualDeparture: clock,
  departureDelay: delay,
  scheduledArrival: clock,
  actualArrival: clock,
  arrivalDelay: delay,
  departureMinutesLate: span,
  arrivalMinutesLate: span,
  serviceClass: text('[A-Z]', asciiCode),
  scheduledElapsed: span,
  elapsed: span,
  airTime: span,
  taxiOut: span,
  taxiIn: span,
  distance: amount(0, 20_000),
  cancelled: flag,
  cancellationCode: text('[A-D]', asciiCode),
  diverted: flag,
  carrierDelay: delay,
  weatherDelay: delay,
  nasDelay: delay,
  securityDelay: delay,
  lateAircraftDelay: delay,
};

/** IDs further apart than this go into separate texts. */
const WIDEST_GAP = 2000;

/**
 * Gives SQL for the code of an ID, or for null or ''. The codes are laid end to end in a text, which keeps the rows in
 * order as a join would not, and costs the planner nothing where a list of them costs it a quarter of a second.
 */
export function codeLookUp(codes: ReadonlyMap<number, string>): (id: string) => string {
  const ranges: { first: number; last: number }[] = [];
  for (const id of [...codes.keys()].sort((a, b) => a - b)) {
    const range = ranges.at(-1);
    if (range && id - range.last <= WIDEST_GAP) range.last = id;
    else ranges.push({ first: id, last: id });
  }
  const branches = ranges.map(({ first, last }) => {
    const list = Array.from({ length: last - first + 1 }, (_, at) => Array.from(codes.get(first + at) ?? ''));
    const width = list.reduce((most, code) => Math.max(most, code.length), 1);
    const all = sqlText(list.map((code) => code.join('') + ' '.repeat(width - code.length)).join(''));
    return (id: string): string =>
      `WHEN ${id} BETWEEN ${first} AND ${last} THEN rtrim(substring(${all}, (${id} - ${first}) * ${width} + 1, ${width}))`;
  });
  return (id) => `CASE ${branches.map((branch) => branch(id)).join(' ')} END`;
}

/**
 * One end of a flight, from its code column, its ID column or both. The file's own code wins. An ID that stands alone,
 * in either column, becomes its latest code, or stays as it is if nobody knows it.
 */
export function endRules(
  end: string,
  code: ColumnRule | undefined,
  id: ColumnRule | undefined,
  latestCode: (id: string) => string,
): [ColumnRule, ColumnRule] {
  const idColumn = sqlName(`${end} ID as written`);
  const written = sqlName(`${end} as written`);
  const writtenId = sqlName(`${end} as an ID`);
  const known = `coalesce(${writtenId}, ${idColumn})`;
  return [
    {
      steps: [
        ...(code?.steps ?? []),
        `(${code?.value ?? 'NULL'})::VARCHAR AS ${written}`,
        `(${id?.value ?? 'NULL'})::INTEGER AS ${idColumn}`,
        `CASE WHEN strlen(${written}) = 5 THEN TRY_CAST(regexp_extract(${written}, '^[1-9]\\d+$') AS INTEGER) END AS ${writtenId}`,
      ],
      value: `CASE WHEN ${written} IS NOT NULL AND ${writtenId} IS NULL THEN ${written}
        ELSE coalesce(nullif(${latestCode(known)}, ''), ${known}::VARCHAR) END`,
      given: 'false',
    },
    { value: known, given: id?.given ?? 'false' },
  ];
}

/** SQL, after the steps of `endRules`, for whether an end's code had to come from the airport table. */
export function wasLookedUp(end: string): string {
  return `(${sqlName(`${end} as written`)} IS NULL OR ${sqlName(`${end} as an ID`)} IS NOT NULL)`;
}
