import type { Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { positionOf } from './great-circle.ts';

/** In Gephi's units. */
const SPAN = 3000;
const [SMALLEST, LARGEST] = [3, 40];

/**
 * Where to draw each vertex, so that the file opens as a map with north up. The area of a vertex follows its PageRank.
 * Those without coordinates stand on a ring around the others.
 */
export function layOut(vertices: readonly Row[]): { x: number; y: number; size: number }[] {
  const positions = vertices.map(positionOf);
  const known = positions.filter((position) => position !== null);
  const west = westernEdge(known.map(([longitude]) => longitude));
  const squeeze = Math.cos(((sumOf(known, ([, latitude]) => latitude) / known.length) * Math.PI) / 180);
  const across = (longitude: number): number => ((longitude - west + 360) % 360) * squeeze;
  const [xs, ys] = [
    extentOf(known.map(([longitude]) => across(longitude))),
    extentOf(known.map(([, latitude]) => latitude)),
  ];
  const scale = SPAN / (Math.max(xs.length, ys.length) || 1);
  const top = vertices.reduce((most, { pagerank }) => Math.max(most, Number(pagerank)), 0);
  const rounded = (value: number): number => Math.round(value * 100) / 100;
  return vertices.map(({ pagerank }, index) => {
    const position = positions[index];
    const angle = (2 * Math.PI * index) / vertices.length;
    return {
      x: rounded(position ? (across(position[0]) - xs.middle) * scale : 0.75 * SPAN * Math.sin(angle)),
      y: rounded(position ? (position[1] - ys.middle) * scale : 0.75 * SPAN * Math.cos(angle)),
      size: rounded(Math.max(SMALLEST, LARGEST * Math.sqrt(Number(pagerank) / top))),
    };
  });
}

/** The map begins after the widest stretch without a place, so that Guam lies west of Hawaii. */
function westernEdge(longitudes: number[]): number {
  const sorted = longitudes.toSorted((a, b) => a - b);
  const gaps = sorted.map((longitude, index) => longitude - (sorted[index - 1] ?? (sorted.at(-1) ?? 0) - 360));
  return sorted[gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b), 0))] ?? 0;
}

function extentOf(values: number[]): { middle: number; length: number } {
  const sorted = values.toSorted((a, b) => a - b);
  const [low = 0, high = 0] = [sorted[0], sorted.at(-1)];
  return { middle: (low + high) / 2, length: high - low };
}
