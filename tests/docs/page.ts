import { readFileSync } from 'node:fs';

export const pageOf = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

/**
 * The `sh` blocks of a page, each with the output that the page shows for it: `rows` from a table that follows at
 * once, or `text` from a `text` block before the next commands.
 */
export function stepsOf(page) {
  return page
    .split(/^```sh\n/m)
    .slice(1)
    .map((part) => {
      const [, script, after] = /^(.*?)\n```\n(.*)/s.exec(part);
      const table = /^\n((?:\|.*\n)+)/.exec(after)?.[1];
      return { script, rows: table && markdownRows(table), text: /^```text\n(.*?)```/ms.exec(after)?.[1] };
    });
}

function markdownRows(table) {
  const cellsOf = (line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
  const [columns, , ...rows] = table.trim().split('\n').map(cellsOf);
  return rows.map((cells) => Object.fromEntries(columns.map((column, index) => [column, cells[index]])));
}

/** The rows of the table that a command printed first. Cells can be empty, so each goes to the heading above it. */
export function printedRows(output) {
  const cellsOf = (line) =>
    [...line.matchAll(/\S+( \S+)*/g)].map(({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
  const [headings, ...rows] = output.split('\n\n')[0].trimEnd().split('\n').map(cellsOf);
  const headingOf = (cell) => headings.find(({ start, end }) => start < cell.end && cell.start < end)?.text;
  return rows.map((cells) => Object.fromEntries(cells.map((cell) => [headingOf(cell), cell.text])));
}

/** The `cypher` blocks under each heading of the page of recipes that has any. */
export function recipesByHeading() {
  const sections = pageOf('cypher.md')
    .split(/^#+ /m)
    .map((section) => [section.split('\n')[0], [...section.matchAll(/```cypher\n(.*?)```/gs)].map(([, text]) => text)]);
  return Object.fromEntries(sections.filter(([, recipes]) => recipes.length > 0));
}
