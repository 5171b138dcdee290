import { query } from '../../client/query.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import type { Question } from '../question.ts';
import type { RequestSession } from '../sessions.ts';

/** Up to one row more than `mostRows`, which shows that the answer is longer. */
export async function firstRows(
  session: RequestSession,
  { name, parameters, period, carrier, limit = Infinity }: Question,
  mostRows: number,
): Promise<{ columns: string[]; rows: Row[]; notes: string[] }> {
  const options = { ...parameters, period, carrier, limit: Math.min(limit, mostRows + 1) };
  const { table, close } = await query(session, name, options);
  const rows = await allRows(table).finally(close);
  return { columns: table.columns, rows, notes: table.notes ?? [] };
}
