// What a file's name says about its rows. A name has its folders, as a key under raw/ or a zip's member has.
import { unescape } from 'node:querystring';
import { isMonth, type Month } from '../../model/calendar/month.ts';

const PARTITION = /^([^=]+)=(.*)$/;

/** Spark, Hive, Arrow and DuckDB move a column out of the files and into `name=value` folders. */
export const isPartition = (folder: string): boolean => PARTITION.test(folder);

/** Of two folders of one name, the inner counts. */
export function partitionsOf(file: string): [name: string, value: string][] {
  const pairs = file
    .split(/[/\\]/)
    .slice(0, -1)
    .flatMap((folder): [string, string][] => {
      const [, name, value = ''] = PARTITION.exec(folder) ?? [];
      return name ? [[unescape(name), value === '__HIVE_DEFAULT_PARTITION__' ? '' : unescape(value)]] : [];
    });
  return [...new Map(pairs)];
}

/** The month in a name such as On_Time_…_1987_present_2024_1.zip or 2024/01/data.csv. A zip's member is asked before the zip. */
export function monthInName(name: string): Month | undefined {
  const pieces = name
    .replaceAll('\\', '/')
    .replace(/(?<=(?:^|\/)\d{4})\/(?=\d\d?(?:\/|\.\D))/, '-')
    .split('/');
  for (const piece of pieces.reverse()) {
    const found = [...piece.matchAll(/(?<!\d)((?:19|20)\d\d)[_-](\d\d?)(?!\d|[_-]\d)/g)];
    const months = found.map(([, year = '', month = '']) => `${year}-${month.padStart(2, '0')}`).filter(isMonth);
    if (months.length > 0) return months.length === 1 ? months[0] : undefined;
  }
  return undefined;
}
