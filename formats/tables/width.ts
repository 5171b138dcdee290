export interface WidthRule {
  /** The number of cells that a row should have. */
  usual: number;
  /** Whether the program that saved the file drops the empty cells at the end of a row. */
  trimmed: boolean;
  fits: (cells: string[]) => boolean;
}

/**
 * How many cells a row may have, judged by the header and the first rows. A row with a delimiter too many or too few
 * has its values under the wrong names, so another width than the header's must be a habit of the whole file.
 */
export function widthRule(header: string[], rows: string[][]): WidthRule {
  const named = header.findLastIndex((name) => name.trim() !== '') + 1;
  const short = rows.filter((cells) => cells.length < named);
  // Without a row that reaches the last name, the header may just as well belong to other rows.
  const trimmed =
    short.length >= Math.max(2, rows.length / 5) &&
    short.every((cells) => cells.length > 1) &&
    (short.length < rows.length || /^unnamed|^div/i.test(header[named - 1] ?? '')) &&
    rows.every((cells) => cells.at(-1) !== '');
  if (trimmed) return { usual: header.length, trimmed, fits: ({ length }) => length > 1 && length <= header.length };

  const endsEmpty = (cells: string[]): boolean => cells.length <= header.length || cells.at(-1)?.trim() === '';
  const usual =
    [named, header.length + 1].find(
      (width) => rows.filter((cells) => cells.length === width && endsEmpty(cells)).length > rows.length / 2,
    ) ?? header.length;
  return { usual, trimmed, fits: (cells) => cells.length === usual && endsEmpty(cells) };
}
