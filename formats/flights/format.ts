import type { Database } from '../../duckdb/database.ts';
import { DIGESTED_FLIGHT_COLUMNS, FLIGHT_COLUMNS } from '../../model/flights/columns.ts';
import { DELAY_CAUSES } from '../../model/flights/scans.ts';
import { COUNT_COLUMN, ON_BOARD } from '../../model/network/network.ts';
import { AMOUNT_COLUMNS } from '../../model/records/clean-files.ts';
import { counted, listSome } from '../../util/words.ts';
import { ENDS } from '../columns/match.ts';
import type { KindFormat, StaleTest } from '../kind-format.ts';
import { weightedHash } from '../rows/digest.ts';
import type { RowKind } from '../rows/row-kind.ts';
import { hasColumn } from '../tables/columns.ts';
import { AIRPORT_LIST } from './airport-list.ts';
import { type AirportTable, loadAirportTable } from './airport-table.ts';
import { CARRIER_LIST } from './carrier-list.ts';
import { END_NAMES } from './end-fields.ts';
import { claimFlights } from './ends.ts';
import { flightFields } from './fields.ts';
import { headerlessLayout, OTHER_FILES, USUAL_SPARES } from './layouts.ts';
import { mapFlightColumns } from './mapping.ts';

const COLUMNS = { ...FLIGHT_COLUMNS, ...AMOUNT_COLUMNS };

export const FLIGHT_FORMAT: KindFormat = {
  rows: async (imported) => flightRows(await loadAirportTable(imported)),
  lists: [AIRPORT_LIST, CARRIER_LIST],
  rulesOutList: (header) => hasColumn(header, ['ORIGIN', 'ORIGIN_AIRPORT', 'ORIGIN_AIRPORT_ID', 'SRC']),
  joinLists: () => Promise.resolve({ places: [], matches: [] }),
  describer: async (imported) => (await loadAirportTable(imported)).describe,
  staleTest: async (imported, added) =>
    added.airports.length > 0 ? staleCodesTest(await loadAirportTable(imported)) : null,
};

const MEASURED = [
  ...['carrier', 'scheduledDeparture', 'departureDelay', 'arrivalDelay', 'departureMinutesLate', 'arrivalMinutesLate'],
  ...['distance', 'cancelled', 'diverted', ...DELAY_CAUSES, ...ON_BOARD],
];

function flightRows(airports: AirportTable): RowKind {
  const carriers = new Map<string, string>();
  return {
    name: 'flights',
    referenceVersion: airports.idVersion,
    columns: COLUMNS,
    required: [...ENDS],
    measured: Object.fromEntries(MEASURED.map((name) => [name, []])),
    digested: { columns: DIGESTED_FLIGHT_COLUMNS, amounts: [COUNT_COLUMN, 'passengers', 'seats'] },
    hash: weightedHash,
    strays: 'apart',
    personal: false,
    needs:
      'Flights need an origin (ORIGIN, ORIGIN_AIRPORT, ORIGIN_AIRPORT_ID or src) ' +
      'and a destination (DEST, DESTINATION, DESTINATION_AIRPORT, DEST_AIRPORT_ID or dst)',
    isHeader: (cells) => ENDS.every((end) => hasColumn(cells, [...END_NAMES[end], ...END_NAMES[`${end}Id`]])),
    headerless: headerlessLayout,
    fields: flightFields(airports),
    usualSpares: USUAL_SPARES,
    otherFiles: OTHER_FILES,
    claim: (match) => claimFlights(match, airports),
    mapColumns: (match) => mapFlightColumns(match, airports, carriers),
    places: () => Promise.resolve([]),
    review: (flights, database) => unknownAirportsWarnings(flights, airports, database),
  };
}

/** A month is stale if it took its codes from the airport table, and one of its IDs now means another code. */
function staleCodesTest(airports: AirportTable): StaleTest {
  return async ({ manifest, codesById }) => {
    const lookedUp = manifest.report.tables.some(({ usedReference }) => usedReference);
    if (manifest.referenceVersion === airports.idVersion || !lookedUp) return false;
    return (await codesById()).some(([id, code]) => (airports.codeOf(id) ?? code) !== code);
  };
}

/** Names the airports of clean flights that no reference table knows. */
async function unknownAirportsWarnings(flights: string, airports: AirportTable, database: Database): Promise<string[]> {
  const unknown: string[] = [];
  const query = `SELECT origin AS code FROM ${flights} UNION SELECT destination FROM ${flights} ORDER BY code`;
  for await (const chunk of database.streamLists<[string]>(query)) {
    unknown.push(...chunk.map(([code]) => code).filter((code) => !airports.knows(code)));
  }
  if (unknown.length === 0) return [];
  return [
    `No reference table knows ${counted(unknown.length, 'airport')}: ${listSome(unknown, 10)}. ` +
      'No flight is lost. Add names and coordinates with `flightgraph reference`.',
  ];
}
