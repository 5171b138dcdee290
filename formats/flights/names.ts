import type { FlightColumn } from '../../model/flights/columns.ts';
import type { DateField } from '../rows/calendar.ts';

export type Field = FlightColumn | DateField;

export const ENDS = ['origin', 'destination'] as const;

/**
 * The names that each field goes by, the preferred first. Case, spaces and underscores are ignored, so DEP_DELAY also
 * stands for DepDelay. The operating carrier comes before the marketing one, as in BTS's main table.
 */
export const NAMES: Record<Field, string[]> = {
  origin: ['ORIGIN', 'ORIGIN_CODE', 'ORIGIN_AIRPORT_CODE', 'ORIGIN_IATA', 'ORIGIN_AIRPORT', 'SRC', 'SOURCE_AIRPORT'],
  destination: [
    ...['DEST', 'DESTINATION', 'DEST_CODE', 'DESTINATION_CODE', 'DEST_AIRPORT_CODE', 'DESTINATION_AIRPORT_CODE'],
    ...['DEST_IATA', 'DESTINATION_IATA', 'DESTINATION_AIRPORT', 'DEST_AIRPORT', 'DST'],
  ],
  originId: ['ORIGIN_AIRPORT_ID', 'ORIGIN_ID', 'ORIGIN_AIRPORT_SEQ_ID'],
  destinationId: ['DEST_AIRPORT_ID', 'DESTINATION_AIRPORT_ID', 'DEST_ID', 'DESTINATION_ID', 'DEST_AIRPORT_SEQ_ID'],
  date: ['FL_DATE', 'FLIGHT_DATE', 'DATE', 'DEPARTURE_DATE', 'DEP_DATE'],
  year: ['YEAR'],
  month: ['MONTH'],
  day: ['DAY_OF_MONTH', 'DAY', 'DOFM'],
  weekday: ['DAY_OF_WEEK', 'WEEKDAY', 'DOFW'],
  carrier: [
    ...['REPORTING_AIRLINE', 'OP_UNIQUE_CARRIER', 'UNIQUE_CARRIER', 'OPERATING_AIRLINE', 'OP_CARRIER', 'CARRIER'],
    ...['IATA_CODE_REPORTING_AIRLINE', 'IATA_CODE_OPERATING_AIRLINE', 'CARRIER_CODE', 'AIRLINE_CODE'],
    ...['MKT_UNIQUE_CARRIER', 'MARKETING_AIRLINE_NETWORK', 'MKT_CARRIER', 'IATA_CODE_MARKETING_AIRLINE', 'AIRLINE'],
  ],
  flightNumber: [
    ...[
      'FLIGHT_NUMBER_REPORTING_AIRLINE',
      'OP_CARRIER_FL_NUM',
      'FLIGHT_NUMBER_OPERATING_AIRLINE',
      'FL_NUM',
      'FLIGHT_NUM',
    ],
    ...['FLIGHT_NUMBER', 'FL_NUMBER', 'MKT_CARRIER_FL_NUM', 'FLIGHT_NUMBER_MARKETING_AIRLINE', 'FLIGHT_NO', 'FLIGHT'],
  ],
  tail: ['TAIL_NUMBER', 'TAIL_NUM', 'TAIL'],
  scheduledDeparture: ['CRS_DEP_TIME', 'SCHEDULED_DEPARTURE', 'SCHED_DEP_TIME', 'SCHEDULED_DEPARTURE_TIME'],
  actualDeparture: ['DEP_TIME', 'DEPARTURE_TIME', 'ACTUAL_DEPARTURE'],
  departureDelay: ['DEP_DELAY', 'DEPARTURE_DELAY', 'DEP_DELAY_NEW', 'DEP_DELAY_MINUTES'],
  scheduledArrival: ['CRS_ARR_TIME', 'SCHEDULED_ARRIVAL', 'SCHED_ARR_TIME', 'SCHEDULED_ARRIVAL_TIME'],
  actualArrival: ['ARR_TIME', 'ARRIVAL_TIME', 'ACTUAL_ARRIVAL'],
  arrivalDelay: ['ARR_DELAY', 'ARRIVAL_DELAY', 'ARR_DELAY_NEW', 'ARR_DELAY_MINUTES', 'DELAY'],
  scheduledElapsed: ['CRS_ELAPSED_TIME', 'SCHEDULED_TIME', 'SCHEDULED_ELAPSED', 'SCHEDULED_ELAPSED_TIME'],
  elapsed: ['ACTUAL_ELAPSED_TIME', 'ELAPSED_TIME', 'ELAPSED'],
  airTime: ['AIR_TIME'],
  taxiOut: ['TAXI_OUT'],
  taxiIn: ['TAXI_IN'],
  distance: ['DISTANCE', 'DIST', 'DISTANCE_MILES', 'MILES'],
  cancelled: ['CANCELLED', 'CANCELED'],
  cancellationCode: ['CANCELLATION_CODE', 'CANCELLATION_REASON'],
  diverted: ['DIVERTED'],
  carrierDelay: ['CARRIER_DELAY', 'AIRLINE_DELAY', 'DELAY_DUE_CARRIER'],
  weatherDelay: ['WEATHER_DELAY', 'DELAY_DUE_WEATHER'],
  nasDelay: ['NAS_DELAY', 'AIR_SYSTEM_DELAY', 'DELAY_DUE_NAS'],
  securityDelay: ['SECURITY_DELAY', 'DELAY_DUE_SECURITY'],
  lateAircraftDelay: ['LATE_AIRCRAFT_DELAY', 'DELAY_DUE_LATE_AIRCRAFT'],
};

/** Names that do not quite say what their field means, and the end of the sentence that tells the user. */
export const STAND_INS: { names: string[]; says: string }[] = [
  {
    names: ['DEP_DELAY_NEW', 'DEP_DELAY_MINUTES'],
    says: 'stands in for the departure delay. It counts early flights as 0, so mean delays come out higher',
  },
  {
    names: ['ARR_DELAY_NEW', 'ARR_DELAY_MINUTES'],
    says: 'stands in for the arrival delay. It counts early flights as 0, so mean delays come out higher',
  },
  { names: ['DELAY'], says: 'was read as the arrival delay. If it is the departure delay, rename it DEP_DELAY' },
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

/** Columns that count flights. Anything but 1 in them means that a row is not a flight. */
export const COUNTS = ['FLIGHTS', 'FLIGHT_COUNT', 'COUNT', 'NUM_FLIGHTS', 'DEPARTURES_PERFORMED'];
