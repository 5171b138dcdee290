// Small files of made-up flights and trips, with the columns that every analysis needs. A seed settles their bytes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

function seeded(seed) {
  let state = seed * 7919 + 1;
  return (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
}

const twoDigits = (number) => String(number).padStart(2, '0');
const clock = (minutes) => `${twoDigits(Math.floor(minutes / 60))}${twoDigits(minutes % 60)}`;
const csv = (header, rows) => `${[header, ...rows].join('\n')}\n`;

export function writeInto(folder, name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Each aircraft flies one of these rounds in a day. A list gives QQQ its name and place. */
const ROUNDS = [
  ['AA', 'SFO', 'ORD', 'BTV'],
  ['DL', 'ATL', 'ORD', 'SFO'],
  ['AA', 'BTV', 'JFK', 'ATL'],
  ['DL', 'ORD', 'ATL', 'JFK'],
  ['ZZ', 'JFK', 'ORD', 'QQQ'],
  ['AA', 'SFO', 'HNL', 'SFO'],
  ['DL', 'DEN', 'SFO', 'SEA'],
];
const FLIGHT_HEADER =
  'FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,TAIL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_TIME,DEP_DELAY,CRS_ARR_TIME,ARR_TIME,' +
  'ARR_DELAY,CRS_ELAPSED_TIME,DISTANCE,CANCELLED,CANCELLATION_CODE,DIVERTED,CARRIER_DELAY,WEATHER_DELAY,NAS_DELAY,' +
  'SECURITY_DELAY,LATE_AIRCRAFT_DELAY';
const HOURS_BEHIND_NEW_YORK = { ORD: 1, DEN: 2, SFO: 3, SEA: 3, HNL: 5 };

/** `count` flights, from the first of the month on, and then `rejects` rows that have no origin. */
function flightsCsv({ month, count, seed, rejects = 0 }) {
  const random = seeded(seed);
  // Odd seeds leave out the last round, so that routes come and go between months.
  const rounds = ROUNDS.slice(0, ROUNDS.length - (seed % 2));
  const rows = Array.from({ length: count }, (_, index) => {
    const [turn, leg] = [Math.floor(index / 2), index % 2];
    const aircraft = turn % rounds.length;
    const [carrier, ...stops] = rounds[aircraft];
    const [from, to] = stops.slice(leg);
    const date = `${month}-${twoDigits(1 + Math.floor(turn / rounds.length))}`;
    const leaves = 420 + 20 * aircraft + 360 * leg;
    const lands = leaves + 150 + 60 * ((HOURS_BEHIND_NEW_YORK[from] ?? 0) - (HOURS_BEHIND_NEW_YORK[to] ?? 0));
    const miles = to === 'JFK' ? '' : 3 * (from.charCodeAt(0) + to.charCodeAt(0)) + from.charCodeAt(1);
    const flight = [date, carrier, 100 + 2 * aircraft + leg, `N${aircraft}01${carrier}`, from, to, clock(leaves)];
    if (index % 17 === 16) return [...flight, '', '', clock(lands), '', '', 150, miles, 1, 'B', 0, '', '', '', '', ''];
    const late = index % 9 === 0 ? 200 + random(60) : random(50) - 15;
    const arrival = late + random(21) - 10;
    const departure = [clock(leaves + late), late];
    const isDiverted = index % 23 === 22;
    const landing = [clock(lands), ...(isDiverted ? ['', ''] : [clock(lands + arrival), arrival])];
    const causes = arrival >= 15 && !isDiverted ? [arrival - 10, 2, 3, 0, 5] : ['', '', '', '', ''];
    return [...flight, ...departure, ...landing, 150, miles, 0, '', Number(isDiverted), ...causes];
  });
  return csv(FLIGHT_HEADER, [...rows, ...rows.slice(0, rejects).map((row) => row.with(4, ''))]);
}

const STATIONS = ['101', '102', '103', '104', '7756.10', 'HB6'];
const TRIP_HEADER =
  'starttime,stoptime,bikeid,start station id,start station name,start station latitude,start station longitude,' +
  'end station id,end station name,end station latitude,end station longitude';

/** `count` trips, of which a few have no last station, and then `rejects` rows that have no date. */
function tripsCsv({ month, count, seed, rejects = 0 }) {
  const random = seeded(seed);
  const station = (at) => [STATIONS[at], `Plaza ${at}`, (40.7 + at / 100).toFixed(2), (-74 + at / 200).toFixed(3)];
  const time = (ms) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');
  const rows = Array.from({ length: count }, (_, index) => {
    const start = Date.parse(`${month}-${twoDigits(1 + (index % 14))}T00:00:00Z`) + 1000 * random(80_000);
    const from = random(STATIONS.length);
    const end = index % 19 === 18 ? ['', '', '', ''] : station((from + random(3)) % STATIONS.length);
    return [time(start), time(start + 1000 * (120 + random(3000))), 700 + random(6), ...station(from), ...end];
  });
  return csv(TRIP_HEADER, [...rows, ...rows.slice(0, rejects).map((row) => row.with(0, 'never'))]);
}

export const MONTH_CSV = { flights: flightsCsv, trips: tripsCsv };

/** The header of a month's file, with the rows of one day. */
export function dayOf(text, date) {
  const [header, ...rows] = text.split('\n');
  return csv(
    header,
    rows.filter((row) => row.startsWith(date)),
  );
}

export const REFERENCE_LISTS = {
  flights: {
    'airports.csv': 'code,name,city,state,latitude,longitude\nQQQ,Campo Añil,Nowhere,CA,39.5,-121\n',
    'carriers.csv': 'carrier,name\nZZ,Zed Air\n',
  },
  trips: { 'stations.csv': 'station_id,name,lat,lon\n101,Estación Norte,40.75,-73.99\n' },
};
