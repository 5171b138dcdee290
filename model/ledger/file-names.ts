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

/** A number that ends a name, as in `x_2` or `x (2)`; or one after the word "part", and whatever follows it. */
const PART_NUMBER = /[-_ .(]+\d{1,5}\)?$|[-_ .]*(?<![a-z])(part|pt)[-_ .]?\d+.*$/;

/** Whether two different names are the same but for a part number, which one of them may lack. */
export function differByPartNumber(first: string, second: string): boolean {
  const [a, b] = [stemOf(first), stemOf(second)];
  const [bareA, bareB] = [a.replace(PART_NUMBER, ''), b.replace(PART_NUMBER, '')];
  return a !== b && (bareA === bareB || bareA === b || a === bareB);
}

/** Whether a name says that its file is of this month, as `2024_1.zip`, `01-2024.csv` and `january.csv` do. */
export function namesMonth(name: string, month: Month): boolean {
  const [year, number] = [month.slice(0, 4), Number(month.slice(5))];
  const digits = `(?<!\\d)(${year}(\\D{1,7}0?${number}|${month.slice(5)}(\\d\\d)?)|0?${number}\\D${year})(?!\\d)`;
  if (new RegExp(digits).test(name)) return true;
  const words = name.toLowerCase().split(/[^a-z]+/);
  const years: string[] = name.match(/(?<!\d)(19|20)\d\d(?!\d)/g) ?? [year];
  return years.includes(year) && words.some((word) => word.length >= 3 && MONTH_NAMES[number - 1]?.startsWith(word));
}

function stemOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/^.*\//, '')
    .replace(/(\.[a-z][a-z\d]{1,7})+$/, '');
}
