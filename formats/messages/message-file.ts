import { isUtf8 } from 'node:buffer';
import { unwrap } from './connect.ts';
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

/** A zero, and the id of a schema in four bytes. */
const CONFLUENT_HEADER = 5;

/** `place` is where it was in its topic. `time` orders it among the messages of other partitions. A tombstone has neither record nor fault. */
export interface MessageRow {
  line: number;
  place: string;
  time: number;
  text: string;
  record?: JsonRecord;
  isUpdate?: boolean;
  fault?: string;
}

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
  const bytes =
    base64 === undefined ? Buffer.from(value?.startsWith('\0') ? value : '') : Buffer.from(base64, 'base64');
  const framed = bytes[0] === 0 && bytes.length > CONFLUENT_HEADER ? bytes.subarray(CONFLUENT_HEADER) : undefined;
  const isJson = framed && isUtf8(framed) && /^\s*\{/.test(framed.toString());
  const text = isJson ? framed.toString() : (value ?? base64 ?? '');
  const row = { line, place: `partition ${partition}, offset ${offset}`, time, text };
  if (text.length > longest) return { ...row, text: '', fault: 'it is longer than --max-line-kb allows' };
  if (framed && !isJson) {
    const fault =
      "it has Confluent's header and no JSON behind it, so it is likely Avro or Protobuf. It is given here in Base64";
    return { ...row, text: bytes.toString('base64'), fault };
  }
  if (base64 !== undefined && !isJson) return { ...row, fault: 'it is not UTF-8 text, and is given here in Base64' };
  if (base64 === undefined && typeof value !== 'string') return row;
  if (text.trim() === '') return { ...row, fault: 'it is empty' };
  const record = parseRecord(text.trim());
  if (isTooDeep(record)) return { ...row, fault: 'it is nested too deeply' };
  const unwrapped = record ? unwrap(record) : { fault: 'it is not a JSON object' };
  return unwrapped === 'tombstone' ? row : { ...row, ...unwrapped };
}
