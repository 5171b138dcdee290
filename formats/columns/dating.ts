// Which columns date a table's rows, and the guard that keeps --month from overriding dates that are there.
import { InputError } from '../../model/errors.ts';
import { DATE_FIELDS } from '../rows/calendar.ts';
import { monthInName } from '../tables/file-names.ts';
import type { FileColumn } from '../tables/file-table.ts';
import type { DateOrder } from '../values/dates.ts';
import { flagsFor, suspectsOf } from './advice.ts';
import { type Column, isConstant } from './column.ts';
import { betraysDates, carrierIn, isYearless } from './date-fields.ts';
import { columnFlag } from './flags.ts';
import { yieldTo } from './given.ts';
import { fileColumnOf } from './inputs.ts';
import { isOpen, type Match } from './match.ts';
import { areWhole, mostly } from './value-tests.ts';

/** Settles which columns date the rows, and gives them as the calendar reads them. */
export function datingColumns(match: Match, carriers: string[]): FileColumn[] {
  const { found } = match;
  refuseCutStamps(match, ['date', ...carriers]);
  const carrier = carrierIn(match, carriers) ?? '';
  yieldTo(match, 'date', ['month', carrier]);
  const carried = found.get(carrier);
  if (carried && isOpen(match, 'date') && !['year', 'month', 'day'].every((name) => ownColumn(match, name))) {
    found.set('date', carried);
  }
  for (const name of isYearless(match) ? ['month', 'day'] : ['year', 'month', 'day']) {
    if (found.get(name)?.by === 'set') yieldTo(match, name, ['date']);
  }
  noteFormat(match);
  refuseHiddenDates(match);
  refuseQuarters(match);
  return DATE_FIELDS.flatMap((name) => {
    const column = found.get(name)?.column;
    if (!column) return [];
    return name === 'date' ? fileColumnOf(name, column, 'date', 'dates') : fileColumnOf(name, column, 'text');
  });
}

/** A spreadsheet shows a time with fractions of a second as `10:07.0`, and saves only what it shows. */
function refuseCutStamps({ found, table }: Match, fields: string[]): void {
  const cut = fields
    .map((name) => found.get(name)?.column)
    .find((column) => column && mostly(column.values(), (text) => /^\d\d:\d\d[.,]\d$/.test(text), 0.5));
  if (!cut) return;
  throw new InputError(
    table.name,
    `${cut.label} has only minutes and seconds. A spreadsheet cut off its dates and hours when it saved the file`,
    'Deliver the file as its publisher gives it, without opening and saving it',
  );
}

/** A field's column, unless it is empty or the user's own word. */
function ownColumn({ found }: Match, name: string): Column | undefined {
  const { column, by } = found.get(name) ?? {};
  return by !== 'set' && column?.values().length ? column : undefined;
}

function noteFormat({ found, table, options: { dateFormat }, guesses }: Match): void {
  const date = found.get('date')?.column;
  if (!date || isConstant(date) || date.derived) return;
  const format = date.dates()?.format;
  if (dateFormat !== undefined && format !== dateFormat) {
    throw new InputError(
      table.name,
      `--date-format does not fit the values of ${date.label}`,
      'Correct it or leave it out',
    );
  }
  if (format !== undefined) guesses.push(`The dates in ${date.label} were read as ${format}.`);
}

/** A month or a year is about to come from a flag or a name. If a column looks like it, every row could land in one month. */
function refuseHiddenDates(match: Match): void {
  if (match.options.columns?.date === '') return;
  const isDated = ownColumn(match, 'date') !== undefined;
  const lacking = [
    ...(isDated || ownColumn(match, 'month') ? [] : ['month']),
    ...((isDated && !isYearless(match)) || ownColumn(match, 'year') ? [] : ['year']),
  ];
  if (lacking.length === 0) return;
  const own = new Map([...match.found].filter(([name]) => ownColumn(match, name)));
  // A date can also be inside a column that is read as something else, such as a flight's name.
  const inUse = [...own.values()].map(({ column }) => column).filter((column) => !areWhole(column.values(), 0, 1e7));
  for (const name of isDated ? lacking : ['date', ...lacking]) {
    const suspects = [
      ...suspectsOf({ ...match, found: own }, name),
      ...(name === 'date' ? inUse.filter(betraysDates) : []),
    ];
    const filled = suspects.filter(({ values }) => values().length > 0);
    if (filled.length === 0) continue;
    throw new InputError(
      match.table.name,
      `no column was recognised as its ${name}, but ${filled.map(({ label }) => label).join(' or ')} seems to hold it`,
      `To use it, add ${flagsFor(name, filled)}. If it is something else, add ${columnFlag(name, '')}`,
    );
  }
}

/** In a table of quarters, the 3 of `fares_2019_3.csv` is no month, and no month holds the rows of another quarter. */
function refuseQuarters(match: Match): void {
  const { table, options, columns } = match;
  const quarter = columns.find(({ plain }) => ['quarter', 'qtr', 'trimestre'].includes(plain));
  const month = Number(options.set?.month ?? (options.month ?? monthInName(table.name))?.slice(5));
  if (!quarter || !month || ownColumn(match, 'date') || ownColumn(match, 'month') || options.columns?.date === '')
    return;
  if (quarter.values().every((text) => (Number(text) || Math.ceil(month / 3)) === Math.ceil(month / 3))) return;
  throw new InputError(
    table.name,
    `no column was recognised as its month, and ${quarter.label} shows that its rows are not all of month ${month}`,
    `Name a column with ${columnFlag('month', 'HEADER')}. To put them all in one month, add ${columnFlag('date', '')} and --month`,
  );
}

/** The order that a header states, as `Date (MM/DD/YYYY)` does. */
export function statedOrder({ found }: Match): DateOrder | undefined {
  const name = found.get('date')?.column.name ?? '';
  if (/mm?[-/.]dd?[-/.]yy/i.test(name)) return 'month-first';
  return /dd?[-/.]mm?[-/.](yy|aa)/i.test(name) ? 'day-first' : undefined;
}
