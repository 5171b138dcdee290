// A topic has many writers, and each leaves out the keys that it has no value for. So a layout is many sets of keys.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../model/errors.ts';
import { sumOf } from '../../util/arithmetic.ts';
import type { TablePlan } from '../rows/plan-table.ts';
import { plainName } from '../tables/columns.ts';
import { SAMPLE_ROWS, type SampledTable } from '../tables/file-table.ts';
import { cellOf, type JsonRecord, spellingsOf } from '../tables/json.ts';
import type { MessageRow } from './message-file.ts';

/** Rarer sets of keys than these many are not planned, so that messages with random keys cannot make a reading endless. */
const MOST_PLANNED = 2000;

/** The messages that have some sets of keys. */
interface Messages {
  shapes: string[];
  keys: Set<string>;
  count: number;
  sample: JsonRecord[];
}

export interface Layout extends Messages {
  plan: TablePlan;
}

/** Throws an InputError for a table that cannot be read. */
type Plan = (table: Pick<SampledTable, 'header' | 'sample'>) => TablePlan;

export function shapeOf(record: JsonRecord): string {
  return JSON.stringify(Object.keys(record).sort());
}

export function tableOf({ keys, sample }: Messages): Pick<SampledTable, 'header' | 'sample'> {
  const spellings = spellingsOf(keys);
  return {
    header: spellings.map(([first = '']) => first),
    sample: sample.map((record) => spellings.map((names) => cellOf(record, names))),
  };
}

/** The layouts of the messages, the largest first, and why each other set of keys cannot be read. */
export async function findLayouts(
  batches: AsyncIterable<MessageRow[]>,
  plan: Plan,
): Promise<{ layouts: Layout[]; refused: Map<string, string> }> {
  const planned = (messages: Messages): Layout | InputError => {
    try {
      return { ...messages, plan: plan(tableOf(messages)) };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const layouts: Layout[] = [];
  const unread: [Messages, string][] = [];
  for (const [rank, messages] of (await byShape(batches)).entries()) {
    const own = rank < MOST_PLANNED ? planned(messages) : undefined;
    if (own) await setImmediate();
    if (own === undefined || own instanceof InputError) {
      unread.push([messages, own?.reason ?? 'its keys are unlike those of the other messages']);
      continue;
    }
    const hasJoined = layouts.some((layout) => {
      const both = isAlike(layout.plan, own.plan) && planned(joined(layout, own));
      if (!both || both instanceof InputError || ![layout, own].every((each) => keeps(both.plan, each.plan)))
        return false;
      return Object.assign(layout, both);
    });
    if (!hasJoined) layouts.push(own);
  }

  // A message that only lacks something joins its layout, whose reading then says what it lacks.
  const refused = new Map<string, string>();
  for (const [{ shapes, keys, count }, reason] of unread) {
    const layout = keys.size > 0 && layouts.find((each) => [...keys].every((key) => each.keys.has(key)));
    if (layout) Object.assign(layout, { count: layout.count + count }).shapes.push(...shapes);
    else for (const shape of shapes) refused.set(shape, reason);
  }
  return { layouts: layouts.sort((a, b) => b.count - a.count), refused };
}

async function byShape(batches: AsyncIterable<MessageRow[]>): Promise<Messages[]> {
  const shapes = new Map<string, Messages>();
  for await (const batch of batches) {
    for (const { record } of batch) {
      if (!record) continue;
      const shape = shapeOf(record);
      const messages = shapes.get(shape) ?? {
        shapes: [shape],
        keys: new Set(Object.keys(record)),
        count: 0,
        sample: [],
      };
      shapes.set(shape, messages);
      if (++messages.count <= SAMPLE_ROWS) messages.sample.push(record);
    }
  }
  return [...shapes.values()].sort((a, b) => b.count - a.count);
}

function joined(a: Messages, b: Messages): Messages {
  // The sample has to show the keys that only the rarer messages have.
  const sample = [...b.sample.slice(0, SAMPLE_ROWS / 10), ...a.sample].slice(0, SAMPLE_ROWS);
  const count = sumOf([a, b], (each) => each.count);
  return { shapes: [...a.shapes, ...b.shapes], keys: new Set([...a.keys, ...b.keys]), count, sample };
}

function isAlike(a: TablePlan, b: TablePlan): boolean {
  return a.kind === b.kind && a.mapping.layout === b.mapping.layout;
}

/** Whether a plan for more messages takes each field from where the plan for some of them does. */
function keeps(wider: TablePlan, own: TablePlan): boolean {
  const uses = ({ columns }: TablePlan): string[] =>
    columns.used.map(({ field, column, unit }) => [field, plainName(column), unit].join());
  const kept = new Set(uses(wider));
  return isAlike(wider, own) && uses(own).every((use) => kept.has(use));
}
