// The tables that the Department of Transportation publishes. Each is a statement in data/questions/.
import { ARRIVAL_COLUMNS } from '../../model/flights/measures.ts';
import type { Parameter, ParameterValues } from '../../model/query/analysis.ts';
import { type CellType, key, measure, orNull, type ResultColumn, share } from '../../model/query/columns.ts';
import { ENDS } from '../rows/columns.ts';
import { orderable } from '../running/ordering.ts';
import { choice, text } from '../running/parameters.ts';
import { inSql, type StatementEntry } from '../sql/entries.ts';

export function delay<Type extends CellType>(type: Type, label: string, needs?: string): ResultColumn<Type, true> {
  return { ...orNull(measure(type, label), needs), isAdverse: true };
}

export const onTimeShare = { ...orNull(share('On time')), isAdverse: false };
export const cancelledShare = orNull(share('Cancelled'));

const flights = measure('integer', 'Flights');
const [month, carrier] = [key('month', 'Month'), orNull(key('text', 'Carrier'))];

const groupedBy = (preset: string): Parameter =>
  text('by', 'COLUMNS', 'the columns to group by, with commas between them', {
    default: preset,
    takesColumns: 'several',
  });

/** Only the default's column is known before the statement has run. */
const ifDefault = <Columns>({ by }: ParameterValues, preset: string, columns: Columns): Columns | object =>
  by === preset ? columns : {};

export const DOT_TABLES = [
  orderable(
    inSql({
      name: 'punctuality',
      description: "BTS's table of on-time arrivals and the causes of delay, by any columns",
      needsSingleEdges: true,
      example: 'punctuality --by carrier,destination',
      parameters: [groupedBy('carrier')],
      needs: () => [ARRIVAL_COLUMNS],
      columns: (given) => ({
        ...ifDefault(given, 'carrier', { carrier }),
        flights,
        late: delay('integer', 'Late'),
        cancelled: delay('integer', 'Cancelled'),
        diverted: delay('integer', 'Diverted'),
        onTimeShare,
        lateMinutes: delay('integer', 'Minutes of the late flights'),
        carrierFlights: delay('number', 'Late due to the carrier'),
        weatherFlights: delay('number', 'Late due to weather'),
        nasFlights: delay('number', 'Late due to the air system'),
        securityFlights: delay('number', 'Late due to security'),
        lateAircraftFlights: delay('number', 'Late due to a late aircraft'),
      }),
      archive: { punctuality: {} },
    } as const satisfies StatementEntry),
  ),
  orderable(
    inSql({
      name: 'chronic-delays',
      description: 'Chronically delayed flights, by 14 CFR 399.81(c), and for how many months they have been so',
      needsSingleEdges: true,
      example: 'chronic-delays --period 2024-06',
      parameters: [],
      needs: () => ['carrier', 'scheduledDeparture', 'cancelled', ARRIVAL_COLUMNS],
      columns: {
        month,
        carrier,
        ...ENDS,
        scheduledDeparture: key('integer', 'Scheduled departure'),
        flights,
        delayed: delay('integer', 'Over 30 minutes late, or cancelled'),
        delayedShare: { ...share('Delayed'), isAdverse: true },
        consecutiveMonths: delay('integer', 'Months in a row'),
        violation: measure('boolean', 'Violation'),
      },
      // It reads all other months, and so does the next one.
      archive: {},
    } as const satisfies StatementEntry),
  ),
  orderable(
    inSql({
      name: 'cancellations',
      description: 'Cancelled flights by their reason',
      needsSingleEdges: true,
      example: 'cancellations --by carrier',
      parameters: [groupedBy('month')],
      needs: () => ['cancelled'],
      columns: (given) => ({
        ...ifDefault(given, 'month', { month }),
        reason: orNull(key('text', 'Reason')),
        cancellations: delay('integer', 'Cancellations'),
        reasonShare: share('Of the cancellations'),
        flights,
        cancelledShare,
      }),
      archive: { cancellations: {} },
    } as const satisfies StatementEntry),
  ),
  orderable(
    inSql({
      name: 'taxi-times',
      description: 'The minutes between gate and runway, by airport and hour',
      needsSingleEdges: true,
      example: `taxi-times --where "origin = 'JFK'" --min-flights 100`,
      parameters: [],
      needs: () => [['taxiOut', 'taxiIn']],
      columns: {
        code: key('place', 'Airport'),
        hour: orNull(key('integer', 'Hour')),
        departures: measure('integer', 'Departures'),
        meanTaxiOut: delay('number', 'Mean minutes to take-off'),
        arrivals: measure('integer', 'Arrivals'),
        meanTaxiIn: delay('number', 'Mean minutes to the gate'),
      },
      archive: { 'taxi-times': {} },
    } as const satisfies StatementEntry),
    'departures',
  ),
  orderable(
    inSql({
      name: 'market-shares',
      description: "Carriers' shares of each airport or route, and its Herfindahl index",
      example: 'market-shares --by route --in passengers',
      parameters: [
        choice('by', 'the markets; an airport is measured by its departures', ['airport', 'route']),
        choice('in', 'what the shares are of', ['flights', 'seats', 'passengers']),
      ],
      needs: (given) => ['carrier', ...(given.in === 'flights' ? [] : [String(given.in)])],
      columns: ({ by }) => ({
        market: by === 'route' ? key('path', 'Route') : key('place', 'Airport'),
        carrier,
        amount: measure('integer', "The carrier's amount"),
        share: share('Share'),
        herfindahl: measure('number', 'Herfindahl index'),
        flights: measure('integer', "The market's flights"),
      }),
      archive: { 'market-shares': {} },
    } as const satisfies StatementEntry),
  ),
  inSql({
    name: 'year-on-year',
    description: 'Each month against the same month a year before',
    example: 'year-on-year --period 2024',
    parameters: [],
    columns: {
      month,
      flights,
      flightsBefore: orNull(measure('integer', 'Flights a year before')),
      flightsChange: orNull(measure('number', 'Change in flights')),
      onTimeShare,
      onTimeShareBefore: orNull(share('On time a year before')),
      cancelledShare,
      cancelledShareBefore: orNull(share('Cancelled a year before')),
      passengers: orNull(measure('integer', 'Passengers')),
      passengersBefore: orNull(measure('integer', 'Passengers a year before')),
      days: orNull(measure('integer', 'Days')),
      daysBefore: orNull(measure('integer', 'Days a year before')),
    },
    archive: {},
  } as const satisfies StatementEntry),
] as const;
