import { type ColumnType, FLIGHT_COLUMNS, type FlightColumn } from './flights/columns.ts';
import { TRIP_COLUMNS } from './trips/columns.ts';

export type KindName = 'flights' | 'trips';

/** What the pipeline needs to know about the thing that travels. Workflows and stores take all of it from here. */
export interface Kind {
  name: KindName;
  nodeLabel: string;
  edgeType: string;
  /** The words for one node and one edge, in messages and in the names of stages. */
  node: string;
  edge: string;
  /** Whether a ROUTE's distance is a whole number: miles for flights, against kilometres with fractions. */
  wholeDistances: boolean;
  /** The clean columns that each edge carries in the graph. */
  edgeProperties: Readonly<Record<string, ColumnType | 'TIMESTAMP'>>;
}

const FLIGHT_PROPERTIES: FlightColumn[] = [
  'date',
  'carrier',
  'flightNumber',
  'tail',
  'scheduledDeparture',
  'departureDelay',
  'scheduledArrival',
  'arrivalDelay',
  'distance',
  'cancelled',
  'diverted',
];

export const KINDS: Readonly<Record<KindName, Kind>> = {
  flights: {
    name: 'flights',
    nodeLabel: 'Airport',
    edgeType: 'FLIGHT',
    node: 'airport',
    edge: 'flight',
    wholeDistances: true,
    edgeProperties: Object.fromEntries(FLIGHT_PROPERTIES.map((column) => [column, FLIGHT_COLUMNS[column]])),
  },
  trips: {
    name: 'trips',
    nodeLabel: 'Station',
    edgeType: 'TRIP',
    node: 'station',
    edge: 'trip',
    wholeDistances: false,
    edgeProperties: { bike: TRIP_COLUMNS.bike, start: TRIP_COLUMNS.start, seconds: TRIP_COLUMNS.seconds },
  },
};
