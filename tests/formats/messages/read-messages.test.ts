import fc from 'fast-check';
import { expect, it } from 'vitest';
import { headingLine } from '../../../model/sources/messages.ts';
import { column, file, read, refusal } from '../reading.ts';

const FLIGHT = { date: '2024-01-05', carrier: 'AA', origin: 'ORD', destination: 'LAX' };
const BTS = { FL_DATE: '2024-01-06', OP_CARRIER: 'DL', ORIGIN: 'ATL', DEST: 'JFK', ARR_DELAY: 3 };
const TRIP = {
  started_at: '2024-01-05 10:00:00',
  ended_at: '2024-01-05 10:20:00',
  start_station_id: 'a',
  end_station_id: 'b',
};

function range(values) {
  const contentOf = (value) =>
    Buffer.isBuffer(value)
      ? { base64: value.toString('base64') }
      : { value: value === null || typeof value === 'string' ? value : JSON.stringify(value, null, 1) };
  const lines = values.map(
    (value, at) => `${JSON.stringify({ partition: 2, offset: 10 + at, ...contentOf(value) })}\n`,
  );
  return { ...file(headingLine('t') + lines.join('')), name: 'kafka://t/1' };
}

it('reads the layouts of several writers, with keys left out or spelled otherwise', async () => {
  const reading = await read(
    range([
      FLIGHT,
      { ...FLIGHT, arr_delay: 1 },
      { ...FLIGHT, ArrDelay: 2 },
      BTS,
      { ...FLIGHT, arrival_delay: 4 },
      { schema: {}, payload: { ...FLIGHT, arr_delay: 5 } },
    ]),
  );
  expect(column(reading, 'arrivalDelay').sort()).toEqual([1, 2, 3, 4, 5, null]);
  expect(reading.report).toMatchObject({ read: 6, accepted: 6, refusal: null });
  expect(reading.report.tables).toHaveLength(3);
});

it.each([
  ['{"date":', 'it is not a JSON object'],
  [[FLIGHT], 'it is not a JSON object'],
  [' ', 'it is empty'],
  [Buffer.from([0, 0, 0, 0, 7, 6, 79, 82, 68]), 'Avro or Protobuf'],
  [{ op: 'd', before: FLIGHT, after: null }, 'it is a delete'],
  [{ ...FLIGHT, __deleted: 'true' }, 'it is a delete'],
  [{ op: 't', source: {} }, 'it empties its table'],
  [{ op: 'u', before: FLIGHT, after: FLIGHT }, 'it is an update, and no earlier flight'],
  [Buffer.from([0, 255]), 'it is not UTF-8'],
  [{}, 'no known layout'],
  [{ hello: 'world' }, 'no known layout'],
  [{ ...FLIGHT, origin: undefined }, 'no usable origin'],
  [{ ...FLIGHT, date: undefined }, 'it has no date'],
  [{ ...FLIGHT, date: 'soon' }, 'cannot be read'],
  [{ ...FLIGHT, date: '01/02/2024' }, 'ambiguous'],
  [{ ORIGIN: 'ATL', DEST: 'JFK', OP_CARRIER: 'DL' }, /date|year and month/],
  [{ ...FLIGHT, remark: 'x'.repeat(2 ** 20) }, '--max-line-kb'],
  [Object.fromEntries(Array.from({ length: 1001 }, (_, at) => [`k${at}`, at])), 'columns'],
  [TRIP, 'it is of trips'],
])('rejects bad message %# with its partition and offset, and takes the others', async (bad, reason) => {
  const reading = await read(range([FLIGHT, bad, FLIGHT]));
  expect(reading.report).toMatchObject({ read: 3, accepted: 2, rejected: 1, refusal: null });
  expect(reading.rejects).toEqual([
    expect.objectContaining({ reason: expect.stringMatching(/^partition 2, offset 11: /) }),
  ]);
  expect(reading.rejects[0].reason).toMatch(reason);
  expect(reading.report.failure).toContain('1 of 3 messages was rejected');
});

it('refuses a range only if no message is left, and then still has its rejects', async () => {
  const unnamed = { when: '2024-01-05', x: 'ORD', y: 'LAX' };
  const refused = await read(range([unnamed]));
  expect([refused.report.refusal, refused.rejects.length]).toEqual([expect.stringContaining('offset 10'), 1]);
  const named = await read(range([unnamed, FLIGHT]), {
    columns: { date: 'when', origin: 'x', destination: 'y' },
    kind: 'flights',
  });
  expect(named.report.refusal).toBeNull();
});

it('only warns of rejects within the limit', async () => {
  const { report, warnings } = await read(range([FLIGHT, 'x']), { maxRejects: 50 });
  expect([report.failure, warnings]).toEqual([undefined, expect.stringContaining('1 of 2 messages')]);
});

it('counts a flight of several messages once, with the values of the last in any layout', async () => {
  const own = { ...FLIGHT, flight_number: 7 };
  const asBts = {
    FL_DATE: '2024-01-05',
    OP_CARRIER: 'AA',
    OP_CARRIER_FL_NUM: 7,
    ORIGIN: 'ORD',
    DEST: 'LAX',
    ARR_DELAY: 2,
  };
  const reading = await read(range([{ ...own, arr_delay: 1 }, 'x', asBts, { ...own, arr_delay: 3 }, FLIGHT, FLIGHT]));
  expect(column(reading, 'arrivalDelay')).toEqual([3, null, null]);
  expect(reading.report).toMatchObject({ read: 6, accepted: 3, repeated: 2, rejected: 1 });
});

