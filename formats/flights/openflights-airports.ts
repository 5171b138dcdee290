/** Its first column is OpenFlights' own number, which is not a BTS ID. Older copies end after DST or the time zone. */
const HEADER = [
  ...['OpenFlights ID', 'Name', 'City', 'Country', 'IATA', 'ICAO', 'Latitude', 'Longitude'],
  ...['Altitude', 'UTC offset', 'DST', 'Time zone', 'Type', 'Source'],
];

const WIDTHS = [11, 12, 14];
const DEGREES = /^-?\d{1,3}([.,]\d+)?$/;
const SHAPE = [/^\d+$/, /\p{L}/u, /^/, /\p{L}/u, /^(\w{3}|\\N|)$/, /^(\w{3,4}|\\N|)$/, DEGREES, DEGREES];

export function openFlightsAirports(cells: string[]): { name: string; header: string[] } | undefined {
  const fits = WIDTHS.includes(cells.length) && SHAPE.every((shape, at) => shape.test(cells[at]?.trim() ?? ''));
  return fits ? { name: "OpenFlights' airports.dat", header: HEADER.slice(0, cells.length) } : undefined;
}
