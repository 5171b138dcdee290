import type { Record as Neo4jRecord } from 'neo4j-driver';
import { codeOf, messageOf, UsageError } from '../../model/errors.ts';
import type { Cell, Row, Table } from '../../model/query/table.ts';
import type { CypherParameters, Graph } from './graph.ts';

const CHUNK_ROWS = 1000;

/** Runs a user's statement, which the server keeps from writing, and streams its rows. */
export async function runUserCypher(graph: Graph, cypher: string, parameters: CypherParameters = {}): Promise<Table> {
  const { default: neo4j } = await import('neo4j-driver');
  // Whole numbers go as integers, or LIMIT $n would refuse them.
  const typed = Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [
      name,
      Number.isSafeInteger(value) ? neo4j.int(value as number) : value,
    ]),
  );
  const plain = (value: unknown): unknown => {
    // A number that JavaScript or JSON cannot hold is given as text.
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (value === null || typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(plain);
    if (neo4j.isNode(value) || neo4j.isRelationship(value)) return plain(value.properties);
    if (neo4j.isPath(value))
      return plain([value.start, ...value.segments.flatMap(({ relationship, end }) => [relationship, end])]);
    if (neo4j.isPoint(value)) return new neo4j.Point(Number(value.srid), value.x, value.y, value.z).toString();
    // Dates, times and durations print themselves.
    if (Object.getPrototypeOf(value) !== Object.prototype) return (value as { toString(): string }).toString();
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
  };
  const cellOf = (value: unknown): Cell => {
    const flat = plain(value);
    return flat !== null && typeof flat === 'object' ? JSON.stringify(flat) : (flat as Cell);
  };

  const session = await graph.readOnlySession();
  const result = session.run(cypher, typed);
  const records: AsyncIterator<Neo4jRecord> = result[Symbol.asyncIterator]();
  // The first record is read ahead, so that a refusal comes before anything is printed.
  const [columns, first] = await Promise.all([result.keys(), records.next()]).catch(async (error: unknown) => {
    await session.close();
    throw await explain(graph, error);
  });
  async function* rows(): AsyncGenerator<Row[]> {
    try {
      let chunk: Row[] = [];
      for (let next = first; !next.done; next = await records.next()) {
        const record = next.value;
        chunk.push(Object.fromEntries(columns.map((column) => [column, cellOf(record.get(column))])));
        if (chunk.length < CHUNK_ROWS) continue;
        yield chunk;
        chunk = [];
      }
      yield chunk;
    } catch (error) {
      throw await explain(graph, error);
    } finally {
      await records.return?.();
      await session.close();
    }
  }
  return { columns, rows: rows() };
}

async function explain(graph: Graph, error: unknown): Promise<unknown> {
  const code = codeOf(error) ?? '';
  if (code.endsWith('.AccessMode')) return new UsageError('`cypher` is read-only, and this statement writes.');
  return code.startsWith('Neo.ClientError.Statement.') ? new UsageError(messageOf(error)) : graph.explain(error);
}
