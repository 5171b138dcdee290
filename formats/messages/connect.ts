// What Kafka Connect and Debezium wrap around a row.
import * as z from 'zod';
import type { JsonRecord } from '../tables/json.ts';
import { DAY_MS } from '../../model/calendar/zones.ts';

export type Unwrapped = { record: JsonRecord; isUpdate: boolean } | { fault: string } | 'tombstone';

const fieldSchema = z.object({
  field: z.string().optional(),
  name: z.string().nullish(),
  parameters: z.object({ scale: z.coerce.number().int().min(-300).max(300).optional() }).nullish(),
  fields: z.array(z.unknown()).optional(),
});
type Field = z.infer<typeof fieldSchema>;

const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Debezium's operations that bring no row. */
const REFUSED: Partial<Record<string, string>> = {
  d: 'it is a delete, and a message cannot take a row out. Deliver the month without that row',
  t: 'it empties its table, and a message cannot take rows out',
  m: 'it is a note of the database, and no row',
};

export function unwrap(message: JsonRecord): Unwrapped {
  const hasSchema = 'schema' in message && (message.payload === null || isRecord(message.payload));
  const payload = hasSchema ? message.payload : message;
  if (!isRecord(payload)) return 'tombstone';
  const isChange =
    typeof payload.op === 'string' && ('after' in payload || 'before' in payload || isRecord(payload.source));
  // Debezium can also flatten a change to its row, and then says in these keys what became of it.
  const { __op: flattened, __deleted: isDeleted, ...row } = payload;
  const operation = String(isDeleted) === 'true' ? 'd' : String(isChange ? payload.op : flattened);
  const record = isChange ? payload.after : row;
  const fault = Object.hasOwn(REFUSED, operation) ? REFUSED[operation] : undefined;
  if (fault) return { fault };
  if (!isRecord(record)) return { fault: 'it is a change whose "after" is not a JSON object' };
  const outer = fieldsOf(hasSchema ? message.schema : undefined);
  const fields = isChange ? fieldsOf(outer.get('after')) : outer;
  const isOfDebezium = isChange || flattened !== undefined || isDeleted !== undefined;
  const values = Object.entries(record).map(([key, value]) => [key, plain(key, value, fields.get(key), isOfDebezium)]);
  return { record: Object.fromEntries(values) as JsonRecord, isUpdate: operation === 'u' };
}

function fieldsOf(schema: unknown): Map<string | undefined, Field> {
  const fields = schema === undefined ? [] : (fieldSchema.safeParse(schema).data?.fields ?? []);
  return new Map(fields.flatMap((each) => fieldSchema.safeParse(each).data ?? []).map((each) => [each.field, each]));
}

const TEMPORAL = /^(org\.apache\.kafka\.connect\.data|io\.debezium\.time)\.(Micro|Nano|)(Date|Time|Timestamp)$/;
const PER_MILLISECOND: Partial<Record<string, number>> = { Micro: 1e3, Nano: 1e6 };

/** The days from 1970 to 1986 and to 2052. A spreadsheet's numbers for the days since 1987 are all higher. */
const EPOCH_DAYS = { first: 6000, last: 30_000 };

/** A value of a logical type, as a file would spell it. */
function plain(key: string, value: unknown, field: Field | undefined, isOfDebezium: boolean): unknown {
  const name = field?.name ?? '';
  if (name === 'org.apache.kafka.connect.data.Decimal' && typeof value === 'string')
    return decimal(value, field?.parameters?.scale);
  if (name === 'io.debezium.data.VariableScaleDecimal' && isRecord(value) && typeof value.value === 'string')
    return decimal(value.value, Number(value.scale));
  if (typeof value !== 'number') return value;
  // A converter that leaves the schema out still writes a date as a count of days.
  const isBareDate =
    !field && /date|day/i.test(key) && Number.isInteger(value) && value > EPOCH_DAYS.first && value < EPOCH_DAYS.last;
  const [, owner, unit = '', type = isBareDate ? 'Date' : undefined] = TEMPORAL.exec(name) ?? [];
  const moment = new Date(type === 'Date' ? value * DAY_MS : value / (PER_MILLISECOND[unit] ?? 1));
  if (type === undefined || Number.isNaN(moment.getTime())) return value;
  const [day = '', time = ''] = moment
    .toISOString()
    .replace(/(\.000)?Z$/, '')
    .split('T');
  if (type !== 'Timestamp') return type === 'Date' ? day : time;
  // Connect's timestamp is an instant. Debezium writes a column that has no zone as if it were in UTC.
  return `${day} ${time}${isOfDebezium || owner === 'io.debezium.time' ? '' : 'Z'}`;
}

/** The bytes of a whole number in two's complement, and the number of its digits that follow the point. */
function decimal(base64: string, scale = 0): unknown {
  const bytes = Buffer.from(base64, 'base64');
  if (bytes.length === 0 || bytes.length > 64 || bytes.toString('base64') !== base64) return base64;
  return Number(`${BigInt.asIntN(8 * bytes.length, BigInt(`0x${bytes.toString('hex')}`))}e${-scale}`);
}
