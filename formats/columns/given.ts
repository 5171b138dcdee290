// What the user said about a table's columns, with --column and --set.
import { InputError } from '../../model/errors.ts';
import { nearest } from '../../util/suggest.ts';
import { listSome } from '../../util/words.ts';
import { quoted, UnusableFileError } from '../refusals.ts';
import { plainName } from '../tables/columns.ts';
import { type Column, constantColumn } from './column.ts';
import { measureOf } from './field.ts';
import { columnFlag, setFlag } from './flags.ts';
import type { Match } from './match.ts';
import { type Unit, UNIT_WORDS, UNITS } from './units.ts';

/** The ways to read what follows `FIELD=`: as a header, or as a header, a colon and a unit. */
export function readingsOf(argument: string): { header: string; unit?: Unit }[] {
  const [, header, word = ''] = /^(.+):\s*(\w+)$/.exec(argument) ?? [];
  const unit = UNIT_WORDS.get(word.toLowerCase());
  return [{ header: argument }, ...(header && unit ? [{ header, unit }] : [])];
}

export function columnsNamed({ columns }: Match, header: string): Column[] {
  const tests: ((column: Column) => boolean)[] = [
    ({ index }) => index >= 0 && String(index + 1) === header,
    ({ name }) => name === header,
    ({ plain }) => plain !== '' && plain === plainName(header),
  ];
  return tests.map((test) => columns.filter(test)).find((named) => named.length > 0) ?? [];
}

export function applyColumnFlags(match: Match): void {
  const { table, fields, options } = match;
  for (const [name, argument] of Object.entries(options.columns ?? {})) {
    if (argument === '') continue;
    const flag = columnFlag(name, argument);
    const readings = readingsOf(argument).map(({ header, unit }) => ({ named: columnsNamed(match, header), unit }));
    const { named: [column, ...others] = [], unit } = readings.find(({ named }) => named.length > 0) ?? {};
    if (!column) throw noSuchColumn(match, name, argument);
    if (others.some(({ index }) => index >= 0)) {
      const flags = [column, ...others].map(({ index }) => columnFlag(name, String(index + 1)));
      throw new InputError(table.name, `${flag} names several columns`, `Give a position: ${flags.join(' or ')}`);
    }
    if (column.personal) {
      throw new InputError(
        table.name,
        `${flag} names a column about a person, which is never read as a field`,
        'Leave the flag out. To have the column in `sql`, name it with --keep',
      );
    }
    if (unit && unit.measure !== measureOf(fields[name])) {
      throw new InputError(table.name, `${name} is not measured in ${unit.name}`, `Correct ${flag}`);
    }
    const written = column.unit?.measure === measureOf(fields[name]) ? column.unit : undefined;
    match.found.set(name, { column, by: 'flag', unit: unit ?? written });
  }
}

function noSuchColumn({ table, fields, columns }: Match, name: string, argument: string): InputError {
  const measure = measureOf(fields[name]);
  const units = Object.values(UNITS).flatMap((unit) => (unit.measure === measure ? [unit.name] : []));
  const labels = columns.map(({ label }) => label);
  const near = nearest(argument, labels);
  const advice =
    units.length > 0 && argument.includes(':')
      ? `The units are ${units.join(', ')}`
      : table.headerless
        ? `It has no header, so give a position from 1 to ${table.header.length}`
        : `Its ${near.length > 0 ? `nearest is ${near.join(' or ')}` : `columns are ${listSome(labels, 30)}`}`;
  return new UnusableFileError(
    table.name,
    `${columnFlag(name, argument)} names no column of it. ${advice}`,
    'Correct the flag',
  );
}

/** What a file holds is never overridden. */
export function applySetFlags(match: Match): void {
  const { table, fields, options, found } = match;
  for (const [name, value] of Object.entries(options.set ?? {})) {
    const column = constantColumn(name, value, value, options.dateFormat);
    const field = fields[name];
    if (field && !(field.takes ?? field.fits)(column, match)) {
      throw new InputError(table.name, `${quoted(value)} cannot be its ${name}`, `Correct ${setFlag(name, value)}`);
    }
    const holder = found.get(name);
    if (holder) overrule(match, name, value, [name, holder.column]);
    else found.set(name, { column, by: 'set' });
  }
}

/** Tells the user that a `--set` gave way to a column, and how to have it otherwise. */
function overrule(match: Match, name: string, value: string, [field, { label }]: [string, Column]): void {
  match.warnings.push(
    `${setFlag(name, value)} was not used where ${label} gives the ${name}. To pass over that column, add ${columnFlag(field, '')}.`,
  );
}

/** Takes back a folder's or a flag's value for a field that one of the table's own columns gives in another form. */
export function yieldTo(match: Match, name: string, holders: string[]): void {
  const { column, by } = match.found.get(name) ?? {};
  const holder = [...match.found].find(([field, chosen]) => holders.includes(field) && chosen.column.index >= 0);
  if (column?.constant === undefined || !holder) return;
  match.found.delete(name);
  if (by === 'set') overrule(match, name, column.constant, [holder[0], holder[1].column]);
}
