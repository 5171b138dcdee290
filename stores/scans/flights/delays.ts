import { DELAY_CAUSES, type FlightField, type FlightScans } from '../../../model/flights/scans.ts';
import type { Place } from '../../../model/network/network.ts';
import { addKnown } from '../../../model/network/routes.ts';
import type { Cell, Row } from '../../../model/query/table.ts';
import type { Database } from '../database.ts';
import { DELAY_SUMS, delayCells, type DelayCells } from './delay-cells.ts';
import type { Edges } from '../edges-sql.ts';
import { percentiles } from './percentiles.ts';

/** An archive run asks for ten groupings. Each is added up from the cells of one of these, so it takes three scans. */
const FINEST: FlightField[][] = [
  ['origin', 'destination'],
  ['weekday', 'hour'],
  ['carrier', 'month'],
];

const STATE_OF: Partial<Record<FlightField, FlightField>> = { originState: 'origin', destinationState: 'destination' };

export function delayScan(database: Database, edges: Edges, airports: readonly Place[]): FlightScans['delays'] {
  const states = new Map<Cell | undefined, Cell>(airports.map(({ code, state }) => [code, state]));
  const scanned = new Map<FlightField[], Promise<DelayCells>>();
  const keyOf = (row: Row, key: FlightField): Cell => {
    const end = STATE_OF[key];
    return (end ? states.get(row[end]) : row[key]) ?? null;
  };

  return async (keys, where) => {
    const fields = keys.map((key) => STATE_OF[key] ?? key);
    const finest = where === null ? FINEST.find((known) => fields.every((field) => known.includes(field))) : undefined;
    const cells = (finest && scanned.get(finest)) ?? delayCells(database, edges, finest ?? fields, where);
    if (finest) scanned.set(finest, cells);

    return groupFigures(await cells, keys, keyOf);
  };
}

function groupFigures(
  cells: DelayCells,
  keys: readonly FlightField[],
  keyOf: (row: Row, key: FlightField) => Cell,
): Row[] {
  const groups = new Map<string, { place: number; values: Cell[]; sums: Row }>();
  const groupOf = Int32Array.from(cells.rows, (row) => {
    const values = keys.map((key) => keyOf(row, key));
    const id = JSON.stringify(values);
    const group = groups.get(id);
    if (!group) return groups.set(id, { place: groups.size, values, sums: { ...row } }).size - 1;
    for (const [name] of DELAY_SUMS)
      group.sums[name] = addKnown(group.sums[name] as number | null, row[name] as number | null);
    return group.place;
  });
  const all = [...groups.values()];
  const percentilesOf = (side: 'departures' | 'arrivals', percent: number): Cell[] =>
    percentiles(
      cells[side],
      groupOf,
      all.map(({ sums }) => Number(sums[side])),
      percent,
    );
  const [departures50, arrivals50] = [percentilesOf('departures', 50), percentilesOf('arrivals', 50)];
  const [departures90, arrivals90] = [percentilesOf('departures', 90), percentilesOf('arrivals', 90)];
  return all
    .toSorted((a, b) => compareValues(a.values, b.values))
    .map(({ place, values, sums }) => {
      const row: Row = {
        flights: Number(sums.flights),
        meanDepartureDelay: per(sums.departureMinutes, sums.departures),
        meanArrivalDelay: per(sums.arrivalMinutes, sums.arrivals),
        medianDepartureDelay: departures50[place] ?? null,
        medianArrivalDelay: arrivals50[place] ?? null,
        p90DepartureDelay: departures90[place] ?? null,
        p90ArrivalDelay: arrivals90[place] ?? null,
        onTimeShare: per(sums.onTime, sums.arrivals),
        cancelledShare: per(sums.cancelled, sums.flights),
      };
      for (const cause of DELAY_CAUSES) row[cause] = sums[cause] ?? null;
      keys.forEach((key, index) => (row[key] = values[index] ?? null));
      return row;
    });
}

function per(part: Cell | undefined, whole: Cell | undefined): number | null {
  return part === null ? null : Number(part) / Number(whole);
}

/** Ascending, with missing values last. */
function compareValues(these: readonly Cell[], those: readonly Cell[]): number {
  const place = these.findIndex((value, index) => value !== those[index]);
  if (place < 0) return 0;
  const [a = null, b = null] = [these[place], those[place]];
  return b === null || (a !== null && a < b) ? -1 : 1;
}
