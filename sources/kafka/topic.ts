import { isUtf8 } from 'node:buffer';
import { isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RecordsBatch } from '@platformatic/kafka';
import type * as Kafka from '@platformatic/kafka';
import type { KafkaConnection } from '../../model/connections.ts';
import { ServiceError } from '../../model/errors.ts';
import { type KafkaAddress, strangersIn } from '../../model/sources/address.ts';
import type { Message } from '../../model/sources/messages.ts';
import type { TopicState } from '../../model/sources/topic-position.ts';
import { mapLimited } from '../../util/async.ts';
import { at } from '../../util/at.ts';
import { kafkaFailure, loadClient } from './client.ts';

const READ_COMMITTED = 1;
const [EARLIEST, LATEST] = [-2n, -1n];

/** A broker sends one batch even if it is larger. */
const FETCH_BYTES = 2 ** 20;

/**
 * Reads one topic by its offsets. It joins no consumer group, so it leaves no trace on the brokers. The requests are in
 * versions that every Kafka from 2.8 on takes. Nothing is retried here, since the stage is.
 */
export class Topic {
  readonly url: string;
  private leaders: Kafka.Broker[] = [];
  private pool: Kafka.ConnectionPool | undefined;

  constructor(
    private readonly address: KafkaAddress,
    private readonly connection: KafkaConnection,
  ) {
    this.url = address.url;
  }

  state(): Promise<TopicState> {
    return this.ask(async (kafka, pool) => {
      const { topic: name, brokers: known } = this.address;
      const { brokers, topics } = await kafka.metadataV10.api.async(await pool.getFirstAvailable(known), [name]);
      const { topicId: id, partitions } = at(topics, 0);
      this.leaders = partitions
        .toSorted((a, b) => a.partitionIndex - b.partitionIndex)
        .map(({ leaderId, partitionIndex }) => {
          const leader = brokers.find(({ nodeId }) => nodeId === leaderId);
          if (!leader) throw new Error(`partition ${partitionIndex} has no leader`);
          return leader;
        });
      const offsetsOf = async ([partitionIndex, leader]: [number, Kafka.Broker]): Promise<
        TopicState['partitions'][0]
      > => {
        const offsetAt = async (timestamp: bigint): Promise<number> => {
          const wanted = [{ name, partitions: [{ partitionIndex, currentLeaderEpoch: -1, timestamp }] }];
          const answer = await kafka.listOffsetsV6.api.async(await pool.get(leader), -1, READ_COMMITTED, wanted);
          return Number(at(at(answer.topics, 0).partitions, 0).offset);
        };
        return { start: await offsetAt(EARLIEST), end: await offsetAt(LATEST) };
      };
      return { id, partitions: await mapLimited([...this.leaders.entries()], 4, offsetsOf) };
    });
  }

  /** The next committed messages of a partition. `until` is at most the end that `state` gave. */
  fetch(partition: number, from: number, until: number): Promise<ReturnType<typeof committedMessages>> {
    return this.ask(async (kafka, pool) => {
      const epochs = { currentLeaderEpoch: -1, lastFetchedEpoch: -1 };
      const partitions = [{ partition, fetchOffset: BigInt(from), partitionMaxBytes: FETCH_BYTES, ...epochs }];
      const leader = await pool.get(at(this.leaders, partition));
      const [waitMs, leastBytes, noSession] = [1000, 1, [0, -1] as const];
      const wanted = [{ topicId: this.address.topic, partitions }];
      const { responses, throttleTimeMs } = await kafka.fetchV12.api.async(
        leader,
        waitMs,
        leastBytes,
        FETCH_BYTES,
        READ_COMMITTED,
        ...noSession,
        wanted,
        [],
        '',
      );
      const answer = responses[0]?.partitions[0];
      const fetched = answer && committedMessages(answer, from, until);
      if (fetched && fetched.next > from) return fetched;
      // A broker that limits a client's rate answers with nothing, and says how long to wait.
      if (throttleTimeMs === 0) throw new Error(`partition ${partition} gave nothing at offset ${from}`);
      await sleep(throttleTimeMs);
      return { messages: [], next: from };
    });
  }

