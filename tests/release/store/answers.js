// Puts a question to the client, and compares the answer with a recorded one.
import { parse } from 'csv-parse/sync';

/** A question is a method of the client with its arguments. The answer is always rows. */
export async function ask(client, { method, args }) {
  if (method === 'archive.list') return client.archive.list(...args);
  // Each store has a month that is routes-only.
  if (method === 'cypher') return client.cypher(args[0], args[1], { partial: true });
  if (method !== 'rejects') return client[method](...args);
  let text = '';
  for await (const piece of client.rejects(...args)) text += piece;
  return parse(text, { columns: true });
}

/** The last digits of a float depend on the order in which it was summed. */
const isNear = (a, b) =>
  typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= 1e-9 * Math.abs(b) + 1e-12;

/**
 * Today's rows, cut down to what was recorded: a later release may add columns. With a `key`, the rows are a list that
 * may grow too, such as one of properties, and each recorded row is looked up by that column.
 */
export function asRecorded(rows, { rows: recorded, key }) {
  const chosen = key ? recorded.map((old) => rows.find((row) => row[key] === old[key]) ?? {}) : rows;
  return chosen.map((row, index) => {
    const old = Object.entries(recorded[index] ?? row);
    return Object.fromEntries(old.map(([name, value]) => [name, isNear(row[name], value) ? value : row[name]]));
  });
}
