/** A node of the graph. A place that no reference table knows has only its code. */
export interface Place {
  code: string;
  name: string | null;
  city: string | null;
  state: string | null;
  latitude: number | null;
  longitude: number | null;
  /** An IANA name, such as America/Chicago. */
  timeZone: string | null;
  /** Only airports have these. The country is an ISO 3166 code, and that of the US for its territories. */
  country?: string | null;
  icao?: string | null;
}

/** Figures that add up across months. Each is null when no edge of the route reports the value. */
export interface RouteSums {
  cancelled: number | null;
  /** How many flights say whether they were cancelled. */
  cancelledKnown: number | null;
  diverted: number | null;
  /** Miles over all flights that report a distance. */
  totalDistance: number | null;
  departureDelaySum: number | null;
  /** How many flights report a departure delay. */
  departureDelayCount: number | null;
  arrivalDelaySum: number | null;
  arrivalDelayCount: number | null;
  /** The same for delays in which an early flight counts as 0. */
  departureMinutesLateSum: number | null;
  departureMinutesLateCount: number | null;
  arrivalMinutesLateSum: number | null;
  arrivalMinutesLateCount: number | null;
  /** How many flights arrived at their destination on time. */
  onTime: number | null;
  /** How many arrived with a known delay, were cancelled or were diverted. A month without arrival delays has none. */
  operations: number | null;
  passengers: number | null;
  seats: number | null;
  /** Passengers and seats of the rows that give both, and the same times the miles of the rows that give those too. */
  seatedPassengers: number | null;
  offeredSeats: number | null;
  passengerMiles: number | null;
  seatMiles: number | null;
  /** How many flights have another class of service than scheduled passenger service. */
  otherService: number | null;
}

/** What a row may say of those on board. A clean file has these columns only where its month's own files had them. */
export const ON_BOARD = ['passengers', 'seats'] as const satisfies readonly (keyof RouteSums)[];

/** A directed pair of places with at least one edge. */
export interface Route extends RouteSums {
  origin: string;
  destination: string;
  /** How many edges it has, whatever their kind. */
  flights: number;
  /** One leg, in the kind's unit: the largest reported, else from the coordinates, else null. */
  distance: number | null;
  distanceDerived: boolean;
}

/** The name under which a count of edges is stored and printed, whatever their kind. */
export const COUNT_COLUMN = 'flights' satisfies keyof Route;

/** The places with an edge, sorted by code, and their routes, sorted by origin and destination. */
export interface Network {
  places: Place[];
  routes: Route[];
}

/** What a node in the graph says of its place's standing in the latest month. */
export interface PlaceRanks {
  code: string;
  pagerank: number;
  degree: number;
  community: number;
}

export const EARTH_RADIUS_METRES = 6_371_008.8;

type Position = Pick<Place, 'latitude' | 'longitude'>;

/** Along the great circle. Null without coordinates. */
export function metresBetween(a: Position | undefined, b: Position | undefined): number | null {
  if (a?.latitude == null || a.longitude === null || b?.latitude == null || b.longitude === null) return null;
  const radians = Math.PI / 180;
  const haversine =
    Math.sin(((b.latitude - a.latitude) * radians) / 2) ** 2 +
    Math.cos(a.latitude * radians) *
      Math.cos(b.latitude * radians) *
      Math.sin(((b.longitude - a.longitude) * radians) / 2) ** 2;
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.min(1, Math.sqrt(haversine)));
}
