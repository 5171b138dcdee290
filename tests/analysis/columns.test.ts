import { describe, expect, test } from 'vitest';
import { analysesOf } from '../../analysis/catalog.ts';
import { addMonths } from '../../model/calendar/month.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { describeColumns, key } from '../../model/query/columns.ts';
import { csvFile, flightRows, tripRows } from '../report/files.ts';
import { periodOfFile } from '../support/file-periods.ts';
import { noSamples } from '../support/samples.ts';
import { answer } from './period.ts';
import { periodOfSample } from './sample-periods.ts';

const isText = (cell) => typeof cell === 'string';
const FITS = {
  text: isText,
  place: (cell, codes) => codes.has(cell),
  stop: (cell, codes) => codes.has(cell),
  path: (cell, codes) => cell.split('>').every((code) => codes.has(code)),
  month: (cell) => /^\d{4}-\d\d$/.test(cell),
  group: Number.isInteger,
  integer: Number.isInteger,
  number: Number.isFinite,
  boolean: (cell) => typeof cell === 'boolean',
};

function fits(cell, { type, role, nullable, label }, codes) {
  if (cell === null) return nullable;
  // Some routes in BTS's T-100 report more passengers than seats.
  const most = label === 'Load factor' ? 2 : 1;
  return FITS[type](cell, codes) && (role !== 'share' || (cell >= 0 && cell <= most));
}

/** An analysis with its required parameters, and then with each switch and each choice in turn. */
function questionsOf({ name, parameters }, { origin, destination }, month) {
  const values = { from: origin, to: destination, date: `${month}-02`, of: 'degree', pattern: '(a)-[]->(b)' };
  const given = Object.fromEntries(
    parameters.filter(({ required }) => required).map(({ name }) => [name, values[name]]),
  );
  // A motif declares a column only when it counts.
  if (name === 'motif') given.count = true;
  // The earlier month may be partial, and must then be named.
  if (name === 'changes') given.against = addMonths(month, -1);
  const varied = parameters.flatMap(({ name, type, choices = [] }) =>
    (type === 'switch' ? [true] : choices).map((value) => ({ ...given, [name]: value })),
  );
  return [given, ...varied];
}

/** Checks every answer that the period can give, and gives the names of the analyses that had no row. */
async function checkAll(data) {
  const { places, routes } = await data.network();
  const codes = new Set(places.map(({ code }) => code));
  const [route] = routes
    .filter(({ origin, destination }) => origin !== destination)
    .sort((a, b) => b.flights - a.flights);
  const unanswered = new Set(analysesOf(data.kind).map(({ name }) => name));
  const faults = new Set();
  for (const analysis of analysesOf(data.kind)) {
    for (const given of questionsOf(analysis, route, data.months[0])) {
      const table = await answer(data, analysis.name, given, 2000).catch((error) => {
        if (!(error instanceof FlightgraphError)) throw error;
      });
      for (const row of table?.rows ?? []) {
        unanswered.delete(analysis.name);
        if (String(Object.keys(row).sort()) !== String(table.columns.toSorted())) {
          faults.add(`${analysis.name} has the columns ${Object.keys(row)}`);
        }
        for (const column of table.columns.filter((name) => !fits(row[name], table.declared[name], codes))) {
          faults.add(`${analysis.name} has ${row[column]} as ${column}`);
        }
      }
    }
  }
  expect([...faults]).toEqual([]);
  return [...unanswered];
}

/** Empties each cell in turn, one to a row, apart from those that a row cannot do without. */
const withGaps = (rows, kept) =>
  rows.map((row, index) => {
    const names = Object.keys(row).filter((name) => !kept.test(name));
    return index % 3 === 0 ? { ...row, [names[(index / 3) % names.length]]: '' } : row;
  });

describe('the rows of every analysis have the columns, types and roles that it declares', () => {
  test('on flights', async () => {
    const usual = flightRows(['2024-01', '2024-02']).map((row) => ({ ...row, TAXI_OUT: 12, TAXI_IN: 5 }));
    const chronic = Array.from({ length: 20 }, (_, day) => {
      const fate = day % 4 === 0 ? { CANCELLED: 1, ARR_DELAY: null } : { ARR_DELAY: 50 };
      return {
        ...usual[0],
        FL_DATE: `2024-02-${day + 10}`,
        OP_UNIQUE_CARRIER: 'NK',
        CARRIER_DELAY: null,
        WEATHER_DELAY: null,
        ...fate,
      };
    });
    const rows = [...withGaps(usual, /DATE|ORIGIN|DEST/), ...chronic];
    expect(await checkAll(await periodOfFile(csvFile(rows), { period: '2024-02' }))).toEqual([]);
  });

  test('on trips', async () => {
    const may = tripRows(400, 12).map((trip, index) => ({ ...trip, bikeid: index % 9 }));
    const inApril = (time) => time.replace(/-05-\d\d/, '-04-10');
    const april = may.slice(0, 30).map((trip) => ({
      ...trip,
      ride_id: 1000 + trip.ride_id,
      started_at: inApril(trip.started_at),
      ended_at: inApril(trip.ended_at),
    }));
    const file = csvFile([...april, ...withGaps(may, /ride_id|started_at/)]);
    expect(await checkAll(await periodOfFile(file, { period: '2024-05' }))).toEqual([]);
  });

  test
    .skipIf(noSamples)
    .each([
      ['select_iso_ids_only.csv'],
      ['t100_international_2024_01.csv'],
      ['ecobici_2010_05.csv', { stationList: 'ecobici_stations.csv' }],
    ])('on %s', async (name, options) => {
    expect(await checkAll(await periodOfSample(name, options))).not.toContain('routes');
  });
});

test('only a column that is not declared is guessed from its name and values', () => {
  const row = {
    origin: 'SFO',
    'ab.flightNumber': 1549,
    'ab.distance': 2.5,
    onTimeShare: 1,
    flights: 12,
    constructor: 1,
  };
  const described = describeColumns({ columns: Object.keys(row), declared: { flights: key('integer', 'Own') } }, [row]);
  expect(described.map(({ label, type, role }) => `${label}: ${type} ${role}`)).toEqual([
    'origin: stop key',
    'ab.flightNumber: integer key',
    'ab.distance: number measure',
    'onTimeShare: number share',
    'Own: integer key',
    'constructor: integer measure',
  ]);
});
