import type { FLIGHT_FIELDS } from '../../model/flights/columns.ts';
import type { Column } from '../columns/column.ts';
import { areCounts, countField } from '../columns/counts.ts';
import { betraysDates, dateFields, WEEKDAY } from '../columns/date-fields.ts';
import type { Field } from '../columns/field.ts';
import { respeltValues, spanUnit } from '../columns/inputs.ts';
import { provesByUtc } from '../columns/local-times.ts';
import { isUnixTime } from '../columns/moments.ts';
import { UNITS } from '../columns/units.ts';
import { areBetween, areFlags, areWhole, haveClocks, median, mostly, numberIn } from '../columns/value-tests.ts';
import type { AirportTable } from './airport-table.ts';
import { endFields } from './end-fields.ts';

export type FlightField = (typeof FLIGHT_FIELDS)[number];

/** The fields whose column may hold the flight's date too, the preferred first. */
export const DEPARTURES = ['scheduledDeparture', 'actualDeparture'];

/** With fewer values, delays of only 0 and 1 are chance. */
const FEWEST_FLAGS = 20;

const list = (names: string): string[] => names.match(/\S+/g) ?? [];
const areNumbers = ({ values }: Column): boolean => areBetween(values(), -Infinity, Infinity);
const matching =
  (pattern: RegExp) =>
  ({ values }: Column): boolean =>
    mostly(values(), (text) => pattern.test(text));

/** Small numbers are likelier hours or delays than times just after midnight. */
function areClocks(column: Column): boolean {
  const values = respeltValues(column);
  const areLabels = areWhole(values, 0, 2959) && mostly(values, (text) => numberIn(text) % 100 < 60);
  const areUnixTimes = betraysDates(column) && mostly(values, (text) => isUnixTime(column, text));
  return haveClocks(values) || areUnixTimes || (areLabels && median(values.map(numberIn)) >= 100);
}

function clock(names: string, ...means: string[]): Field {
  return { names: list(names), means, fits: areClocks, proves: provesByUtc, isClock: true };
}

/** Minutes, whose median lies in a range unless the name gives a unit. */
function minutes(names: string, means: string[], least: number, most: number): Field {
  const isUsual = (middle: number): boolean => middle >= least && middle <= most;
  const fits = (column: Column): boolean =>
    !!spanUnit(column) || (areNumbers(column) && (!!column.unit || isUsual(median(column.values().map(numberIn)))));
  return { names: list(names), means, fits, takes: areNumbers, unit: UNITS.minutes };
}

function delay(names: string, side: string): Field {
  const field = minutes(names, [`${side} delay actual? time?`, `${side} late unit`], -60, 300);
  const objection = ({ values }: Column): string | undefined =>
    values().length >= FEWEST_FLAGS && areFlags(values()) && new Set(values()).size > 1
      ? 'only say yes or no'
      : undefined;
  return {
    ...field,
    mayMean: [`delay|late ${side}? total? time?`],
    fits: (column, match) => field.fits(column, match) && !objection(column),
    objection,
  };
}

/** `settleDelays` moves a delay's column here, if it gives early flights as 0. */
const minutesLate = (signed: string): Field => ({
  ...minutes('', [], 0, 300),
  needless: ({ found }) => found.has(signed),
});

const cause = (names: string, phrase: string): Field => minutes(names, [`${phrase} reason? time?`], 0, 600);
const onBoard = (names: string, concept: string): Field => ({
  names: list(names),
  means: [`${concept} total? number?`],
  fits: areCounts,
});
const flag = (names: string, phrase: string): Field => ({
  names: list(names),
  means: [phrase],
  fits: ({ values }) => areFlags(values()),
});

