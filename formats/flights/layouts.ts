import type { OtherFile } from '../rows/row-kind.ts';
import { hasMarks } from '../tables/columns.ts';
import { parseCell, unwrap } from '../values/spellings.ts';

/**
 * A layout only names what was found: columns are matched one by one, through fields.ts. The first layout whose marks
 * are all there is the one.
 */
const LAYOUTS: { name: string; marks: string[] }[] = [
  { name: 'BTS Detailed Statistics', marks: ['Carrier Code', 'Date (MM/DD/YYYY)'] },
  { name: 'BTS T-100', marks: ['DEPARTURES_PERFORMED|DEPARTURES_SCHEDULED|RAMP_TO_RAMP|UNIQUE_CARRIER_ENTITY'] },
  { name: 'Kaggle 2023', marks: ['Dep_Airport', 'DepTime_label'] },
  { name: 'OpenFlights routes', marks: ['source airport', 'codeshare', 'equipment'] },
  { name: 'BTS monthly, Marketing Carrier', marks: ['Marketing_Airline_Network|Operating_Airline'] },
  { name: 'BTS monthly, Reporting Carrier', marks: ['Reporting_Airline'] },
  { name: 'BTS monthly, before 2018', marks: ['FlightDate', 'UniqueCarrier', 'FlightNum'] },
  { name: 'ASA Data Expo', marks: ['DayofMonth', 'UniqueCarrier', 'FlightNum'] },
  { name: 'Kaggle 2015', marks: ['ORIGIN_AIRPORT', 'AIRLINE'] },
  { name: 'BTS download form', marks: ['OP_UNIQUE_CARRIER|UNIQUE_CARRIER|MKT_UNIQUE_CARRIER|ORIGIN_AIRPORT_ID'] },
  { name: 'Kaggle 2009-2018', marks: ['OP_CARRIER|AIRLINE_CODE'] },
  { name: 'BTS download form', marks: ['FL_DATE|DAY_OF_MONTH|ORIGIN_AIRPORT_SEQ_ID'] },
];

/** The plain names of the columns that BTS's tables have besides the fields. */
export const USUAL_SPARES = new RegExp(
  `^(${[
    '(origin|dest)(airport(seq)?id|citymarketid|cityname|state(abr|fips|nm|name)?|wac|country(name)?)',
    '(dep|arr)(delay(new|minutes|group)|del15|timeblk)|(departure|arrival)delaygroups',
    'quarter|flights|distancegroup|wheels(off|on)|firstdeptime|(total|longest)addgtime|duplicate',
    'div(airportlandings|reacheddest|actualelapsedtime|arrdelay|distance)',
    'div[1-5](airport((seq)?id)?|wheels(on|off)|(total|longest)gtime|tailnum)',
    '(op|mkt)?carrier(airlineid)?|airlineid|(dotid|iatacode)(reporting|marketing|operating)airline',
    'marketingairlinenetwork|flightnumbermarketingairline|mkt(uniquecarrier|carrierflnum)|.*codeshare(airline|partners?)',
    'departuresscheduled|payload|freight|mail|ramptoramp|region|datasource',
    'uniquecarrier(name|entity)|carrier(name|group(new)?)|aircraft(group|type|config)',
  ].join('|')})$`,
);

const ON_TIME = 'For flights, take the On-Time Performance table, which `flightgraph download` fetches';

/** BTS's tables that have airports and dates and yet no flights. */
export const OTHER_FILES: OtherFile[] = [
  {
    marks: ['ItinID|MktID|MktFare|MARKET_FARE|ItinFare|MktCoupons|MARKET_COUPONS|Coupons|CouponType'],
    named: /DB1B_?(Market|Coupon|Ticket)/i,
    is: "BTS's Origin and Destination Survey (DB1B): a sample of a quarter's tickets, not flights",
    instead: ON_TIME,
  },
  {
    marks: ['arr_flights', 'arr_del15|carrier_ct|arr_cancelled'],
    is: "BTS's Airline Delay Causes: monthly totals by carrier and airport, with no routes or single flights",
    instead: ON_TIME,
  },
];

/** Known names that do not quite say what their field means, and the end of the sentence that tells the user. */
export const STAND_INS: { names: string[]; says: string }[] = [
  {
    names: ['MKT_UNIQUE_CARRIER', 'MARKETING_AIRLINE_NETWORK', 'MKT_CARRIER', 'IATA_CODE_MARKETING_AIRLINE'],
    says: 'stands in for the carrier. It is the airline that sold the flight, which another may have flown',
  },
  {
    names: ['OPERATING_AIRLINE'],
    says: 'was read as the carrier. It is the airline that flew, not the one that sold the flight',
  },
];

/** BTS's own date columns, whose slash dates are month first. */
export const BTS_DATES = ['FL_DATE', 'FLIGHT_DATE'];

const FLIGHT = ['DAY_OF_MONTH', 'DAY_OF_WEEK', 'CARRIER', 'TAIL_NUM', 'FL_NUM'];
const AIRPORTS = ['ORIGIN_AIRPORT_ID', 'ORIGIN', 'DEST_AIRPORT_ID', 'DEST'];
const TIMES = ['CRS_DEP_TIME', 'DEP_TIME', 'DEP_DELAY', 'CRS_ARR_TIME', 'ARR_TIME', 'ARR_DELAY', 'ELAPSED'];

const HEADERLESS = [
  { name: 'No header, 17 columns', header: [...FLIGHT, ...AIRPORTS, ...TIMES, 'DISTANCE'] },
  {
    name: 'No header, 21 columns',
    header: ['ROW', ...FLIGHT, ...AIRPORTS, 'DEST_STATE', ...TIMES, 'FLIGHTS', 'DISTANCE', 'CITY'],
  },
  {
    name: 'OpenFlights routes',
    header: ['AIRLINE', 'AIRLINE_KEY', 'ORIGIN', 'ORIGIN_KEY', 'DEST', 'DEST_KEY', 'CODESHARE', 'STOPS', 'EQUIPMENT'],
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
  ORIGIN_KEY: wholeNumber(1, 99_999),
  DEST_KEY: wholeNumber(1, 99_999),
  CODESHARE: (cell) => /^Y?$/.test(cell),
  STOPS: wholeNumber(0, 9),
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
  return LAYOUTS.find(({ marks }) => hasMarks(header, marks))?.name ?? 'Plain';
}

export function headerlessLayout(cells: string[]): { name: string; header: string[] } | undefined {
  return HEADERLESS.find(
    ({ header }) =>
      (cells.length === header.length || (cells.length === header.length + 1 && cells.at(-1) === '')) &&
      header.every((name, at) => SHAPES[name]?.(cells[at] ?? '') ?? true),
  );
}
