import { hasColumn } from '../tables/columns.ts';
import { parseCell, unwrap } from '../values/spellings.ts';

/**
 * A layout only names what was found: columns are matched one by one, through names.ts. The first layout whose marks
 * are all there is the one, and a mark is any of the names between its bars.
 */
const LAYOUTS: { name: string; marks: string[] }[] = [
  { name: 'BTS monthly, Marketing Carrier', marks: ['Marketing_Airline_Network|Operating_Airline'] },
  { name: 'BTS monthly, Reporting Carrier', marks: ['Reporting_Airline'] },
  { name: 'BTS monthly, before 2018', marks: ['FlightDate', 'UniqueCarrier', 'FlightNum'] },
  { name: 'ASA Data Expo', marks: ['DayofMonth', 'UniqueCarrier', 'FlightNum'] },
  { name: 'Kaggle 2015', marks: ['ORIGIN_AIRPORT', 'AIRLINE'] },
  { name: 'BTS download form', marks: ['OP_UNIQUE_CARRIER|UNIQUE_CARRIER|MKT_UNIQUE_CARRIER|ORIGIN_AIRPORT_ID'] },
  { name: 'Kaggle 2009-2018', marks: ['OP_CARRIER|AIRLINE_CODE'] },
  { name: 'BTS download form', marks: ['FL_DATE|DAY_OF_MONTH|ORIGIN_AIRPORT_SEQ_ID'] },
];

const FLIGHT = ['DAY_OF_MONTH', 'DAY_OF_WEEK', 'CARRIER', 'TAIL_NUM', 'FL_NUM'];
const AIRPORTS = ['ORIGIN_AIRPORT_ID', 'ORIGIN', 'DEST_AIRPORT_ID', 'DEST'];
const TIMES = ['CRS_DEP_TIME', 'DEP_TIME', 'DEP_DELAY', 'CRS_ARR_TIME', 'ARR_TIME', 'ARR_DELAY', 'ELAPSED'];

const HEADERLESS = [
  { name: 'No header, 17 columns', header: [...FLIGHT, ...AIRPORTS, ...TIMES, 'DISTANCE'] },
  {
    name: 'No header, 21 columns',
    header: ['ROW', ...FLIGHT, ...AIRPORTS, 'DEST_STATE', ...TIMES, 'FLIGHTS', 'DISTANCE', 'CITY'],
  },
];

/** What a row without a header must hold to be taken for a flight. */
const SHAPES: Record<string, ((cell: string) => boolean) | undefined> = {
  DAY_OF_MONTH: wholeNumber(0, 31),
  DAY_OF_WEEK: wholeNumber(0, 7),
  ORIGIN_AIRPORT_ID: wholeNumber(10_000, 99_999),
  ORIGIN: isCode,
  DEST_AIRPORT_ID: wholeNumber(10_000, 99_999),
  DEST: isCode,
};

function wholeNumber(least: number, most: number): (cell: string) => boolean {
  return (cell) => {
    const value = parseCell(cell, 'number', undefined) ?? NaN;
    return Number.isInteger(value) && value >= least && value <= most;
  };
}

function isCode(cell: string): boolean {
  return /^[a-z\d]{3}$/i.test(unwrap(cell));
}

export function layoutOf(header: string[]): string {
  return LAYOUTS.find(({ marks }) => marks.every((mark) => hasColumn(header, mark.split('|'))))?.name ?? 'Plain';
}

export function headerlessLayout(cells: string[]): { name: string; header: string[] } | undefined {
  return HEADERLESS.find(
    ({ header }) =>
      (cells.length === header.length || (cells.length === header.length + 1 && cells.at(-1) === '')) &&
      header.every((name, at) => SHAPES[name]?.(cells[at] ?? '') ?? true),
  );
}
