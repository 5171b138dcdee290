import { KINDS } from '../../model/kinds.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { groupsOf, weakComponents } from '../algorithms/components.ts';
import { digraph, type Digraph, type Edge } from '../algorithms/digraph.ts';
import { placeRanking } from '../rows/ranking.ts';
import { weightedGraph } from './weights.ts';

/** Scores are rounded, since rounding errors would otherwise decide the order of places with equal scores. */
const DECIMALS = 12;

export const compute: Compute = async (data, parameters) => {
  const network = await data.network();
  const graph = await weightedGraph(data, parameters);
  const { scores, outside, isSettled } = eigenvectorCentrality(graph);
  const notes = [];
  if (outside > 0) {
    const places = counted(outside, KINDS[data.kind].node);
    notes.push(`The network is in pieces, and only the strongest piece scores. That leaves ${places} with 0.`);
  }
  if (!isSettled) notes.push('The scores had not quite settled when the work stopped, so they are approximate.');
  const eigenvector = scores.map((score) => Number(score.toFixed(DECIMALS)));
  return { rows: placeRanking(network.places, { eigenvector }, 'eigenvector'), notes };
};

/** Eigenvector centrality of the undirected graph, with the weights of both directions added and loops dropped. */

/** Components whose eigenvalues differ by less than this share are equally strong. */
const TIE = 1e-12;

interface Centrality {
  /** Of length 1. */
  scores: Float64Array;
  /** How many nodes lie outside the strongest components, and so score 0. */
  outside: number;
  isSettled: boolean;
}

/**
 * Only the component with the largest eigenvalue scores. Where several are equally strong, they share as they do in
 * NetworkX's iteration, which starts with all nodes equal.
 */
function eigenvectorCentrality({ size, edges }: Digraph): Centrality {
  const links = edges.filter(({ source, target, weight }) => source !== target && weight > 0);
  const parts = componentsOf(digraph(size, links)).map(({ nodes, edges }) => ({
    nodes,
    ...leadingEigenpair(nodes.length, (vector) => multiply(edges, vector)),
  }));
  const largest = parts.reduce((most, { value }) => Math.max(most, value), 0);
  const strongest = parts
    .filter(({ value }) => value >= largest * (1 - TIE))
    .map((part) => ({ ...part, share: part.vector.reduce((sum, score) => sum + score, 0) }));
  const length = Math.sqrt(sumOf(strongest, ({ share }) => share ** 2));
  const scores = new Float64Array(size);
  for (const { nodes, vector, share } of strongest) {
    // Rounding can leave a score that is all but 0 on the wrong side of it.
    for (const [index, node] of nodes.entries()) scores[node] = Math.abs((at(vector, index) * share) / length);
  }
  return {
    scores,
    outside: size - sumOf(strongest, ({ nodes }) => nodes.length),
    isSettled: strongest.every(({ isSettled }) => isSettled),
  };
}

/** Each component's edges name its nodes by their positions in `nodes`. */
function componentsOf(graph: Digraph): { nodes: number[]; edges: Edge[] }[] {
  const components = groupsOf(weakComponents(graph)).map((nodes) => ({ nodes, edges: new Array<Edge>() }));
  const [owners, positions] = [new Int32Array(graph.size), new Int32Array(graph.size)];
  for (const [owner, { nodes }] of components.entries()) {
    for (const [position, node] of nodes.entries()) [owners[node], positions[node]] = [owner, position];
  }
  for (const { source, target, weight } of graph.edges) {
    const { edges } = at(components, at(owners, source));
    edges.push({ source: at(positions, source), target: at(positions, target), weight });
  }
  return components;
}

function multiply(edges: readonly Edge[], vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (const { source, target, weight } of edges) {
    product[source] = (product[source] ?? 0) + weight * (vector[target] ?? 0);
    product[target] = (product[target] ?? 0) + weight * (vector[source] ?? 0);
  }
  return product;
}

/**
 * The largest eigenvalue of a symmetric matrix without negative entries, and its vector, by Lanczos's method. Power
 * iteration, which graphology uses, swings between the two sides of a bipartite graph, and crawls where two hubs are
 * nearly equal.
 */

/** The method starts again from its best vector after this many steps, so that it holds no more vectors than that. */
const MOST_STEPS = 60;
const MOST_STARTS = 30;
/** How far the product may be from a multiple of the vector, as a share of the eigenvalue. */
const TOLERANCE = 1e-14;

interface Eigenpair {
  value: number;
  /** Of length 1. */
  vector: Float64Array;
  isSettled: boolean;
}

type Multiply = (vector: Float64Array) => Float64Array;

function leadingEigenpair(size: number, multiply: Multiply): Eigenpair {
  let best = improve(new Float64Array(size).fill(1), multiply);
  for (let start = 1; start < MOST_STARTS && !best.isSettled; start++) best = improve(best.vector, multiply);
  return best;
}

/** Builds an orthonormal basis from `start` and its products. In that basis the matrix is small and tridiagonal. */
function improve(start: Float64Array, multiply: Multiply): Eigenpair {
  const basis = [unit(start)];
  const [diagonal, beside]: [number[], number[]] = [[], []];
  for (let step = 0; ; step++) {
    const next = multiply(at(basis, step));
    diagonal.push(dot(next, at(basis, step)));
    // One pass leaves rounding errors that would grow from step to step.
    for (const known of [...basis, ...basis]) addMultiple(next, -dot(next, known), known);
    const rest = Math.sqrt(dot(next, next));
    const { value, vector: mix } = leadingOfTridiagonal(diagonal, beside);
    const isSettled = rest * at(mix, step) <= TOLERANCE * value;
    if (isSettled || basis.length === MOST_STEPS) {
      const vector = new Float64Array(start.length);
      for (const [index, known] of basis.entries()) addMultiple(vector, at(mix, index), known);
      return { value, vector, isSettled };
    }
    beside.push(rest);
    basis.push(unit(next));
  }
}

/** Bisection finds the eigenvalue, and inverse iteration from just above it finds the vector. */
function leadingOfTridiagonal(diagonal: number[], beside: number[]): Omit<Eigenpair, 'isSettled'> {
  if (beside.length === 0) return { value: at(diagonal, 0), vector: Float64Array.of(1) };
  // The pivots of (shift × identity − matrix). All are positive exactly when `shift` is above every eigenvalue.
  const pivotsAt = (shift: number): number[] => {
    let pivot = 1;
    return diagonal.map((entry, row) => (pivot = shift - entry - (beside[row - 1] ?? 0) ** 2 / pivot));
  };
  let [low, high] = [0, Math.max(...diagonal) + 3 * Math.max(...beside)];
  for (let middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (pivotsAt(middle).every((pivot) => pivot > 0)) high = middle;
    else low = middle;
  }
  const pivots = pivotsAt(high);
  const solve = (given: Float64Array): Float64Array => {
    const solved = given.slice();
    for (const [row, entry] of beside.entries()) {
      solved[row + 1] = at(solved, row + 1) + (entry * at(solved, row)) / at(pivots, row);
    }
    for (let row = beside.length; row >= 0; row--) {
      solved[row] = (at(solved, row) + (beside[row] ?? 0) * (solved[row + 1] ?? 0)) / at(pivots, row);
    }
    return unit(solved);
  };
  return { value: high, vector: solve(solve(new Float64Array(diagonal.length).fill(1))) };
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += (a[index] ?? 0) * (b[index] ?? 0);
  return sum;
}

function addMultiple(sum: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < sum.length; index++) sum[index] = (sum[index] ?? 0) + factor * (vector[index] ?? 0);
}

function unit(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((entry) => entry / length);
}
