import { beforeAll, expect, it, vi } from 'vitest';
import { readSettings } from '../../../infra/settings.ts';
import { parseSource } from '../../../model/sources/address.ts';
import { kafkaSource } from '../../../sources/kafka/kafka.ts';
import { readDeliveryRecord } from '../../../stores/bucket/deliveries.ts';
import { readLedger } from '../../../stores/bucket/ledger.ts';
import { graphTotals, newDataset, PATIENTLY, storesOf, uniqueName } from '../../support/live.ts';
import { newRig } from '../../support/rig.ts';
import { startBroker } from './broker.ts';

let broker;
beforeAll(async () => void (broker = await startBroker()));

/** No two flights are alike, and each flies as many miles as its number says. */
let sent = 0;
const flights = (count, more = {}) =>
  Array.from({ length: count }, () => {
    const number = ++sent;
    const date = `2024-01-${String(1 + (number % 28)).padStart(2, '0')}`;
    return { date, carrier: 'AA', flight_number: number, origin: 'ORD', destination: 'LAX', distance: number, ...more };
  });
const totalsOf = (all) => ({ flights: all.length, distance: all.reduce((sum, { distance }) => sum + distance, 0) });
const errors = ({ months }) => months.flatMap(({ error }) => error ?? []);

async function newTopic(partitions = 1) {
  const topic = uniqueName('topic');
  await broker.tell('create', topic, partitions);
  return topic;
}

/** Drains a topic in this process, with no workflow. */
async function drain(dataset, address, { stores = storesOf(), env = {}, rangeSize } = {}) {
  const sources = { kafka: readSettings(env).sources.kafka ?? {} };
  const context = { stores, sources, signal: new AbortController().signal, onProgress() {} };
  const source = kafkaSource(parseSource(`kafka://${address}`), { dataset }, context, rangeSize);
  try {
    await source.copy((await source.findNew()).items);
  } finally {
    await source.close();
  }
}

/** The numbers of the flights in all deliveries that wait to be read. */
async function delivered(dataset) {
  const { bucket } = storesOf();
  const numbers = [];
  for (const id of Object.keys((await readLedger(bucket, dataset)).deliveries)) {
    const { text } = await bucket.getText((await readDeliveryRecord(bucket, dataset, id)).parts[0].key);
    for (const line of text.trim().split('\n').slice(1)) numbers.push(JSON.parse(JSON.parse(line).value).flight_number);
  }
  return numbers.sort((a, b) => a - b);
}
const numbersOf = (...lists) =>
  lists
    .flat()
    .map(({ flight_number }) => flight_number)
    .sort((a, b) => a - b);

it.each(['gzip', 'snappy', 'lz4', 'zstd'])('reads what a producer has packed with %s', async (by) => {
  const [topic, dataset, all] = [await newTopic(), uniqueName('t'), flights(3000)];
  await broker.send(topic, all, { by });
  await drain(dataset, `${broker.open}/${topic}`);
  expect(await delivered(dataset)).toEqual(numbersOf(all));
});

it('reads only what is committed, and waits for a transaction that is open', async () => {
  const [topic, dataset] = [await newTopic(), uniqueName('t')];
  const transaction = async (by, values, end) => {
    await broker.tell('begin', by);
    await broker.send(topic, values, { by });
    if (end) await broker.tell(end, by);
    return values;
  };
  await transaction('a', flights(3), 'abort');
  const first = await transaction('a', flights(3), 'commit');
  // This one is longer than a fetch.
  await transaction('a', flights(3000, { remark: 'x'.repeat(1000) }));
  const between = await transaction('b', flights(3), 'commit');
  await broker.tell('abort', 'a');
  const [open, behind] = [await transaction('b', flights(3)), flights(2)];
  await broker.send(topic, behind);
  const drained = () => drain(dataset, `${broker.open}/${topic}`).then(() => delivered(dataset));
  await vi.waitFor(async () => expect(await drained()).toEqual(numbersOf(first, between)), { timeout: 20_000 });
  await broker.tell('commit', 'b');
  await vi.waitFor(async () => expect(await drained()).toEqual(numbersOf(first, between, open, behind)), {
    timeout: 20_000,
  });
});

