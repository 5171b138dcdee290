// Draws on the map the answers that are ways through the network.
import { closureCost } from '../../analysis/algorithms/closure.ts';
import { graphOf } from '../../analysis/algorithms/digraph.ts';
import { parsePattern } from '../../analysis/languages/motif/parse-motif.ts';
import { findPlaces } from '../../analysis/running/find-place.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { Row } from '../../model/query/table.ts';
import { numberIn, textIn } from '../../report/page/table.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import type { Trace } from '../protocol.ts';
import type { ShownAnswer } from './charts.ts';

/** More lines than this hide each other. */
const MOST_ROWS_DRAWN = 150;

type Pair = [origin: string, destination: string];

export function traceOf(answer: ShownAnswer): Trace | undefined {
  const { question, rows, results } = answer;
  if (question.name === 'closure') return closureTrace(answer);
  const pairsOf = pairReader(answer);
  const drawn = rows.slice(0, MOST_ROWS_DRAWN);
  const legs = drawn.flatMap((row, index) =>
    (pairsOf?.(row) ?? []).map(([origin, destination]) => ({
      origin,
      destination,
      count: numberIn(row, COUNT_COLUMN) ?? 1,
      row: index,
    })),
  );
  if (legs.length === 0) return undefined;
  const named = [question.parameters.from, question.parameters.to].map((code) => code?.trim().toLowerCase());
  const ends = results.places
    .map((place) => textIn(place, 'code'))
    .filter((code) => named.includes(code.toLowerCase()));
  return {
    title: 'On the map',
    subtitle:
      drawn.length < rows.length
        ? `The first ${counted(drawn.length, 'row')} of the answer.`
        : 'Every row of the answer.',
    legs,
    marked:
      ends.length > 0
        ? [{ label: ends.map((code) => results.label(code)).join(' and '), tone: 'ink', codes: ends }]
        : [],
  };
}

function chain(codes: string[]): Pair[] {
  return codes.slice(1).map((code, index) => [at(codes, index), code]);
}

/** How to read the legs of one row, if the rows have any. */
function pairReader({ question, columns }: ShownAnswer): ((row: Row) => Pair[]) | undefined {
  const { pattern } = question.parameters;
  if (pattern !== undefined && [question.name, question.parameters.of].includes('motif')) {
    const { vertices, edges } = parsePattern(pattern);
    const named = edges.map(({ source, target }) => [vertices[source] ?? '', vertices[target] ?? ''] as const);
    const known = named.filter((ends) => ends.every((end) => columns.some(({ key }) => key === end)));
    return (row) => known.map(([from, to]) => [textIn(row, from), textIn(row, to)]);
  }
  const path = columns.find(({ type }) => type === 'path');
  if (path) return (row) => chain(textIn(row, path.key).split('>'));
  const stops = columns.filter(({ type }) => type === 'stop').map(({ key }) => key);
  if (stops.length < 2) return undefined;
  const keys = stops.length > 2 ? [...stops, at(stops, 0)] : stops;
  return (row) => (keys.every((key) => row[key] !== null) ? chain(keys.map((key) => textIn(row, key))) : []);
}

function closureTrace({ question, results }: ShownAnswer): Trace {
  const { node } = results.kind;
  const { airport: list } = question.parameters;
  const { network } = results;
  const closed = list === undefined ? [] : findPlaces(results.data, network.places, list);
  const codesOf = (nodes: number[]): string[] => nodes.map((index) => at(network.places, index).code);
  const [shut, cutOff] = [
    codesOf(closed),
    closed.length > 0 ? codesOf(closureCost(graphOf(network), closed).cutOff) : [],
  ];
  // The map labels the end of each line. Only the routes into a closed place are drawn, so that it labels no other.
  const legs = network.routes
    .filter(({ destination }) => shut.includes(destination))
    .map(({ origin, destination, flights }) => ({ origin, destination, count: flights }));
  return {
    title:
      closed.length === 0
        ? `Close any ${node}`
        : `${cutOff.length === 0 ? `No ${node} is` : counted(cutOff.length, `${node} is`, `${node}s are`)} cut off`,
    subtitle: `Choose ${node}s on the map to close them, or to open them again.${closed.length > 0 ? ' Lines are the routes that are lost.' : ''}`,
    legs,
    areLost: true,
    marked: [
      { label: 'Closed', tone: 'ink', codes: shut },
      { label: 'Cut off', tone: 'warm', codes: cutOff },
    ],
  };
}
