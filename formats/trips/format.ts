import { COUNT_COLUMN } from '../../model/network/network.ts';
import { AMOUNT_COLUMNS } from '../../model/records/clean-files.ts';
import { DIGESTED_TRIP_COLUMNS, TRIP_COLUMNS } from '../../model/trips/columns.ts';
import { proposalsFor } from '../columns/advice.ts';
import { countsOf } from '../columns/counts.ts';
import { betraysDates } from '../columns/date-fields.ts';
import { ENDS, type Match, speaksOf } from '../columns/match.ts';
import type { KindFormat } from '../kind-format.ts';
import { mergePlaces, unknownPlace } from '../reference/place.ts';
import { spelledHash } from '../rows/digest.ts';
import type { Claim, RowKind } from '../rows/row-kind.ts';
import { COUNTING, FIELDS, isTripHeader } from './fields.ts';
import { joinStations } from './join-stations.ts';
import { USUAL_SPARES } from './layouts.ts';
import { mapTripColumns } from './mapping.ts';
import { stationsIn } from './places.ts';
import { reviewTrips } from './review.ts';
import { StationCodes } from './station-codes.ts';
import { STATION_LIST } from './station-list.ts';

const COLUMNS = { ...TRIP_COLUMNS, [COUNT_COLUMN]: AMOUNT_COLUMNS[COUNT_COLUMN] };

const TRIP_ROWS: Omit<RowKind, 'mapColumns'> = {
  name: 'trips',
  referenceVersion: '',
  columns: COLUMNS,
  required: [],
  measured: { start: [], seconds: ['end'], reportedKilometres: [] },
  digested: { columns: DIGESTED_TRIP_COLUMNS, amounts: [COUNT_COLUMN] },
  hash: spelledHash,
  strays: 'joined',
  personal: true,
  needs:
    'Trips need two stations (start_station_id and end_station_id, or Ciclo_Estacion_Retiro and Ciclo_Estacion_Arribo), ' +
    'or a bike (Bici or Bike ID) with a start or a duration',
  isHeader: isTripHeader,
  fields: FIELDS,
  usualSpares: USUAL_SPARES,
  otherFiles: [],
  claim: claimTrips,
  places: stationsIn,
  review: reviewTrips,
};

export const TRIP_FORMAT: KindFormat = {
  rows: () => {
    const stations = new StationCodes();
    return Promise.resolve({ ...TRIP_ROWS, mapColumns: (match) => mapTripColumns(match, stations) });
  },
  lists: [STATION_LIST],
  rulesOutList: isTripHeader,
  joinLists: joinStations,
  describer: (_, places) => {
    const byCode = mergePlaces(places);
    return Promise.resolve((code) => byCode.get(code) ?? unknownPlace(code));
  },
  staleTest: () => Promise.resolve(null),
};

/** Anything can have an origin and a destination, and airlines speak of stations too, so it takes more to be trips. */
function claimTrips(match: Match): Claim | undefined {
  const { found, columns, table } = match;
  const ends = ENDS.filter((end) => found.has(end) || found.has(`${end}Name`)).length;
  const isTimed = found.has('start') || found.has('seconds') || found.get('date')?.column.concepts.has('from') === true;
  if (isTripHeader(table.header) || (found.get('bike')?.by === 'name' && (ends === 2 || isTimed))) return 'by names';
  if (speaksOf(match, 'flight', 'airport', 'carrier', 'aircraft')) return undefined;
  if (found.has('bike') && isTimed) return 'by words';
  if (ends === 0 && proposalsFor(match, ENDS).size < 2) return undefined;
  // A list of stations speaks of them too, but has no times.
  const countsTrips = columns.some(({ plain }) => countsOf(COUNTING.nouns).test(plain));
  const isOfTrips =
    (countsTrips || speaksOf(match, 'station', 'bike', 'trip')) && (ends > 0 || isTimed || columns.some(betraysDates));
  const isNumbered =
    ['start', 'end'].every((name) => found.has(name)) && ENDS.every((end) => found.get(end)?.column.concepts.has('id'));
  return isOfTrips || isNumbered ? 'by words' : 'barely';
}
