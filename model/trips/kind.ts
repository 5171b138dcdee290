import type { KindDescription } from '../kind-description.ts';
import { END_FIELDS } from '../query/condition.ts';
import { BANDS, HARMLESS_TRIP_SPARES, TRIP_COLUMNS, TRIP_FIELDS, TRIP_MEANINGS } from './columns.ts';

export const TRIPS: KindDescription<'trips'> = {
  name: 'trips',
  nodeLabel: 'Station',
  edgeType: 'TRIP',
  node: 'station',
  edge: 'trip',
  endsAreOptional: true,
  // Kilometres, to the metre.
  distanceFromMetres: (metres) => Math.round(metres) / 1000,
  wholeDistances: false,
  columns: TRIP_COLUMNS,
  meanings: TRIP_MEANINGS,
  identity: {
    key: ['start', 'seconds'],
    also: ['bike', 'origin', 'destination'],
    // Friends often ride together, but seldom to the very second.
    chance: { without: 'bike', isRare: 'max(second(start)) > 0' },
  },
  spares: { documented: {}, harmless: HARMLESS_TRIP_SPARES },
  derivedTables: {},
  readFields: TRIP_FIELDS,
  edgeProperties: { bike: TRIP_COLUMNS.bike, start: TRIP_COLUMNS.start, seconds: TRIP_COLUMNS.seconds },
  edgeFields: {
    date: { type: 'date', needs: 'date' },
    start: { type: 'text', needs: 'start' },
    seconds: { type: 'number', needs: 'seconds' },
    minutes: { type: 'number', needs: 'seconds' },
    kilometres: { type: 'number' },
    bike: {
      type: 'text',
      needs: 'bike',
      // Bike 0728 is stored as 728.
      normalise: (value) => (/^\d+$/.test(String(value)) ? String(value).replace(/^0+(?=\d)/, '') : value),
    },
    ...END_FIELDS,
    month: { type: 'text' },
    weekday: { type: 'text', needs: 'date' },
    hour: { type: 'number', needs: 'start' },
    band: { type: 'text', needs: 'start', choices: BANDS.map(({ name }) => name) },
  },
  synonyms: { distance: ['kilometres'] },
  routeMeasures: {},
};
