// Tables whose rows are totals by route, such as BTS's T-100.
import { InputError } from '../../model/errors.ts';
import { ON_BOARD } from '../../model/network/network.ts';
import { flagsFor } from '../columns/advice.ts';
import { type Counting, countsOf, hasDays, settleCount } from '../columns/counts.ts';
import { columnFlag } from '../columns/flags.ts';
import { amountsOf } from '../columns/inputs.ts';
import { isOpen, type Match } from '../columns/match.ts';
import { hasColumn } from '../tables/columns.ts';
import type { AirportTable } from './airport-table.ts';
import { dismissSummedDistance } from './distance-unit.ts';

const COUNTING: Counting = {
  kind: 'flights',
  nouns: 'flight|departure|movement|vuelo|voo',
  identifying: ['tail', 'flightNumber', 'scheduledDeparture', 'actualDeparture', 'scheduledArrival', 'actualArrival'],
  kept: [
    ...['origin', 'destination', 'originId', 'destinationId', 'date', 'year', 'month', 'day', 'weekday'],
    ...['carrier', 'serviceClass', 'distance', ...ON_BOARD],
  ],
};

/** Columns that only T-100's segments have, and those that its markets have too. */
const OF_SEGMENTS = ['DEPARTURES_SCHEDULED', 'RAMP_TO_RAMP', 'AIRCRAFT_CONFIG', 'AIRCRAFT_GROUP'];
const OF_EITHER = ['UNIQUE_CARRIER_ENTITY', 'UNIQUE_CARRIER_NAME', 'CARRIER_GROUP_NEW'];
const T100_FILE = /(?<![a-z\d])T[-_ ]?100(?!\d)/i;

const MOST_ON_BOARD = 1000;

/** Takes the column that counts each row's flights, and refuses totals that have none. */
export function settleTotals(match: Match, airports: AirportTable): void {
  if (isOpen(match, COUNTING.kind) && !COUNTING.identifying.some((name) => match.found.has(name))) refuseT100(match);
  const count = settleCount(match, COUNTING);
  if (count) dismissSummedDistance(match, count, airports);
  else if (isOpen(match, COUNTING.kind) && !COUNTING.identifying.some((name) => match.found.has(name)))
    refuseCrowds(match);
}

const IF_SINGLE = `If each row is one flight, add ${columnFlag(COUNTING.kind, '')}`;

function refuseCrowds(match: Match): void {
  const { found, table } = match;
  const crowded = ON_BOARD.map((name) => found.get(name)?.column).find(
    (column) => column && (!hasDays(match) || amountsOf(column, table).some((amount) => amount > MOST_ON_BOARD)),
  );
  if (!crowded) return;
  throw new InputError(
    table.name,
    `its rows seem to be totals of ${crowded.label}, and no column was recognised that says of how many flights`,
    `Name one with ${columnFlag(COUNTING.kind, 'HEADER')}. ${IF_SINGLE}`,
  );
}

function refuseT100(match: Match): void {
  const { name, header } = match.table;
  const file = name.split(/[/\\]/).at(-1) ?? '';
  const isNamed = T100_FILE.test(file);
  const carries = ['PASSENGERS', 'FREIGHT', 'MAIL'].every((column) => hasColumn(header, [column]));
  if (!isNamed && !carries && !hasColumn(header, [...OF_SEGMENTS, ...OF_EITHER])) return;
  if (match.columns.some(({ plain }) => countsOf(COUNTING.nouns).test(plain) && plain !== 'departuresscheduled'))
    return;

  const isSegments = (isNamed && /segment/i.test(file)) || hasColumn(header, [...OF_SEGMENTS, 'SEATS', 'PAYLOAD']);
  const isMarkets = !isSegments && (carries || (isNamed && /market/i.test(file)));
  const what = isMarkets
    ? 'a T-100 market file: its rows are totals of passengers between two airports, with or without a stop, and not flights'
    : 'a T-100 file without the column DEPARTURES_PERFORMED: its rows are totals by route, and not flights';
  const scheduled = match.columns.filter(({ plain }) => plain === 'departuresscheduled');
  const otherwise =
    scheduled.length > 0 ? `To count scheduled ones, add ${flagsFor(COUNTING.kind, scheduled)}` : IF_SINGLE;
  throw new InputError(
    name,
    `it looks like ${what}`,
    `For flights, download a T-100 segment table with DEPARTURES_PERFORMED. ${otherwise}`,
  );
}
