// What a file's name tells about the delivery that it belongs to.
import type { Month } from '../calendar/month.ts';

const MONTH_NAMES = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];

/** Whether a name says that its file is of this month, as `2024_1.zip`, `01-2024.csv` and `january.csv` do. */
export function namesMonth(name: string, month: Month): boolean {
  const [year, number] = [month.slice(0, 4), Number(month.slice(5))];
  const digits = `(?<!\\d)(${year}(\\D{1,7}0?${number}|${month.slice(5)}(\\d\\d)?)|0?${number}\\D${year})(?!\\d)`;
  if (new RegExp(digits).test(name)) return true;
  const words = name.toLowerCase().split(/[^a-z]+/);
  const years: string[] = name.match(/(?<!\d)(19|20)\d\d(?!\d)/g) ?? [year];
  return years.includes(year) && words.some((word) => word.length >= 3 && MONTH_NAMES[number - 1]?.startsWith(word));
}

/** The month of a delivery that is one of BTS's monthly zips. No other is known before it is read. */
export function btsMonthOf([name = '', ...others]: readonly string[]): Month | undefined {
  const [, year, number = ''] = /Performance_1987_present_(\d{4})_([1-9]|1[0-2])\.zip$/.exec(name) ?? [];
  return year && others.length === 0 ? `${year}-${number.padStart(2, '0')}` : undefined;
}
