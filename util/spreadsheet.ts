/** The negative numbers that a result gives as text, because JavaScript or JSON cannot hold them. */
const NUMBER_AS_TEXT = /^-(\d{16,}|Infinity)$/;

/** A spreadsheet runs text that starts like a formula. An apostrophe in front keeps it text; numbers are left alone. */
export function spreadsheetSafe(cell: string | number | boolean | null): string {
  if (cell === null) return '';
  return typeof cell === 'string' && /^[=+\-@\t\r]/.test(cell) && !NUMBER_AS_TEXT.test(cell)
    ? `'${cell}`
    : String(cell);
}
