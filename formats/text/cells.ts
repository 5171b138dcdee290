const QUOTE = 34;
const SPACE = 32;

/**
 * The cells of one record; 'open' if it ends inside a quoted cell, 'broken' if text follows a closing quote.
 * A streaming CSV parser cannot resume after a stray quote: it takes the lines that follow into one cell. Splitting
 * record by record lets such damage cost one row.
 */
export function splitCells(text: string, delimiter: string): string[] | 'open' | 'broken' {
  if (!text.includes('"')) return text.split(delimiter);
  const separator = delimiter.charCodeAt(0);
  const padding = separator === SPACE ? NaN : SPACE;
  const cells: string[] = [];
  for (let at = 0; ; at++) {
    let start = at;
    while (text.charCodeAt(start) === padding) start++;
    if (text.charCodeAt(start) === QUOTE) {
      let close = text.indexOf('"', start + 1);
      let escaped = false;
      while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) {
        escaped = true;
        close = text.indexOf('"', close + 2);
      }
      if (close < 0) return 'open';
      const cell = text.slice(start + 1, close);
      cells.push(escaped ? cell.replaceAll('""', '"') : cell);
      at = close + 1;
      while (text.charCodeAt(at) === padding) at++;
      if (at < text.length && text.charCodeAt(at) !== separator) return 'broken';
    } else {
      let end = start;
      while (end < text.length && text.charCodeAt(end) !== separator) end++;
      cells.push(text.slice(at, end));
      at = end;
    }
    if (at >= text.length) return cells;
  }
}
