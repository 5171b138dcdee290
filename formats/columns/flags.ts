import { shellWord } from '../../util/words.ts';
import { printable } from '../refusals.ts';

export function columnFlag(field: string, header: string): string {
  return `--column ${shellWord(printable(`${field}=${header}`))}`;
}

export function setFlag(field: string, value: string): string {
  return `--set ${shellWord(printable(`${field}=${value}`))}`;
}
