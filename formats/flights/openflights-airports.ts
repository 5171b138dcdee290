import { positionIn } from '../reference/position.ts';

/** Its first column is OpenFlights' own number, which is not a BTS ID. Older copies end after DST or the time zone. */
const HEADER = [
  ...['OpenFlights ID', 'Name', 'City', 'Country', 'IATA', 'ICAO', 'Latitude', 'Longitude'],
  ...['Altitude', 'UTC offset', 'DST', 'Time zone', 'Type', 'Source'],
];

const WIDTHS = [11, 12, 14];
const SHAPE = [/^\d+(\.0)?$/, /\p{L}/u, /^/, /^\D*$/, /^(\w{3}|\\N|)$/, /^(\w{3,4}|\\N|)$/];

export function openFlightsAirports(row: string[]): { name: string; header: string[] } | undefined {
  const cells = row.map((cell) => cell.trim());
  // A delimiter at the end of the line adds an empty cell.
  const width = WIDTHS.findLast((usual) => cells.length === usual || (cells.length === usual + 1 && !cells[usual]));
  const { position } = positionIn({ latitude: cells[6], longitude: cells[7] });
  const fits = width && position && SHAPE.every((shape, at) => shape.test(cells[at] ?? ''));
  return fits ? { name: "OpenFlights' airports.dat", header: HEADER.slice(0, width) } : undefined;
}
