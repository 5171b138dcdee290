import { mkdir } from 'node:fs/promises';
import { InputError } from '../../model/errors.ts';
import { DEFAULT_MAX_REJECTS } from '../../model/records/reading-flags.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { LocalFile } from '../containers/local-file.ts';
import { turnOf } from '../repeats/in-delivery.ts';
import { anyKind } from '../rows/any-kind.ts';
import { planTable } from '../rows/plan-table.ts';
import { type CleanTable, readTable } from '../rows/read-table.ts';
import { RejectsFile } from '../rows/rejects.ts';
import type { RowKind } from '../rows/row-kind.ts';
import { SpareFile } from '../rows/spare-rows.ts';
import { checkColumns, type FileTable } from '../tables/file-table.ts';
import { cellOf, spellingsOf } from '../tables/json.ts';
import { withWorkspace, type Workspace } from '../workspace.ts';
import { findLayouts, type Layout, shapeOf, tableOf } from './layouts.ts';
import { type MessageRow, messagesOf } from './message-file.ts';
import type { Month } from '../../model/calendar/month.ts';
import { KINDS } from '../../model/kinds.ts';
import { storedRows } from '../../model/records/clean-files.ts';
import { sqlName } from '../../util/sql.ts';
import { acceptedRows } from '../rows/accepted-rows.ts';

interface MessageReading {
  kinds: RowKind[];
  options: ReadOptions;
  rejects: RejectsFile;
  /** How many tables of the delivery have been read. */
  tablesBefore: number;
  onShare: (share: number) => void;
  /** The clean files of what a month had before this range. */
  rowsBefore?: (month: Month) => Promise<string[]>;
}

type Messages = () => AsyncIterable<MessageRow[]>;

/** Where a message's row is in the tables. */
type Placed = Record<'side' | 'position' | 'time' | 'line', number> & { isUpdate: boolean };

interface ReadMessages {
  kind: RowKind | undefined;
  tables: CleanTable[];
  failure?: string;
}

/**
 * Reads a range of a topic's messages, as one table for each layout. Nobody can mend a topic, so whatever would have a file
 * refused makes rejects of the messages concerned. The range is refused only if no message is left. With more rejects than
 * `--max-rejects` allows, the others are kept, and `failure` says so.
 */
export async function readMessages(
  file: LocalFile,
  reading: MessageReading,
  workspace: Workspace,
): Promise<ReadMessages> {
  let [tombstones, hasUpdates] = [0, false];
  for await (const batch of messagesOf(file, workspace)) {
    tombstones += batch.filter(({ record, fault }) => !record && !fault).length;
    hasUpdates ||= batch.some(({ isUpdate }) => isUpdate);
  }
  if (tombstones > 0) workspace.warnings.push(`${file.name}: skipped ${counted(tombstones, 'tombstone')}.`);
  const stray = hasUpdates ? await findStrayUpdates(file, reading, workspace) : new Map<number, string>();
  async function* messages(): AsyncGenerator<MessageRow[]> {
    for await (const batch of messagesOf(file, workspace))
      yield batch.map((row) => (stray.has(row.line) ? { ...row, record: undefined, fault: stray.get(row.line) } : row));
  }
  return readTables(file, messages, reading, workspace);
}

/** The lines of the updates that have no earlier row to replace, each with its reason. Only a trial reading gives their keys. */
async function findStrayUpdates(
  file: LocalFile,
  reading: MessageReading,
  outer: Workspace,
): Promise<Map<number, string>> {
  const scratch = outer.scratchFile('trial');
  await mkdir(scratch);
  return withWorkspace({ ...outer, scratch }, async (workspace) => {
    const { database } = workspace;
    const trial = {
      ...reading,
      rejects: new RejectsFile(workspace.scratchFile('csv')),
      tablesBefore: 0,
      onShare: () => undefined,
    };
    const { kind, tables } = await readTables(file, () => messagesOf(file, workspace), trial, workspace);
    const stray = new Map<number, string>();
    if (!kind) return stray;
    const { identity, edge } = KINDS[kind.name];
    const names = [...identity.key, ...identity.also];
    const columns = names.map(sqlName).join(', ');
    const isSame = [
      ...identity.key.map(sqlName).map((name) => `own.${name} = other.${name}`),
      ...identity.also.map(sqlName).map((name) => `coalesce(own.${name} = other.${name}, true)`),
    ].join(' AND ');
    for (const month of new Set(tables.flatMap(({ months }) => months.map((each) => each.month)))) {
      const withRows = tables.filter(({ months }) => months.some((each) => each.month === month));
      const rows = `(${acceptedRows(withRows, month, '*')}) JOIN turns0 USING (side, position)`;
      const files = (await reading.rowsBefore?.(month)) ?? [];
      const earlier = [
        `SELECT ${columns}, turn FROM ${rows} WHERE NOT isUpdate`,
        ...(files.length > 0 ? [`SELECT ${columns}, -1 FROM ${storedRows(kind, files)}`] : []),
      ];
      const found = await database.all<{ line: number }>(`
        SELECT line::DOUBLE AS line FROM (FROM ${rows} WHERE isUpdate) AS own
        ANTI JOIN (${earlier.join(' UNION ALL ')}) AS other ON ${isSame} AND other.turn < own.turn`);
      const fault = `it is an update, and no earlier ${edge} has its ${names.join(', ')}, so it is not known which it replaces`;
      for (const { line } of found) stray.set(line, fault);
    }
    return stray;
  });
}