it('neither loses nor doubles a message when a drain ends at any write, or two drain at once', async () => {
  const [topic, all, stores] = [await newTopic(2), [flights(5), flights(5)], storesOf()];
  for (const [partition, values] of all.entries()) await broker.send(topic, values, { partition });
  const address = `${broker.open}/${topic}`;
  let cuts = 0;
  for (let hasEnded = false; !hasEnded; cuts++) {
    const dataset = uniqueName('t');
    let left = cuts;
    const bucket = Object.create(stores.bucket);
    for (const write of ['putText', 'upload']) {
      bucket[write] = (...args) => (left-- > 0 ? stores.bucket[write](...args) : Promise.reject(new Error('cut')));
    }
    const cut = await drain(dataset, address, { stores: { ...stores, bucket }, rangeSize: 1 }).catch((error) => error);
    hasEnded = cut === undefined;
    expect(cut?.message ?? 'cut').toBe('cut');
    // The next drains cut their ranges elsewhere.
    await Promise.all([1, undefined].map((rangeSize) => drain(dataset, address, { stores, rangeSize })));
    expect(await delivered(dataset)).toEqual(numbersOf(...all));
  }
  expect(cuts).toBeGreaterThan(10);
});

it('logs in with each of the settings, needs only to read the topic, and names what is wrong', async () => {
  const [topic, all] = [await newTopic(), flights(2)];
  await broker.send(topic, all);
  const tls = { FLIGHTGRAPH_KAFKA_TLS_SERVER_CA_CERT_PATH: broker.authority.certPath };
  const plain = { FLIGHTGRAPH_KAFKA_USERNAME: 'reader', FLIGHTGRAPH_KAFKA_PASSWORD: 'plain-secret' };
  const scram = {
    ...plain,
    FLIGHTGRAPH_KAFKA_PASSWORD: 'scram-secret',
    FLIGHTGRAPH_KAFKA_SASL_MECHANISM: 'scram-sha-512',
  };
  const mutual = {
    FLIGHTGRAPH_KAFKA_TLS_CLIENT_CERT_PATH: broker.client.certPath,
    FLIGHTGRAPH_KAFKA_TLS_CLIENT_KEY_PATH: broker.client.keyPath,
  };
  const attempt = async (host, env, name = topic) => {
    const dataset = uniqueName('t');
    await drain(dataset, `${host}/${name}`, { env: { FLIGHTGRAPH_KAFKA_BROKERS: host, ...env } });
    return delivered(dataset);
  };
  await expect(attempt(broker.secure, { ...tls, ...plain })).rejects.toThrow(`${topic}: access is denied`);
  await broker.tell('allow', topic, 'reader');
  await vi.waitFor(
    async () => expect(await attempt(broker.secure, { ...tls, ...plain })).toEqual(numbersOf(all)),
    PATIENTLY,
  );
  expect(await attempt(broker.secure, { ...tls, ...scram })).toEqual(numbersOf(all));
  expect(await attempt(broker.mutual, { ...tls, ...mutual })).toEqual(numbersOf(all));
  for (const [host, env, message] of [
    [broker.secure, { ...tls, ...plain, FLIGHTGRAPH_KAFKA_BROKERS: broker.mutual }, 'was not given for'],
    [broker.secure, plain, 'certificate is not trusted'],
    [broker.secure, { ...tls, ...scram, FLIGHTGRAPH_KAFKA_PASSWORD: 'wrong' }, 'the login was refused'],
    [broker.secure, { ...tls, ...scram, FLIGHTGRAPH_KAFKA_SASL_MECHANISM: 'SCRAM-SHA-256' }, 'SASL_MECHANISM'],
    [broker.secure, tls, 'with TLS and without a login'],
    [broker.secure, {}, 'without TLS'],
    [broker.open, tls, 'with TLS'],
    [broker.open, { ...plain, FLIGHTGRAPH_KAFKA_TLS: 'false' }, 'takes no login'],
  ]) {
    await expect.soft(attempt(host, env)).rejects.toThrow(message);
  }
  await expect(attempt(broker.open, {}, 'absent')).rejects.toMatchObject({
    message: expect.stringContaining('absent: there is no such topic'),
    retryForMs: 15_000,
  });
});

