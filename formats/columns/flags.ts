import { printable } from '../refusals.ts';

/** As a POSIX shell takes it for one word, whatever a file's header holds. */
function shellWord(text: string): string {
  return /^[\p{L}\p{N}_=:.,/+-]+$/u.test(text) ? text : `'${printable(text).replaceAll("'", "'\\''")}'`;
}

export function columnFlag(field: string, header: string): string {
  return `--column ${shellWord(`${field}=${header}`)}`;
}

export function setFlag(field: string, value: string): string {
  return `--set ${shellWord(`${field}=${value}`)}`;
}