async function readTables(
  file: LocalFile,
  messages: Messages,
  { kinds, options, rejects, tablesBefore, onShare }: MessageReading,
  workspace: Workspace,
): Promise<ReadMessages> {
  const recogniser = anyKind(kinds, options, file.name);
  const { layouts, refused } = await findLayouts(messages(), (table) => {
    checkColumns(file.name, table.header.length, workspace.limits);
    return planTable({ ...table, name: file.name }, kinds, options, recogniser);
  });
  const kind = layouts[0]?.plan.kind;
  const tables: CleanTable[] = [];
  const turns = `turns${tablesBefore}`;
  const sides = new Map<string, { side: number; size: number }>();
  for (const [at, layout] of layouts.entries()) {
    const { plan, shapes } = layout;
    const name = layouts.length > 1 ? `${file.name} (layout ${at + 1})` : file.name;
    try {
      if (plan.kind !== kind) throw new InputError(name, `it is of ${plan.kind.name}, unlike most messages`, '');
      const number = tablesBefore + tables.length;
      const table = tableIn(messages, name, layout);
      const cleaning = { table, ...plan, number, into: `messages${tablesBefore}_${at}` };
      const onOwnShare = (share: number): void => onShare((at + share) / layouts.length);
      tables.push({
        ...(await readTable({ ...cleaning, onShare: onOwnShare }, options, rejects, workspace)),
        turns,
        refusal: null,
      });
      const counter = { side: number, size: 0 };
      for (const shape of shapes) sides.set(shape, counter);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const shape of shapes) refused.set(shape, error.reason);
    }
  }

  const hidesText =
    layouts.some(({ plan }) => plan.spares.withheld.length > 0) ||
    (kind ?? kinds.find(({ name }) => name === options.kind))?.personal;
  let unread = 0;
  // A range has a limit on its size, and so has this list.
  const order: Placed[] = [];
  for await (const batch of messages()) {
    for (const { record, time, line, isUpdate = false } of batch) {
      const counter = record && sides.get(shapeOf(record));
      if (counter) order.push({ side: counter.side, position: counter.size++, time, line, isUpdate });
    }
    const rows = batch.flatMap(({ line, place, text, record, fault }) => {
      const reason = record ? refused.size > 0 && refused.get(shapeOf(record)) : fault;
      return reason ? [{ line, place, reason, text: hidesText ? null : text }] : [];
    });
    await rejects.addRows(file.name, rows);
    unread += rows.length;
  }
  await workspace.database.createTable(
    turns,
    { side: 'INTEGER', position: 'BIGINT', turn: 'BIGINT', line: 'BIGINT', isUpdate: 'BOOLEAN' },
    order.sort((a, b) => a.time - b.time).map((row, rank) => ({ ...row, turn: turnOf(tablesBefore) + rank })),
  );
  if (unread > 0) tables.push(tableOfRejects(file.name, unread, tablesBefore + tables.length, workspace));

  const [read, rejected] = [sumOf(tables, ({ report }) => report.read), sumOf(tables, ({ report }) => report.rejected)];
  if (rejected === 0) return { kind, tables };
  const summary = `${file.name}: ${formatCount(rejected)} of ${counted(read, 'message')} ${rejected === 1 ? 'was' : 'were'} rejected, such as ${rejects.first?.reason ?? ''}. \`flightgraph rejects\` lists them.`;
  const limit = options.maxRejects ?? DEFAULT_MAX_REJECTS;
  if (rejected < read && 100 * rejected <= limit * read) {
    workspace.warnings.push(summary);
    return { kind, tables };
  }
  const remedy =
    'The topic has moved on. A backfill with other flags reads them again, and `flightgraph remove` with the id that `status` shows gives them up.';
  if (rejected === read)
    return { kind, tables: tables.map((table) => ({ ...table, refusal: `${summary} ${remedy}` })) };
  return { kind, tables, failure: `${summary} That is over the limit of ${limit}%. The others were taken. ${remedy}` };
}

function tableIn(messages: Messages, name: string, layout: Layout): FileTable {
  const [shapes, spellings] = [new Set(layout.shapes), spellingsOf(layout.keys)];
  return {
    name,
    ...tableOf(layout),
    isOfStream: true,
    holdsText: (index) =>
      layout.sample.some((record) => spellings[index]?.some((key) => typeof record[key] === 'string')),
    guesses: [],
    size: layout.count,
    async *rows() {
      for await (const batch of messages()) {
        yield batch.flatMap(({ line, place, text, record }) =>
          record && shapes.has(shapeOf(record))
            ? [{ line, place, text, cells: spellings.map((names) => cellOf(record, names)) }]
            : [],
        );
      }
    },
  };
}

/** Accounts for the messages that are in no layout. */
function tableOfRejects(file: string, rejected: number, number: number, workspace: Workspace): CleanTable {
  const counts = { read: rejected, accepted: 0, rejected, otherMonths: 0, repeated: 0 };
  const report = { file, layout: 'no known layout', guesses: [], ...counts };
  return {
    report,
    number,
    view: '',
    into: '',
    columns: new Set(),
    spares: new SpareFile([], { sample: [] }, workspace),
    asked: [],
    months: [],
    allMonths: [],
    namedMonth: undefined,
    refusal: null,
  };
}
