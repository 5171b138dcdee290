import { InputError } from '../../model/errors.ts';
import { assertKnownFormat, checkStored, parseStored } from '../../model/schema.ts';
import { headingSchema, type Message, MESSAGES_MARK, messageSchema } from '../../model/sources/messages.ts';
import type { LocalFile } from '../containers/local-file.ts';
import { readBytes } from '../containers/sniff.ts';
import { isTooDeep, type JsonRecord, parseRecord } from '../tables/json.ts';
import { linesOf } from '../text/lines.ts';
import type { Workspace } from '../workspace.ts';

/** A message that is over the limit on a line is only a reject, so the file's own lines have a far higher one. */
const LONGEST_LINE = 2 ** 28;

/** `place` is where it was in its topic. `time` orders it among the messages of other partitions. */
export type MessageRow = { line: number; place: string; time: number; text: string } & (
  { record: JsonRecord; fault?: undefined } | { record?: undefined; fault: string }
);

export async function holdsMessages(file: LocalFile): Promise<boolean> {
  return (await readBytes(file, 0, MESSAGES_MARK.length)).toString() === MESSAGES_MARK;
}

export async function* messagesOf(file: LocalFile, workspace: Workspace): AsyncGenerator<MessageRow[]> {
  const { limits } = workspace;
  const roomy = { ...workspace, limits: { ...limits, lineBytes: LONGEST_LINE } };
  // Within a partition the offsets say which message is later, whatever the writers' clocks say.
  const times = new Map<number, number>();
  const timed = (message: Message): Message => {
    const timestamp = Math.max(message.timestamp ?? 0, times.get(message.partition) ?? 0);
    times.set(message.partition, timestamp);
    return { ...message, timestamp };
  };
  for await (const lines of linesOf(file, roomy)) {
    yield lines.flatMap(({ line, text }) => {
      const where = `Line ${line} of ${file.name}`;
      const parsed = parseStored(text, where);
      if (line > 1) return rowOf(timed(checkStored(messageSchema, parsed, where)), line, limits.lineBytes);
      const { format, loss } = checkStored(headingSchema, parsed, where);
      assertKnownFormat(format, file.name);
      if (loss === undefined) return [];
      const remedy =
        'Send again what is missing. Then `flightgraph remove` this entry, with the id that `status` shows';
      throw new InputError(file.name, loss, remedy);
    });
  }
}

function rowOf(
  { partition, offset, timestamp: time = 0, value, base64 }: Message,
  line: number,
  longest: number,
): MessageRow {
  const row = { line, place: `partition ${partition}, offset ${offset}`, time, text: value ?? base64 ?? '' };
  if (row.text.length > longest) return { ...row, text: '', fault: 'it is longer than --max-line-kb allows' };
  if (base64 !== undefined) return { ...row, fault: 'it is not UTF-8 text, and is given here in Base64' };
  if (row.text.trim() === '') return { ...row, fault: 'it is empty' };
  const record = parseRecord(row.text.trim());
  if (isTooDeep(record)) return { ...row, fault: 'it is nested too deeply' };
  return record ? { ...row, record: unwrapped(record) } : { ...row, fault: 'it is not a JSON object' };
}

/** Kafka Connect puts a record beside its schema. */
function unwrapped(record: JsonRecord): JsonRecord {
  const { payload } = record;
  const isWrapped = 'schema' in record && typeof payload === 'object' && payload !== null && !Array.isArray(payload);
  return isWrapped ? (payload as JsonRecord) : record;
}
