import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';

/** Edges or routes by their origin: how many there are, and the sum of their hashes, which ignores their order. */
export type Checksums = Map<string, { count: number; hashSum: number }>;

export interface ParquetCounts {
  rows: number;
  flights: number;
  edges: number;
  /** By column, how many rows have a value. */
  values: Record<string, number>;
}

export function totalOf(checksums: Checksums): number {
  return sumOf([...checksums.values()], ({ count }) => count);
}

/** A sentence on how Neo4j differs from the Parquet file, or null if it does not. */
export function compareChecksums(noun: string, graph: Checksums, parquet: Checksums): string | null {
  const origins = [...new Set([...graph.keys(), ...parquet.keys()])]
    .filter((origin) => {
      const [one, other] = [graph.get(origin), parquet.get(origin)];
      return one?.count !== other?.count || one?.hashSum !== other?.hashSum;
    })
    .sort();
  if (origins.length === 0) return null;
  const [has, wanted] = [totalOf(graph), totalOf(parquet)];
  const where = `The difference is in those that leave ${listSome(origins)}.`;
  return has === wanted
    ? `Neo4j's ${noun}s have other values than the Parquet file gives. ${where}`
    : `Neo4j has ${counted(has, noun)} and should have ${formatCount(wanted)}. ${where}`;
}
