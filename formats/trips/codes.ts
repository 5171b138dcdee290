import { sqlText } from '../../util/sql.ts';
import type { ColumnRule } from '../rows/mapping.ts';
import { asciiCode, looksLike, PRINTABLE, textRule } from '../rows/text-rule.ts';

/** A pattern that is valid in JavaScript and in DuckDB, and what replaces it. */
type Rewrite = [pattern: string, replacement: string];

/** What groups thousands, besides a point. */
const GROUPING = ",'’ \u00A0\u202F";

/**
 * A station's code is text: 7756.10 is not 7756.1. Only what a program does to a code that it took for a number is
 * undone: the .0 of pandas, grouped thousands, a decimal comma. A point groups only in a file with semicolons.
 */
function stationRewrites(delimiter: string | undefined): Rewrite[] {
  return [
    [`^([1-9]\\d?)[${GROUPING}${delimiter === ';' ? '.' : ''}](\\d{3})$`, '$1$2'],
    ['^(\\d+)[.,]0$', '$1'],
    ['^(\\d+),(\\d+)$', '$1.$2'],
  ];
}

/** A bike's code is a number wherever it looks like one. */
const BIKE_REWRITES: Rewrite[] = [
  [`^([1-9]\\d?)[${GROUPING}.](\\d{3})([.,]0+)?$`, '$1$2'],
  [`^([1-9]\\d\\d)[${GROUPING}](\\d{3})$`, '$1$2'],
  ['^0*(\\d+)([.,]0+)?$', '$1'],
];

function rewritten(text: string, rewrites: Rewrite[]): string {
  return rewrites.reduce(
    (sql, [pattern, to]) => `regexp_replace(${sql}, ${sqlText(pattern)}, ${sqlText(to.replaceAll('$', '\\'))})`,
    text,
  );
}

export function stationRule(input: string, delimiter: string | undefined): ColumnRule {
  return textRule(input, '\\d{1,20}(\\.\\d\\d)?|[A-Z]{2}\\d{1,20}', (tidy) => {
    const code = rewritten(tidy, stationRewrites(delimiter));
    return `CASE WHEN ${looksLike(tidy, PRINTABLE, 96)} THEN upper(${code}) END`;
  });
}

/** The code that `stationRule` gives for a cell that has been tidied. */
export function stationCode(text: string, delimiter: string | undefined): string {
  return stationRewrites(delimiter)
    .reduce((code, [pattern, to]) => code.replace(new RegExp(pattern), to), text)
    .toUpperCase();
}

export function bikeRule(input: string): ColumnRule {
  const rule = textRule(input, '\\d{1,20}', (tidy) => asciiCode(rewritten(tidy, BIKE_REWRITES)));
  // EcoBici pads every number, so its zeros are taken off without the tidying.
  const code = '"bike code"';
  return {
    ...rule,
    steps: [...(rule.steps ?? []), `${rule.value} AS ${code}`],
    value: `CASE WHEN starts_with(${code}, '0') AND regexp_full_match(${code}, '\\d+')
      THEN coalesce(nullif(ltrim(${code}, '0'), ''), '0') ELSE ${code} END`,
  };
}
