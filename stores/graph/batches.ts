// What the batches of edges and those of ROUTEs have in common.
import { codeOf } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { CypherParameters, Graph } from './graph.ts';

/** One writer leaves Neo4j idle while the next batch is encoded. A third gains nothing. */
export const WRITERS = 2;

/**
 * Commits a statement's writes only if the condition holds after them, and says if it did. Cypher has no statement that
 * fails on purpose: dividing by zero is what rolls the writes back.
 */
export async function commitIf(
  graph: Graph,
  cypher: string,
  condition: string,
  parameters: CypherParameters,
): Promise<boolean> {
  try {
    await graph.commit(`${cypher} RETURN 1 / CASE WHEN ${condition} THEN 1 ELSE 0 END`, parameters);
    return true;
  } catch (error) {
    if (codeOf(error) === 'Neo.ClientError.Statement.ArithmeticError') return false;
    throw error;
  }
}

/** A batch names a node that the graph does not have. Loading the nodes again mends it. */
export class MissingNodesError extends Error {}

export function missingNodes({ kind, month }: Load): MissingNodesError {
  return new MissingNodesError(`Some ${KINDS[kind].node}s of ${month} are missing from Neo4j.`);
}
