import { hasColumn } from '../tables/columns.ts';

export const USAGE_MARKS = ['FECHA_REFERENCIA', 'MINS_VIAJE', 'HRS_VIAJE', 'DIAS_VIAJE', 'DISTANCIA_APPROX'];

/** The plain names of the columns that these layouts have besides the fields and the rider's details. */
export const USUAL_SPARES = /^(mins|hrs|dias)viaje$/;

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