/** The operating carrier comes before the marketing one, as in BTS's main table. Fields are guessed in this order. */
export function flightFields(airports: AirportTable): Record<FlightField, Field> {
  return {
    ...endFields(airports),
    flights: countField(['DEPARTURES_PERFORMED', 'DEP_PERFORMED', 'PERFORMED_DEPARTURES']),
    passengers: onBoard('PASSENGERS N_PASSENGERS', 'passengers'),
    seats: onBoard('SEATS N_SEATS AVAILABLE_SEATS SEATS_AVAILABLE', 'seats'),
    scheduledDeparture: clock(
      'CRS_DEP_TIME SCHEDULED_DEPARTURE SCHED_DEP_TIME SCHEDULED_DEPARTURE_TIME',
      'scheduled from time? date?',
    ),
    actualDeparture: {
      ...clock('DEP_TIME DEPARTURE_TIME ACTUAL_DEPARTURE', 'actual from time? date?', 'from time? date?'),
      mayMean: ['time'],
    },
    scheduledArrival: clock(
      'CRS_ARR_TIME SCHEDULED_ARRIVAL SCHED_ARR_TIME SCHEDULED_ARRIVAL_TIME',
      'scheduled to time? date?',
    ),
    actualArrival: clock('ARR_TIME ARRIVAL_TIME ACTUAL_ARRIVAL', 'actual to time? date?', 'to time? date?'),
    ...dateFields(
      {
        date: list('FL_DATE FLIGHT_DATE DATE DEPARTURE_DATE DEP_DATE'),
        year: ['YEAR'],
        month: ['MONTH'],
        day: list('DAY_OF_MONTH DAY DOFM'),
      },
      ['scheduled date from? time?', 'date from? time?', 'actual from date time?', 'from day?'],
      DEPARTURES,
    ),
    weekday: { ...WEEKDAY, names: list('DAY_OF_WEEK WEEKDAY DOFW') },
    carrier: {
      names: list(`
        REPORTING_AIRLINE OP_UNIQUE_CARRIER UNIQUE_CARRIER OPERATING_AIRLINE OP_CARRIER CARRIER
        IATA_CODE_REPORTING_AIRLINE IATA_CODE_OPERATING_AIRLINE CARRIER_CODE AIRLINE_CODE
        MKT_UNIQUE_CARRIER MARKETING_AIRLINE_NETWORK MKT_CARRIER IATA_CODE_MARKETING_AIRLINE AIRLINE`),
      means: ['carrier iata? code? id?', 'carrier icao code?', 'carrier name'],
      fits: matching(/\p{L}/u),
      // NA is a carrier.
      takes: () => true,
      objection: (column) => (areNumbers(column) ? 'are numbers' : undefined),
    },
    serviceClass: {
      names: list('CLASS SERVICE_CLASS'),
      means: [],
      fits: matching(/^[a-z]$/i),
      // Other tables mean a cabin by it.
      objection: (column) => (matching(/^[a-z]$/i)(column) ? undefined : "are not T-100's letters"),
      needless: () => true,
    },
    flightNumber: {
      names: list(`
        FLIGHT_NUMBER_REPORTING_AIRLINE OP_CARRIER_FL_NUM FLIGHT_NUMBER_OPERATING_AIRLINE FL_NUM FLIGHT_NUM
        FLIGHT_NUMBER FL_NUMBER MKT_CARRIER_FL_NUM FLIGHT_NUMBER_MARKETING_AIRLINE FLIGHT_NO FLIGHT`),
      means: ['flight number? carrier?'],
      mayMean: ['flight code|id'],
      takes: areNumbers,
      fits: ({ values }) => areWhole(values(), 0, 9999) && median(values().map(numberIn)) > 1,
    },
    tail: {
      names: list('TAIL_NUMBER TAIL_NUM TAIL'),
      means: ['tail aircraft? number? id? code?'],
      mayMean: ['aircraft id|number?'],
      fits: matching(/^(?=.*[a-z])[a-z\d-]{4,8}$/i),
      resembles: matching(/^N[1-9]\d{1,4}[A-Z]{0,2}$/),
    },
    departureDelay: delay('DEP_DELAY DEPARTURE_DELAY DEP_DELAY_NEW DEP_DELAY_MINUTES', 'from'),
    arrivalDelay: delay('ARR_DELAY ARRIVAL_DELAY ARR_DELAY_NEW ARR_DELAY_MINUTES DELAY', 'to'),
    departureMinutesLate: minutesLate('departureDelay'),
    arrivalMinutesLate: minutesLate('arrivalDelay'),
    scheduledElapsed: minutes(
      'CRS_ELAPSED_TIME SCHEDULED_TIME SCHEDULED_ELAPSED SCHEDULED_ELAPSED_TIME',
      ['scheduled elapsed|duration time?'],
      15,
      1200,
    ),
    elapsed: {
      ...minutes('ACTUAL_ELAPSED_TIME ELAPSED_TIME ELAPSED', ['elapsed|duration actual? total? time?'], 15, 1200),
      mayMean: ['flight|trip time|length|unit', 'length'],
    },
    airTime: minutes('AIR_TIME', ['air time|duration|unit actual?'], 10, 1200),
    taxiOut: minutes('TAXI_OUT', ['taxi out|from time? duration?'], 1, 120),
    taxiIn: minutes('TAXI_IN', ['taxi in|to time? duration?'], 1, 120),
    distance: {
      names: list('DISTANCE DIST DISTANCE_MILES MILES'),
      means: ['distance total?', 'unit length? total?'],
      fits: ({ values }) => areBetween(values(), 0, Infinity),
      unit: UNITS.miles,
    },
    cancelled: flag('CANCELLED CANCELED', 'cancelled'),
    cancellationCode: {
      names: list('CANCELLATION_CODE CANCELLATION_REASON'),
      means: ['cancelled code|reason'],
      fits: matching(/^[a-d]$/i),
    },
    diverted: flag('DIVERTED', 'diverted'),
    carrierDelay: cause('CARRIER_DELAY AIRLINE_DELAY DELAY_DUE_CARRIER', 'carrier delay'),
    weatherDelay: cause('WEATHER_DELAY DELAY_DUE_WEATHER', 'weather delay'),
    nasDelay: cause('NAS_DELAY AIR_SYSTEM_DELAY DELAY_DUE_NAS', 'nas delay'),
    securityDelay: cause('SECURITY_DELAY DELAY_DUE_SECURITY', 'security delay'),
    lateAircraftDelay: cause('LATE_AIRCRAFT_DELAY DELAY_DUE_LATE_AIRCRAFT', 'late|last aircraft delay to?'),
  };
}
