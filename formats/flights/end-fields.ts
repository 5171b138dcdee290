import type { Column } from '../columns/column.ts';
import type { Field } from '../columns/field.ts';
import { speaksOf, type End, type Match } from '../columns/match.ts';
import { mostly } from '../columns/value-tests.ts';
import type { AirportTable } from './airport-table.ts';
import { areCodes, isKnown, mayBeId, sortOf } from './airport-values.ts';

export const END_NAMES = {
  origin: ['ORIGIN', 'ORIGIN_CODE', 'ORIGIN_AIRPORT_CODE', 'ORIGIN_IATA', 'ORIGIN_AIRPORT', 'SRC', 'SOURCE_AIRPORT'],
  destination: [
    ...['DEST', 'DESTINATION', 'DEST_CODE', 'DESTINATION_CODE', 'DEST_AIRPORT_CODE', 'DESTINATION_AIRPORT_CODE'],
    ...['DEST_IATA', 'DESTINATION_IATA', 'DESTINATION_AIRPORT', 'DEST_AIRPORT', 'DST'],
  ],
  originId: ['ORIGIN_AIRPORT_ID', 'ORIGIN_ID', 'ORIGIN_AIRPORT_SEQ_ID'],
  destinationId: ['DEST_AIRPORT_ID', 'DESTINATION_AIRPORT_ID', 'DEST_ID', 'DESTINATION_ID', 'DEST_AIRPORT_SEQ_ID'],
};

export const speaksOfFlights = (match: Match): boolean =>
  speaksOf(match, 'flight', 'airport', 'carrier', 'aircraft', 'iata', 'icao');

export function endFields(airports: AirportTable): Record<keyof typeof END_NAMES, Field> {
  const areKnown = ({ values }: Column): boolean => mostly(values(), (text) => isKnown(text, airports), 0.6);
  const areIds = ({ values }: Column): boolean => mostly(values(), (text) => mayBeId(text, airports), 0.5);
  const code = (end: End, side: string): Field => ({
    names: END_NAMES[end],
    means: [`${side} scheduled? airport? station? place? iata? code? id?`, `${side} airport? icao code?`],
    mayMean: ['airport iata? code? id?'],
    // Currencies and countries have three letters too, so codes that no list knows need a header that speaks of flights.
    fits: (column, match) => areKnown(column) || (areCodes(column) && speaksOfFlights(match)),
    // The two ends are judged together, once the rows are known to be flights.
    takes: () => true,
    proves: (column) => areKnown(column) && areCodes(column),
    resembles: (column) =>
      areKnown(column) || (areCodes(column) && new Set(column.values()).size > 2 && !column.concepts.has('carrier')),
    objection: (column) =>
      ['numbers', 'names'].includes(sortOf(column, airports)) ? 'are not airport codes' : undefined,
    needless: ({ found }) => found.has(`${end}Id`),
    essential: true,
  });
  const id = (end: End): Field => ({
    names: END_NAMES[`${end}Id`],
    means: [],
    fits: areIds,
    objection: (column) => (column.values().length === 0 || areIds(column) ? undefined : "are not BTS's airport IDs"),
    needless: ({ found }) => found.has(end),
  });
  return {
    origin: code('origin', 'from'),
    destination: code('destination', 'to'),
    originId: id('origin'),
    destinationId: id('destination'),
  };
}