  async close(): Promise<void> {
    await this.pool?.close().catch(() => undefined);
  }

  private async ask<T>(request: (kafka: typeof Kafka, pool: Kafka.ConnectionPool) => Promise<T>): Promise<T> {
    const strangers = strangersIn(this.address, this.connection);
    if (strangers.length > 0) {
      const message = `${this.url}: the worker's login for Kafka was not given for ${strangers.join(', ')}, so it is not sent there. If it is meant for that, add it to the worker's FLIGHTGRAPH_KAFKA_BROKERS.`;
      throw new ServiceError(message, { retryForMs: 0 });
    }
    const kafka = await loadClient();
    const { tls, sasl } = this.connection;
    const tlsServerName = this.address.brokers.every(({ host }) => isIP(host) === 0);
    this.pool ??= new kafka.ConnectionPool('flightgraph', {
      tls,
      tlsServerName,
      sasl,
      connectTimeout: 10_000,
      requestTimeout: 60_000,
    }).on('connecting', ({ connection }) => ignoreLateErrors(connection));
    try {
      return await request(kafka, this.pool);
    } catch (error) {
      throw kafkaFailure(error, this.url, this.connection);
    }
  }
}

/**
 * A connection that drops reports that several times, and the client listens only for the first. Node ends the process
 * at an error that nobody listens for. The request fails by itself.
 */
function ignoreLateErrors(connection: Kafka.Connection): void {
  connection.on('error', () => undefined);
  queueMicrotask(() => (connection.socket as Socket | undefined)?.on('error', () => undefined));
}

// Which fetched records are messages. The client's own filter lets an aborted transaction through if it spans two fetches.

const IS_TRANSACTIONAL = 1 << 4;
const IS_CONTROL = 1 << 5;

/** What a broker answers for one partition. It names each aborted transaction that has records among these. */
interface Fetched {
  partitionIndex: number;
  records?: RecordsBatch[];
  abortedTransactions: { producerId: bigint; firstOffset: bigint }[];
}

/** The committed messages from `from` up to `until`, and the offset to go on from. */
function committedMessages(
  { partitionIndex: partition, records: batches = [], abortedTransactions }: Fetched,
  from: number,
  until: number,
): { messages: Message[]; next: number } {
  const messages: Message[] = [];
  const toCome = abortedTransactions.toSorted((a, b) => Number(b.firstOffset - a.firstOffset));
  const aborting = new Set<bigint>();
  let next = from;
  for (const { firstOffset, lastOffsetDelta, firstTimestamp, attributes, producerId, records } of batches) {
    const last = Number(firstOffset) + lastOffsetDelta;
    next = Math.min(last + 1, until);
    for (let begun = toCome.at(-1); begun && begun.firstOffset <= last; begun = toCome.at(-1)) {
      aborting.add(begun.producerId);
      toCome.pop();
    }
    if (attributes & IS_CONTROL) {
      // A marker's key is a version and a type. The type 0 is that of an abort.
      if (records[0]?.key?.readInt16BE(2) === 0) aborting.delete(producerId);
      continue;
    }
    if (attributes & IS_TRANSACTIONAL && aborting.has(producerId)) continue;
    for (const { offsetDelta, timestampDelta, value } of records) {
      const offset = Number(firstOffset) + offsetDelta;
      const timestamp = Number(firstTimestamp + timestampDelta);
      if (from <= offset && offset < until) messages.push({ partition, offset, timestamp, ...contentOf(value) });
    }
  }
  return { messages, next };
}

function contentOf(value: Buffer | null): Pick<Message, 'value' | 'base64'> {
  return value && !isUtf8(value) ? { base64: value.toString('base64') } : { value: value?.toString() ?? null };
}
