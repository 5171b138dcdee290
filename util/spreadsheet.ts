/** A spreadsheet runs text that starts like a formula. An apostrophe in front keeps it text; numbers are left alone. */
export function spreadsheetSafe(cell: string | number | boolean | null): string {
  if (cell === null) return '';
  return typeof cell === 'string' && /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : String(cell);
}
