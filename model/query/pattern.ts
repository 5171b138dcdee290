/** A parsed motif. Its terms refer to places by their index in `vertices`. */
export interface Pattern {
  /** The places' names. Each `()` outside a negation is a vertex of its own, with no name. */
  vertices: (string | null)[];
  edges: EdgeTerm[];
  /** Edges that must not exist. A null end stands for any place. */
  absent: { source: number | null; target: number | null }[];
  /** The names of places and edges, in the order of their first use. */
  names: string[];
}

export interface EdgeTerm {
  name: string | null;
  source: number;
  target: number;
}

/** Each pair of named vertices: those that `--distinct` keeps apart. */
export function namedPairs({ vertices }: Pattern): [number, number][] {
  const named = vertices.flatMap((name, vertex) => (name === null ? [] : [vertex]));
  return named.flatMap((a) => named.filter((b) => b > a).map((b): [number, number] => [a, b]));
}
