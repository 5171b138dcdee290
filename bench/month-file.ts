// Full-size files in BTS's 110-column layout. Day, departure time, arrival delay, distance and airports are the demo's
// real flights. The demo has nothing else, so carriers, aircraft and the other times are made up from a hash of the row.
import { builtFile } from '../infra/package.ts';
import { type Month, monthsBetween } from '../model/calendar/month.ts';
import { sqlFile, sqlName, sqlText } from '../util/sql.ts';
import { Database } from '../duckdb/database.ts';

const CARRIERS = ['AA', 'AS', 'B6', 'DL', 'F9', 'G4', 'HA', 'MQ', 'NK', 'OH', 'OO', 'UA', 'WN', 'YX', '9E'];

const text = (value: string): string => `'"' || coalesce((${value})::VARCHAR, '') || '"'`;
const amount = (value: string): string => `(${value})::DECIMAL(9, 2)`;
const digits = (value: string): string => `lpad((${value})::VARCHAR, 4, '0')`;
const hour = (minute: string): string => `(${minute} + 2880) // 60 % 24 * 100`;
const clock = (minute: string): string => text(digits(`${hour(minute)} + (${minute} + 2880) % 60`));
const block = (minute: string): string => text(`${digits(hour(minute))} || '-' || ${digits(`${hour(minute)} + 59`)}`);
const cause = (minutes: string): string => amount(`CASE WHEN late >= 15 THEN ${minutes} END`);

function place(end: string, table: string): [string, string][] {
  return Object.entries({
    AirportID: `${table}.id`,
    AirportSeqID: `${table}.id * 100 + 2`,
    CityMarketID: `${table}.id + 20000`,
    '': text(`${table}.code`),
    CityName: text(`${table}.city || ', ' || ${table}.state`),
    State: text(`${table}.state`),
    StateFips: text(`10 + hash(${table}.state) % 46`),
    StateName: text(`'State of ' || ${table}.state`),
    Wac: `10 + hash(${table}.state) % 83`,
  }).map(([name, value]) => [end + name, value]);
}

function delay(prefix: string, long: string, minutes: string, minute: string): [string, string][] {
  return [
    [`${prefix}Delay`, amount(minutes)],
    [`${prefix}DelayMinutes`, amount(`greatest(${minutes}, 0)`)],
    [`${prefix}Del15`, amount(`(${minutes} >= 15)::INTEGER`)],
    [`${long}DelayGroups`, `least(${minutes} // 15, 12)`],
    [`${prefix}TimeBlk`, block(minute)],
  ];
}

const DIVERSION = { Airport: `'""'`, AirportID: 'NULL', AirportSeqID: 'NULL', WheelsOn: `'""'` };
const AFTER_DIVERSION = { TotalGTime: 'NULL', LongestGTime: 'NULL', WheelsOff: `'""'`, TailNum: `'""'` };

