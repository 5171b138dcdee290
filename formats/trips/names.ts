import { hasColumn } from '../tables/columns.ts';

/** The names that each field goes by, the preferred first. No column about the rider is ever read. */
export const NAMES = {
  date: ['FECHA_RETIRO', 'FECHA_REFERENCIA', 'STARTED_AT', 'START_DATE', 'START_TIME', 'START_DATETIME', 'START'],
  time: ['HORA_RETIRO', 'STARTED_AT', 'START_TIME'],
  endDate: ['FECHA_ARRIBO', 'ENDED_AT', 'END_DATE', 'STOP_DATE', 'STOP_TIME', 'END_TIME', 'END_DATETIME'],
  endTime: ['HORA_ARRIBO', 'ENDED_AT', 'STOP_TIME', 'END_TIME'],
  year: ['ANIO', 'AÑO'],
  month: ['MES'],
  bike: ['BICI', 'BIKE_ID', 'BIKE_NUMBER', 'BIKE'],
  origin: ['CICLO_ESTACION_RETIRO', 'START_STATION_ID', 'FROM_STATION_ID', 'START_STATION_NUMBER'],
  destination: ['CICLO_ESTACION_ARRIBO', 'END_STATION_ID', 'TO_STATION_ID', 'END_STATION_NUMBER'],
  originName: ['START_STATION_NAME', 'FROM_STATION_NAME'],
  originLatitude: ['START_STATION_LATITUDE', 'START_LAT', 'START_LATITUDE'],
  originLongitude: ['START_STATION_LONGITUDE', 'START_LNG', 'START_LON', 'START_LONGITUDE'],
  destinationName: ['END_STATION_NAME', 'TO_STATION_NAME'],
  destinationLatitude: ['END_STATION_LATITUDE', 'END_LAT', 'END_LATITUDE'],
  destinationLongitude: ['END_STATION_LONGITUDE', 'END_LNG', 'END_LON', 'END_LONGITUDE'],
  reportedKilometres: ['DISTANCIA_APPROX', 'DISTANCIA_APROX', 'REPORTED_KILOMETRES'],
};

export type Field = keyof typeof NAMES;

/** The columns that give a trip's length, the finest first. A bare DURATION is seconds in one city, minutes in the next. */
export const DURATIONS: { names: string[]; seconds: number }[] = [
  { names: ['TRIP_DURATION', 'DURATION_SEC', 'SECONDS'], seconds: 1 },
  { names: ['MINS_VIAJE'], seconds: 60 },
  { names: ['HRS_VIAJE'], seconds: 3600 },
  { names: ['DIAS_VIAJE'], seconds: 86_400 },
];

export const USAGE_MARKS = ['FECHA_REFERENCIA', 'MINS_VIAJE', 'HRS_VIAJE', 'DIAS_VIAJE', 'DISTANCIA_APPROX'];

/** A layout only names what was found. The first that has one of its marks in the header is the one. */
const LAYOUTS: { name: string; marks: string[] }[] = [
  { name: 'EcoBici trips', marks: ['CICLO_ESTACION_RETIRO', 'FECHA_RETIRO'] },
  { name: 'EcoBici usage', marks: USAGE_MARKS },
  { name: 'Citi Bike or Divvy, newer', marks: ['RIDE_ID', 'STARTED_AT'] },
  { name: 'Citi Bike, older', marks: ['START_STATION_ID'] },
];

export function layoutOf(header: string[]): string {
  return LAYOUTS.find(({ marks }) => hasColumn(header, marks))?.name ?? 'Plain trips';
}

export function isTripHeader(cells: string[]): boolean {
  const timed = hasColumn(cells, [...NAMES.date, ...DURATIONS.flatMap(({ names }) => names)]);
  return (
    (hasColumn(cells, NAMES.origin) && hasColumn(cells, NAMES.destination)) || (hasColumn(cells, NAMES.bike) && timed)
  );
}
