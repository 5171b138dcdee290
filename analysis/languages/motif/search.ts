/**
 * Backtracking over the ways to give each vertex of a pattern a node of a graph. Every demand is a factor: a weight
 * that depends on a few vertices and is 0 where the demand fails. An assignment stands for as many matches as the
 * product of its factors, which is how billions of matches on single edges are counted from a few thousand routes.
 */
import type { Pattern } from '../../../model/query/scans.ts';
import { at } from '../../../util/at.ts';
import type { Digraph } from '../../algorithms/digraph.ts';

/** A node for each vertex. */
export type Assignment = readonly number[];

export interface Factor {
  vertices: readonly number[];
  weigh(assignment: Assignment): number;
}

export interface Search {
  count(): number;
  /** Whether counting is so quick that a table's last line can give the total without --count. */
  cheapToCount: boolean;
  /** The assignments whose weight is not 0. The array is reused: read it before asking for the next. */
  assignments(): Generator<Assignment>;
}

interface Step {
  vertex: number;
  candidates(assignment: Assignment): readonly number[];
  /** False when every node is a candidate. */
  alongEdge: boolean;
  /** The factors whose last vertex this step assigns. */
  factors: Factor[];
  /** The earlier vertices that this step or a later one looks at. What follows depends on these alone. */
  context: number[];
}

/** Results are remembered for contexts of up to this many vertices, which bounds them by the pairs of nodes. */
const WIDEST_REMEMBERED = 2;

/** Trying this many assignments takes about half a second. */
const MOST_COUNTED = 2_000_000;

/** `factors` must include one for each edge of the pattern. */
export function planSearch(graph: Digraph, pattern: Pattern, factors: readonly Factor[]): Search {
  const steps = planSteps(graph, pattern, factors);

  const keyAt = (depth: number, assignment: Assignment): number | undefined => {
    const { context } = at(steps, depth);
    if (context.length === depth || context.length > WIDEST_REMEMBERED) return undefined;
    return context.reduce((key, vertex) => key * graph.size + at(assignment, vertex), 0) * steps.length + depth;
  };

  function countFrom(depth: number, assignment: number[], known: Map<number, number>): number {
    const step = steps[depth];
    if (!step) return 1;
    const key = keyAt(depth, assignment);
    let total = key === undefined ? undefined : known.get(key);
    if (total !== undefined) return total;
    total = 0;
    for (const node of step.candidates(assignment)) {
      assignment[step.vertex] = node;
      const weight = weigh(step, assignment);
      if (weight > 0) total += weight * countFrom(depth + 1, assignment, known);
    }
    if (key !== undefined) known.set(key, total);
    return total;
  }

  function* listFrom(depth: number, assignment: number[], deadEnds: Set<number>): Generator<Assignment, boolean> {
    const step = steps[depth];
    if (!step) {
      yield assignment;
      return true;
    }
    const key = keyAt(depth, assignment);
    if (key !== undefined && deadEnds.has(key)) return false;
    let found = false;
    for (const node of step.candidates(assignment)) {
      assignment[step.vertex] = node;
      if (weigh(step, assignment) > 0 && (yield* listFrom(depth + 1, assignment, deadEnds))) found = true;
    }
    if (!found && key !== undefined) deadEnds.add(key);
    return found;
  }

  const triples = steps.slice(1).every(({ alongEdge }) => alongEdge)
    ? graph.successors.reduce(
        (sum, { length }, node) => sum + Math.max(length, at(graph.predecessors, node).length) ** 2,
        0,
      )
    : graph.size ** 3;
  const blank = (): number[] => steps.map(() => 0);
  return {
    count: () => countFrom(0, blank(), new Map()),
    cheapToCount: steps.every(({ context }) => context.length <= 1) || (steps.length === 3 && triples <= MOST_COUNTED),
    assignments: () => listFrom(0, blank(), new Set()),
  };
}

function weigh({ factors }: Step, assignment: Assignment): number {
  let weight = 1;
  for (const factor of factors) if ((weight *= factor.weigh(assignment)) === 0) break;
  return weight;
}

/** Vertices go in the order of the pattern, except that one joined to an assigned vertex goes before one that is not. */
function planSteps(graph: Digraph, { vertices, edges }: Pattern, factors: readonly Factor[]): Step[] {
  const everyNode = [...graph.successors.keys()];
  const steps: Step[] = [];
  const assigned: number[] = [];
  const along = (vertex: number): Step['candidates'] | undefined => {
    for (const { source, target } of edges) {
      if (target === vertex && assigned.includes(source)) return (nodes) => at(graph.successors, at(nodes, source));
      if (source === vertex && assigned.includes(target)) return (nodes) => at(graph.predecessors, at(nodes, target));
    }
    return undefined;
  };
  let open = factors;
  while (assigned.length < vertices.length) {
    const waiting = [...vertices.keys()].filter((vertex) => !assigned.includes(vertex));
    const vertex = waiting.find(along) ?? at(waiting, 0);
    const candidates = along(vertex) ?? ((): number[] => everyNode);
    const context = assigned.filter((earlier) => open.some((factor) => factor.vertices.includes(earlier)));
    const alongEdge = along(vertex) !== undefined;
    assigned.push(vertex);
    const complete = open.filter((factor) => factor.vertices.every((needed) => assigned.includes(needed)));
    open = open.filter((factor) => !complete.includes(factor));
    steps.push({ vertex, candidates, alongEdge, factors: complete, context });
  }
  return steps;
}
