// The fields that date a row, which every kind has.
import { numberOfMonth, numberOfName, WEEKDAYS } from '../values/dates.ts';
import type { Column } from './column.ts';
import type { Field } from './field.ts';
import type { Match } from './match.ts';
import { areWhole, mostly } from './value-tests.ts';

/** The first of these fields whose column holds the date too. */
export function carrierIn({ found }: Match, carriers: string[]): string | undefined {
  return carriers.find((name) => {
    const column = found.get(name)?.column;
    return column && holdsDates(column);
  });
}

export const holdsDates = (column: Column): boolean => column.dates() !== undefined;

/** Many numbers could be a spreadsheet's serial number or Unix time, so only those of this century's Unix time count. */
export function betraysDates(column: Column): boolean {
  const isJustNumber = (text: string): boolean => /^(\d{5}|\d{9}|[^1]\d{9}|\d{12}|[^1]\d{12})([.,]\d+)?$/.test(text);
  const dates = column.dates();
  return dates !== undefined && (dates.respell !== undefined || !mostly(column.values(), isJustNumber, 0.5));
}

const has = ({ found }: Match, ...names: string[]): boolean => names.every((name) => found.has(name));
const areWeekdays = (values: string[]): boolean => mostly(values, (text) => numberOfName(text, WEEKDAYS) > 0);
const namesMonth = (text: string): boolean => numberOfMonth(/^[\d\W]*(\p{L}+)[\d\W]*$/u.exec(text)?.[1] ?? '') > 0;

const areYears = ({ values }: Column): boolean => areWhole(values(), 1950, 2099);
const mayNumberWeekdays = (values: string[]): boolean => areWhole(values, 0, 7) && new Set(values).size === 7;

/** A name that says nothing, over most of the numbers from 1 to 12 with repeats, or over any of them beside the year. */
function mayNumberMonths({ concepts, unit, values, index, name }: Column, { found }: Match): boolean {
  const besideYear = Math.abs(index - (found.get('year')?.column.index ?? NaN)) === 1 && name !== '';
  return (
    concepts.size === 0 &&
    unit?.measure !== 'time' &&
    areWhole(values(), 1, 12) &&
    (besideYear || (new Set(values()).size > 7 && new Set(values()).size < values().length))
  );
}

/** `carriers` are the fields whose columns may hold the date before a time of day. */
export function dateFields(
  names: Record<'date' | 'year' | 'month' | 'day', string[]>,
  dateMeans: string[],
  carriers: string[],
): Record<'date' | 'year' | 'month' | 'day', Field> {
  const isCarried = (match: Match): boolean => carrierIn(match, carriers) !== undefined;
  const isDated = (match: Match): boolean => has(match, 'date') || isCarried(match);
  const objection = (column: Column): string | undefined => (betraysDates(column) ? 'are dates' : undefined);
  return {
    date: {
      names: names.date,
      means: [...dateMeans, 'day', 'time', 'month|period year?'],
      fits: holdsDates,
      resembles: betraysDates,
      needless: (match) => has(match, 'year', 'month', 'day') || isCarried(match),
      essential: true,
    },
    year: {
      names: names.year,
      means: ['year from?'],
      fits: areYears,
      resembles: (column) => column.concepts.size === 0 && areYears(column),
      needless: (match) => isDated(match) && !isYearless(match),
    },
    month: {
      names: names.month,
      means: ['month from? number? year?', 'month from? name'],
      mayMean: ['period'],
      fits: ({ values }) => areWhole(values(), 1, 12) || mostly(values(), (text) => numberOfMonth(text) > 0),
      resembles: (column, match) => mostly(column.values(), namesMonth) || mayNumberMonths(column, match),
      objection,
      needless: isDated,
      essential: true,
    },
    day: {
      names: names.day,
      means: ['day month from? number?', 'day from? number?'],
      fits: ({ values, concepts }) =>
        areWhole(values(), 1, 31) && (concepts.has('month') || !mayNumberWeekdays(values())),
      objection: (column) => (areWeekdays(column.values()) ? 'are days of the week' : objection(column)),
      needless: isDated,
    },
  };
}

export const WEEKDAY: Omit<Field, 'names'> = {
  means: ['day week name|number?'],
  fits: ({ values }) => areWhole(values(), 0, 7) || areWeekdays(values()),
};

/** Whether the dates lack their year, as `01170600` does. */
export function isYearless({ found }: Match): boolean {
  const column = found.get('date')?.column;
  const respell = column?.dates()?.respell;
  return !!column && !!respell && mostly(column.values(), (text) => respell(text).startsWith('--'), 0.5);
}
