// Finding a place or a carrier by what someone has typed. A row has a `code`, and may have a `label` and a `name`.
import type { Row } from '../../model/query/table.ts';
import { textIn } from '../page/table.ts';

function wordsIn(text: string): string[] {
  return (
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

const [CODE, CITY, CITY_START, WORD_STARTS] = [0, 1, 2, 3];

/** How closely a row matches, or undefined if it does not. A label such as Dallas/Fort Worth names two cities. */
function closeness(row: Row, typed: string[]): number | undefined {
  const [text, code, label] = [typed.join(' '), wordsIn(textIn(row, 'code')).join(' '), textIn(row, 'label')];
  const cities = [label, ...label.split('/')].map((city) => wordsIn(city).join(' '));
  if (code === text) return CODE;
  if (cities.includes(text)) return CITY;
  if (cities.some((city) => city.startsWith(text))) return CITY_START;
  const words = wordsIn(`${code} ${label} ${textIn(row, 'name')}`);
  return typed.every((start) => words.some((word) => word.startsWith(start))) ? WORD_STARTS : undefined;
}

function ranked(rows: readonly Row[], query: string): { row: Row; rank: number }[] {
  const typed = wordsIn(query);
  return rows
    .flatMap((row) => {
      const rank = typed.length === 0 ? WORD_STARTS : closeness(row, typed);
      return rank === undefined ? [] : { row, rank };
    })
    .sort((a, b) => a.rank - b.rank);
}

/** That very code first, then cities, then the starts of words. Among equals, the rows keep their order. */
export function matching(rows: readonly Row[], query: string): Row[] {
  return ranked(rows, query).map(({ row }) => row);
}

/** The one row that the text can mean. A single word that only begins a city's name may mean a city that is not here. */
export function meantBy(rows: readonly Row[], query: string): Row | undefined {
  const [first, second] = ranked(rows, query);
  if (!first || first.rank === second?.rank) return rows.find(({ code }) => code === query.trim());
  return first.rank <= CITY || (first.rank === CITY_START && wordsIn(query).length > 1) ? first.row : undefined;
}