it('appends on each run, rejects bad messages, and reports what retention and a new topic have cost', async () => {
  const [client, topic] = [newDataset(), await newTopic()];
  const source = `kafka://${broker.open}/${topic}`;
  const run = () => client.backfill('2024-01', '2024-01', { source });
  const [first, second, third] = [flights(3), flights(4), flights(2)];
  await broker.send(topic, [first[0], '{"date":', null, ...first.slice(1)]);
  expect((await client.planBackfill('2024-01', '2024-01', { source })).at(-1).reason).toContain('5 offsets');
  await client.schedule.install('ingest', { source });
  expect(await client.schedule.trigger('ingest')).toMatchObject([
    { state: 'failed', error: expect.stringContaining('1 of 4 messages was rejected') },
  ]);
  await client.schedule.remove('ingest');
  expect(await graphTotals(client)).toMatchObject(totalsOf(first));
  let rejects = '';
  for await (const text of client.rejects()) rejects += text;
  expect(rejects).toMatch(/partition 0, offset 1: it is not a JSON object/);
  expect(client.messages.join()).toContain('skipped 1 tombstone');

  await broker.send(topic, second);
  await broker.tell('trim', topic, 7);
  expect(errors(await run())).toEqual([expect.stringContaining('removed the 2 offsets 5 to 6 of partition 0')]);
  await broker.tell('delete', topic);
  await broker.tell('close', 'none');
  await broker.tell('create', topic, 1);
  await broker.send(topic, third);
  expect(errors(await run())).toEqual([expect.stringContaining('made anew')]);
  expect(await run()).toMatchObject({ ok: true });
  expect(await graphTotals(client)).toMatchObject(totalsOf([...first, ...second.slice(2), ...third]));

  const losses = (await client.status()).filter(({ state }) => state === 'failed');
  expect(losses).toHaveLength(3);
  for (const { workflowId } of losses) await client.remove(workflowId);
  expect((await client.verify()).findings).toEqual([]);
});

it('has each message once after its workers and the broker were killed in the middle of drains', async () => {
  const [rig, topic] = [await newRig(), await newTopic(3)];
  const all = [];
  const sendMore = async () => {
    for (const partition of [0, 1, 2]) {
      all.push(...flights(50));
      await broker.send(topic, all.slice(-50), { partition });
    }
  };
  const run = (month = '2020-01') => rig.client.backfill(month, month, { source: `kafka://${broker.open}/${topic}` });
  const put = (key) => `PUT /${rig.env.FLIGHTGRAPH_BUCKET}/${rig.client.dataset}/${key}`;
  let worker = await rig.startWorker();
  // The store gets each of these writes after the worker has died. More messages come before the next worker does.
  for (const key of ['raw/', 'state/sources/', 'state/deliveries/', 'state/ledger.json']) {
    await sendMore();
    const killed = rig.s3.when(put(key), 1, () => worker.close());
    const running = run();
    await killed;
    await sendMore();
    worker = await rig.startWorker();
    expect(errors(await running)).toEqual([]);
  }
  await sendMore();
  const restarted = rig.s3.when(put('raw/'), 1, () => broker.kill()).then(broker.start);
  expect(errors(await run('2024-01'))).toEqual([]);
  await restarted;
  expect(await graphTotals(rig.client)).toMatchObject(totalsOf(all));
});
