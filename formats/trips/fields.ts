import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { TRIP_FIELDS } from '../../model/trips/columns.ts';
import type { Column } from '../columns/column.ts';
import { countField, type Counting } from '../columns/counts.ts';
import { dateFields, holdsDates } from '../columns/date-fields.ts';
import type { Field } from '../columns/field.ts';
import { holdsSpans, respeltValues } from '../columns/inputs.ts';
import { provesByUtc } from '../columns/local-times.ts';
import { ENDS, type Match } from '../columns/match.ts';
import { UNITS } from '../columns/units.ts';
import { areBetween, haveClocks, mostly } from '../columns/value-tests.ts';
import { hasColumn } from '../tables/columns.ts';
import { areNames, areStationCodes, hasPartner } from './stations.ts';

/** A clock time, a serial number with a fraction, or Unix time. */
export const hasTimes = (column: Column): boolean =>
  respeltValues(column).some((text) => /:|^\d{5}[.,]\d+$|^\d{9,}/.test(text));

const areTimes = (column: Column): boolean =>
  haveClocks(respeltValues(column)) || (holdsDates(column) && hasTimes(column));
const areAmounts = ({ values }: Column): boolean => areBetween(values(), -Infinity, Infinity);

const isTimed = ({ found }: Match, name: string): boolean =>
  [found.get(name)].some((each) => each && hasTimes(each.column));

function station(end: string, side: string, names: string[]): Field {
  return {
    names,
    means: [`${side} station? place? id? code? number?`],
    mayMean: ['station id? code? number?'],
    fits: areStationCodes,
    takes: () => true,
    resembles: hasPartner,
    needless: ({ found }) => found.get(`${end}Name`)?.by === 'flag',
    essential: true,
  };
}

function stationName(side: string, names: string[]): Field {
  return { names, means: [`${side} station? place? name?`], fits: areNames, takes: () => true };
}

function degrees(phrase: string, most: number, names: string[]): Field {
  const fits = ({ values }: Column): boolean =>
    areBetween(
      values().map((text) => text.replace(',', '.')),
      -most,
      most,
    );
  return { names, means: [`${phrase} station? place?`], fits };
}

const ORIGINS = ['CICLO_ESTACION_RETIRO', 'START_STATION_ID', 'FROM_STATION_ID', 'START_STATION_NUMBER'];
const DESTINATIONS = ['CICLO_ESTACION_ARRIBO', 'END_STATION_ID', 'TO_STATION_ID', 'END_STATION_NUMBER'];

const DATES = dateFields(
  { date: ['FECHA_RETIRO', 'FECHA_REFERENCIA', 'START_DATE'], year: ['ANIO', 'AÑO'], month: ['MES'], day: [] },
  ['from date|day time?', 'date time?', 'from'],
  ['start'],
);

/** No column about the rider is ever read. Fields are guessed in this order. */
export const FIELDS: Record<(typeof TRIP_FIELDS)[number], Field> = {
  start: {
    names: ['HORA_RETIRO', 'STARTED_AT', 'START_TIME', 'START_DATETIME', 'START'],
    means: ['from time? date? unit?', 'time date?'],
    fits: areTimes,
    proves: provesByUtc,
    needless: (match) => isTimed(match, 'date'),
    essential: true,
  },
  end: {
    names: ['HORA_ARRIBO', 'ENDED_AT', 'STOP_TIME', 'END_TIME', 'END_DATETIME'],
    means: ['to time? date? unit?'],
    fits: areTimes,
    proves: provesByUtc,
    resembles: (column, { found }) => !found.has('seconds') && areTimes(column),
    needless: (match) => isTimed(match, 'endDate'),
    repeats: 'start',
  },
  ...DATES,
  endDate: {
    names: ['FECHA_ARRIBO', 'END_DATE', 'STOP_DATE'],
    means: ['to date|day time?'],
    fits: holdsDates,
    needless: ({ found }) => [found.get('end')].some((end) => end && holdsDates(end.column)),
    repeats: 'date',
  },
  seconds: {
    names: ['TRIP_DURATION', 'DURATION_SEC', 'SECONDS', 'MINS_VIAJE', 'MINUTES', 'HRS_VIAJE', 'DIAS_VIAJE'],
    means: ['duration|elapsed total? time?', 'trip unit time? length? total?'],
    mayMean: ['trip time|length', 'unit time|length|total?'],
    fits: (column) => areAmounts(column) || holdsSpans(column),
    // The clocks will check it.
    proves: (_, match) => isTimed(match, 'start') && isTimed(match, 'end'),
    unit: UNITS.seconds,
  },
  bike: {
    names: ['BICI', 'BIKE_ID', 'BIKE_NUMBER', 'BIKE'],
    means: ['bike id? number? code?'],
    fits: ({ values }) => mostly(values(), (text) => /^(?=.*\d)[ -~]{1,40}$/.test(text)),
    takes: () => true,
  },
  origin: station('origin', 'from', [...ORIGINS, 'ORIGIN']),
  destination: {
    ...station('destination', 'to', [...DESTINATIONS, 'DESTINATION']),
    repeats: 'origin',
  },
  originName: stationName('from', ['START_STATION_NAME', 'FROM_STATION_NAME']),
  destinationName: { ...stationName('to', ['END_STATION_NAME', 'TO_STATION_NAME']), repeats: 'originName' },
  originLatitude: degrees('from latitude', 90, ['START_STATION_LATITUDE', 'START_LAT', 'START_LATITUDE']),
  originLongitude: degrees('from longitude', 180, [
    'START_STATION_LONGITUDE',
    'START_LNG',
    'START_LON',
    'START_LONGITUDE',
  ]),
  destinationLatitude: degrees('to latitude', 90, ['END_STATION_LATITUDE', 'END_LAT', 'END_LATITUDE']),
  destinationLongitude: degrees('to longitude', 180, ['END_STATION_LONGITUDE', 'END_LNG', 'END_LON', 'END_LONGITUDE']),
  reportedKilometres: {
    names: ['DISTANCIA_APPROX', 'DISTANCIA_APROX', 'REPORTED_KILOMETRES'],
    means: ['distance unit total?'],
    fits: areAmounts,
    // Between stations, the distance is taken from the map.
    needless: ({ found }) => found.has('origin') || found.has('originName'),
    unit: UNITS.km,
  },
  [COUNT_COLUMN]: countField([]),
};

export const COUNTING: Counting = {
  kind: 'trips',
  nouns: 'trip|ride|journey|rental|hire|viaje',
  identifying: ['bike', 'start', 'end'],
  kept: [
    ...['date', 'year', 'month', 'day'],
    ...ENDS.flatMap((end) => [end, `${end}Name`, `${end}Latitude`, `${end}Longitude`]),
  ],
};

/** Whether known names alone show a header to be of trips. A bare `origin` and `destination` do not. */
export function isTripHeader(cells: string[]): boolean {
  const has = (...fields: Field[]): boolean => fields.some(({ names }) => hasColumn(cells, names));
  const { bike, date, start, seconds } = FIELDS;
  return (hasColumn(cells, ORIGINS) && hasColumn(cells, DESTINATIONS)) || (has(bike) && has(date, start, seconds));
}
