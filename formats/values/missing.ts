/**
 * What programs and people write where there is no value. Case matters, since NAN is an airport. NA is also a
 * carrier, which the carrier's own rule sees to.
 */
export const MISSING = [
  ...['', 'NA', 'na', 'N/A', 'n/a', '#N/A', '<NA>', 'NaN', 'nan', 'NaT'],
  ...['NULL', 'null', 'Null', '\\N', 'None', 'none', '-', '--', '–', '—', '.'],
];

const missing = new Set(MISSING);

export function isMissing(text: string): boolean {
  return missing.has(text);
}