const COLUMNS: [name: string, sql: string][] = [
  ...Object.entries({
    Year: 'year(day)',
    Quarter: 'quarter(day)',
    Month: 'month(day)',
    DayofMonth: 'day(day)',
    DayOfWeek: 'isodow(day)',
    FlightDate: 'day',
    Reporting_Airline: text('carrier'),
    DOT_ID_Reporting_Airline: '19000 + hash(carrier) % 2000',
    IATA_CODE_Reporting_Airline: text('carrier'),
    Tail_Number: text(`'N' || (100 + chance // 7 % 370) || carrier`),
    Flight_Number_Reporting_Airline: text('1 + chance // 11 % 6000'),
  }),
  ...place('Origin', 'a'),
  ...place('Dest', 'b'),
  ...Object.entries({ CRSDepTime: clock('planned'), DepTime: clock('left_at') }),
  ...delay('Dep', 'Departure', 'held', 'planned'),
  ...Object.entries({
    TaxiOut: amount('taxi'),
    WheelsOff: clock('left_at + taxi'),
    WheelsOn: clock('planned + span + late - 6'),
    TaxiIn: amount('6'),
    CRSArrTime: clock('planned + span'),
    ArrTime: clock('planned + span + late'),
  }),
  ...delay('Arr', 'Arrival', 'late', 'planned + span'),
  ...Object.entries({
    Cancelled: amount('0'),
    CancellationCode: `'""'`,
    Diverted: amount('0'),
    CRSElapsedTime: amount('span'),
    ActualElapsedTime: amount('span + late - held'),
    AirTime: amount('span + late - held - taxi - 6'),
    Flights: amount('1'),
    Distance: amount('distance'),
    DistanceGroup: 'least(1 + distance // 250, 11)',
    CarrierDelay: cause('late // 3'),
    WeatherDelay: cause('0'),
    NASDelay: cause('late // 4'),
    SecurityDelay: cause('0'),
    LateAircraftDelay: cause('late - late // 3 - late // 4'),
    ...{ FirstDepTime: `'""'`, TotalAddGTime: 'NULL', LongestAddGTime: 'NULL', DivAirportLandings: '0' },
    ...{ DivReachedDest: 'NULL', DivActualElapsedTime: 'NULL', DivArrDelay: 'NULL', DivDistance: 'NULL' },
  }),
  ...[1, 2, 3, 4, 5].flatMap((n) =>
    Object.entries({ ...DIVERSION, ...AFTER_DIVERSION }).map(([name, sql]): [string, string] => [
      `Div${n}${name}`,
      sql,
    ]),
  ),
];

export const YEAR = monthsBetween('2001-01', '2001-12');

export interface MonthFile {
  path: string;
  /** The month to date the flights in. They are those of the demo's month of the same place in its half year. */
  month: Month;
  /** How many times each real flight is written, each time as another one. */
  copies?: number;
  /** Keeps about one flight in this many. */
  oneIn?: number;
}

/** Writes the files, and gives each one's number of flights. */
export async function writeMonthFiles(demo: string, files: MonthFile[], spillFolder: string): Promise<number[]> {
  const db = await Database.open(spillFolder);
  try {
    await db.execute(
      `CREATE TABLE airports AS SELECT DISTINCT ON (code) id, code, city, state
       FROM read_csv(${sqlFile(builtFile('../data/airports.csv'))}) ORDER BY code, former NULLS FIRST`,
    );
    const counts: number[] = [];
    for (const file of files) counts.push(await db.execute(copyOf(demo, file)));
    return counts;
  } finally {
    db.close();
  }
}

function copyOf(demo: string, { path, month, copies = 1, oneIn = 1 }: MonthFile): string {
  const first = `DATE ${sqlText(`${month}-01`)}`;
  const header = `${COLUMNS.map(([name]) => sqlName(name)).join()},`;
  return `
    COPY (
      WITH flights AS (
        SELECT origin, destination, distance::INTEGER AS distance, delay::INTEGER AS late,
          least(${first} + (day(date) - 1)::INTEGER, last_day(${first})) AS day,
          (hash(file_row_number, copy, ${first}) >> 8)::BIGINT AS chance,
          ${JSON.stringify(CARRIERS).replaceAll('"', "'")}[(1 + (hash(least(origin, destination), greatest(origin, destination)) % 97 + chance % 3) % ${CARRIERS.length})::INTEGER] AS carrier,
          hour(date) * 60 + minute(date) AS left_at, late + chance // 13 % 15 - 4 AS held, left_at - held AS planned,
          35 + distance::INTEGER // 8 AS span, 8 + chance // 17 % 15 AS taxi
        FROM read_parquet(${sqlFile(demo)}, file_row_number = true), range(${copies}) AS copies(copy)
        WHERE month(date) = ${((Number(month.slice(5)) - 1) % 6) + 1} AND file_row_number % ${oneIn} = 0
      )
      SELECT ${COLUMNS.map(([, sql], index) => `${sql} AS c${index}`).join(', ')}, NULL AS last
      FROM flights JOIN airports a ON a.code = origin JOIN airports b ON b.code = destination
    ) TO ${sqlText(path)} (HEADER false, QUOTE '', ESCAPE '', PREFIX ${sqlText(`${header}\n`)}, SUFFIX ${sqlText('\n')})`;
}
