/** Triangles of the simple undirected graph: direction and loops are dropped. */
import { at } from '../../util/at.ts';
import { type Digraph, neighbours, remembered } from './digraph.ts';

/** Each triangle once, with its nodes ascending, in ascending order. */
export function* listTriangles(graph: Digraph): Generator<[number, number, number]> {
  for (const [a, b, thirds] of trianglesByEdge(neighbours(graph))) for (const c of thirds) yield [a, b, c];
}

/** Clustering is the share of a node's pairs of neighbours that are joined, and 0 where it has no pair. */
export const countTriangles = remembered((graph: Digraph) => {
  const around = neighbours(graph);
  const triangles = around.map(() => 0);
  let total = 0;
  for (const [a, b, thirds] of trianglesByEdge(around)) {
    total += thirds.length;
    triangles[a] = at(triangles, a) + thirds.length;
    triangles[b] = at(triangles, b) + thirds.length;
    for (const c of thirds) triangles[c] = (triangles[c] ?? 0) + 1;
  }
  const clustering = around.map(({ length }, node) =>
    length < 2 ? 0 : (2 * at(triangles, node)) / (length * (length - 1)),
  );
  return { triangles, clustering, total };
});

function* trianglesByEdge(around: Digraph['successors']): Generator<[number, number, number[]]> {
  const higher = around.map((others, node) => others.filter((other) => other > node));
  const markedBy = new Int32Array(around.length).fill(-1);
  for (const [a, others] of higher.entries()) {
    for (const b of others) markedBy[b] = a;
    for (const b of others) yield [a, b, at(higher, b).filter((c) => markedBy[c] === a)];
  }
}