it('orders the messages of a partition by offset, and those of different ones by time', async () => {
  const line = ([partition, timestamp], offset) => {
    const value = JSON.stringify({ ...FLIGHT, flight_number: 7, arr_delay: offset });
    return `${JSON.stringify({ partition, offset, timestamp, value })}\n`;
  };
  const text =
    headingLine('t') +
    [
      [0, 50],
      [0, 10],
      [1, 30],
    ]
      .map(line)
      .join('');
  expect(column(await read(file(text)), 'arrivalDelay')).toEqual([1]);
});

it.each([
  [FLIGHT, { date: '2024-02-01' }],
  [TRIP, { started_at: '2024-02-01 10:00:00', ended_at: '2024-02-01 10:20:00' }],
])('takes the first message of a new month for no stray', async (message, later) => {
  const { months } = await read(range([...Array(200).fill(message), { ...message, ...later }]));
  expect(months).toMatchObject([{ flights: 200 }, { month: '2024-02', flights: 1, stray: false }]);
});

it('fails with the sentence on a loss', async () => {
  expect(await refusal(file(headingLine('t', 'offset 3 is gone')))).toContain('offset 3 is gone');
});

it('accounts for every message, whatever stands between the good ones', async () => {
  const damaged = fc.tuple(fc.constantFrom(...Object.keys(FLIGHT), 'distance', '__proto__'), fc.jsonValue());
  const junk = fc.oneof(
    fc.json(),
    fc.string({ unit: 'binary' }),
    damaged.map(([key, value]) => ({ ...FLIGHT, [key]: value })),
  );
  const property = fc.asyncProperty(fc.array(junk, { minLength: 5, maxLength: 30 }), async (others) => {
    const good = { ...FLIGHT, origin: 'BTV' };
    const { report, rows, rejects } = await read(range([good, ...others, good]));
    expect(rows.filter(({ origin }) => origin === 'BTV')).toHaveLength(2);
    expect([report.read, rows.length + rejects.length]).toEqual([others.length + 2, others.length + 2]);
  });
  await fc.assert(property, { numRuns: 8, seed: 1 });
});

const connected = (fields) => ({
  schema: {
    type: 'struct',
    fields: Object.entries(fields).map(([field, [name, , parameters]]) => ({ field, name, parameters })),
  },
  payload: Object.fromEntries(Object.entries(fields).map(([field, [, value]]) => [field, value])),
});
const CONNECT = 'org.apache.kafka.connect.data';
const ENDS = { origin: [undefined, 'ORD'], destination: [undefined, 'LAX'] };

it.each([
  [{ date: [`${CONNECT}.Date`, 19_727], crs_dep_time: [`${CONNECT}.Time`, 34_200_000] }],
  [{ date: ['io.debezium.time.Date', 19_727], crs_dep_time: ['io.debezium.time.MicroTime', 34_200_000_000] }],
  [{ scheduled_departure: ['io.debezium.time.MicroTimestamp', 1_704_447_000_000_000] }],
  [{ scheduled_departure: [`${CONNECT}.Timestamp`, 1_704_468_600_000] }],
])('reads 9:30 in Chicago on 5 January, and decimals, from %j', async (times) => {
  const numbers = {
    arr_delay: [`${CONNECT}.Decimal`, '+1A=', { scale: '2' }],
    distance: ['io.debezium.data.VariableScaleDecimal', { scale: 1, value: 'RCA=' }],
  };
  const { rows } = await read(range([connected({ ...ENDS, ...times, ...numbers })]));
  expect(rows).toMatchObject([{ date: '2024-01-05', scheduledDeparture: 930, arrivalDelay: -12, distance: 1744 }]);
});

it("reads JSON behind Confluent's header, and a date that has lost its schema", async () => {
  const framed = (id, record) => Buffer.concat([Buffer.from([0, 0, 0, 0, id]), Buffer.from(JSON.stringify(record))]);
  const reading = await read(
    range([framed(200, { ...FLIGHT, date: 20_089 }), framed(7, { ...FLIGHT, date: 20_090 }).toString()]),
  );
  expect(column(reading, 'date')).toEqual(['2025-01-01', '2025-01-02']);
});

it('skips tombstones and counts them, even if there is nothing else', async () => {
  const tombstones = [null, { schema: null, payload: null }];
  for (const others of [[FLIGHT], []]) {
    const { report, warnings } = await read(range([...tombstones, ...others]));
    expect([report.accepted, report.rejected, report.refusal]).toEqual([others.length, 0, null]);
    expect(warnings).toContain('skipped 2 tombstones');
  }
});

it('lets an update replace its flight, of this range or an earlier one, and never add one', async () => {
  const flight = (flight_number, arr_delay, crs_dep_time = 900) => ({
    ...FLIGHT,
    flight_number,
    arr_delay,
    crs_dep_time,
  });
  const change = (op, after) => ({ schema: {}, payload: { op, before: null, after, source: {}, ts_ms: 1 } });
  const earlier = await read(range([change('r', flight(1, 0))]));
  const messages = [
    change('u', flight(1, 10)),
    change('u', flight(2, 19)),
    change('c', flight(2, 20)),
    { ...flight(2, 21), __op: 'u' },
    change('u', flight(2, 22, 1100)),
    change('u', flight(3, 30)),
  ];
  const reading = await read(range(messages), {}, { rowsBefore: async () => [earlier.months[0].path] });
  expect(column(reading, 'arrivalDelay').sort()).toEqual([10, 21]);
  expect(reading.rejects.map(({ reason }) => /offset (\d+): it is an update/.exec(reason)[1])).toEqual([
    '11',
    '14',
    '15',
  ]);
});
