import { sqlText } from '../../util/sql.ts';
import { MISSING } from '../values/missing.ts';
import type { ColumnRule } from './mapping.ts';

/** SQL for a text without its padding, its line breaks and a spreadsheet's wrapping, as `unwrap` gives it. */
export function tidied(input: string): string {
  const padding = '[\\s\\p{Z}]*';
  return `regexp_replace(regexp_replace(nfc_normalize(${input}), '[\\r\\n]+', ' ', 'g'), '(?s)^${padding}(?:="(.*)"|''([^'']*?)''?|(.*?))${padding}\\x00*$', '\\1\\2\\3')`;
}

/** The rule of a text column. `plain` is a pattern that nearly every value matches, and that spares it the tidying. */
export function textRule(input: string, plain: string, clean: (tidy: string) => string, missing = MISSING): ColumnRule {
  const tidy = `"tidy ${input.slice(1)}`;
  const isPlain = `${input} = '' OR regexp_full_match(${input}, '${plain}')`;
  const given = `${tidy} NOT IN (${missing.map(sqlText).join(', ')})`;
  return {
    steps: [`CASE WHEN NOT (${isPlain}) THEN ${tidied(input)} END AS ${tidy}`],
    value: `CASE WHEN ${tidy} IS NULL THEN nullif(${input}, '') WHEN ${given} THEN ${clean(tidy)} END`,
    given: `CASE WHEN ${tidy} IS NOT NULL THEN ${given} END`,
  };
}

/** The length is tested apart, because a counted repeat of a Unicode class takes 100 ms to compile. */
export function looksLike(tidy: string, pattern: string, longest: number): string {
  return `length(${tidy}) <= ${longest} AND regexp_full_match(${tidy}, '${pattern}')`;
}

export function asciiCode(tidy: string): string {
  return `CASE WHEN ${looksLike(tidy, '[ -~]+', 40)} THEN upper(${tidy}) END`;
}

/** Free text, which must hold neither a control character nor the mark that one was replaced by. */
export const PRINTABLE = '[^\\p{Cc}\\x{FFFD}]+';
