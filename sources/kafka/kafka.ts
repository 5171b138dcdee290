// A Kafka topic. Each step copies a range of offsets, of all partitions, into one object in raw/, which is a piece.
import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Delivery } from '../../model/records/delivery.ts';
import type { KafkaAddress } from '../../model/sources/address.ts';
import { headingLine } from '../../model/sources/messages.ts';
import { resumeFrom, type TopicPosition, type TopicState } from '../../model/sources/topic-position.ts';
import { deliveryFromSource, uploadPart } from '../../stores/bucket/deliveries.ts';
import { nextStamp, readLedger } from '../../stores/bucket/ledger.ts';
import { StoredPosition } from '../../stores/bucket/topic-position.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';
import type { Source, SourceContext, SourceRequest } from '../source.ts';
import { Topic } from './topic.ts';

/** A range ends once it has about this many characters, so that a long backlog is read in pieces. */
const RANGE_SIZE = 32 * 2 ** 20;

export function kafkaSource(
  address: KafkaAddress,
  { dataset, read = {} }: SourceRequest,
  { stores: { bucket, scratch }, sources, signal, onProgress }: SourceContext,
  rangeSize = RANGE_SIZE,
): Source {
  const topic = new Topic(address, sources.kafka);
  const stored = new StoredPosition(bucket, dataset, address.topic);

  /** Appends the messages from these offsets on, until the file is full. Gives the offsets that it has come to. */
  async function fill(path: string, from: number[], until: number[]): Promise<{ next: number[]; size: number }> {
    const next = [...from];
    let size = 0;
    for (const [partition, end] of until.entries()) {
      while ((next[partition] ?? end) < end && size < rangeSize) {
        signal.throwIfAborted();
        const fetched = await topic.fetch(partition, next[partition] ?? end, end);
        const text = fetched.messages.map((message) => `${JSON.stringify(message)}\n`).join('');
        await appendFile(path, text);
        size += text.length;
        next[partition] = fetched.next;
        onProgress(sumOf(next, Number), sumOf(until, Number));
      }
    }
    return { next, size };
  }

  async function deliveryOf(path: string, { steps }: TopicPosition): Promise<Delivery> {
    const origin = `kafka://${address.topic}/${steps + 1}`;
    const file = { name: `${address.topic}-${steps + 1}.jsonl`, path };
    const part = { ...(await uploadPart(bucket, dataset, file, { signal })), name: origin };
    const stamp = nextStamp(await readLedger(bucket, dataset));
    return deliveryFromSource({ dataset, parts: [part], read, append: true, origin }, stamp, part.key);
  }

  /** A loss is a step of its own. Its delivery fails with the sentence, and so stays in `status` until someone has seen it. */
  async function step(position: TopicPosition, state: TopicState, until: number[], path: string): Promise<void> {
    const { from, loss } = resumeFrom(position, state);
    await writeFile(path, headingLine(address.topic, loss));
    const { next, size } = loss === undefined ? await fill(path, from, until) : { next: from, size: 0 };
    // Messages are fetched by the topic's name, so they are of this topic only if it still has that name.
    if ((await topic.state()).id !== state.id) return;
    const pending = size > 0 || loss !== undefined ? await deliveryOf(path, position) : null;
    await stored.step(position, { next: { ...position.next, [state.id]: next }, pending });
  }

  return {
    async findNew() {
      // The position is read first. One that is newer than the broker's answer would seem to lie beyond the end.
      const [position, state] = [await stored.read(), await topic.state()];
      const { from, loss } = resumeFrom(position, state);
      const behind = sumOf(state.partitions, ({ end }) => end) - sumOf(from, Number);
      const name = `${counted(behind, 'offset')} of ${topic.url}${loss === undefined ? '' : `; ${loss}`}`;
      const isNew = behind > 0 || loss !== undefined || position.pending !== null || !position.next[state.id];
      const notices =
        position.steps === 0 && from.some(Boolean)
          ? [`${topic.url} no longer has its first messages. It is read from the oldest that it has.`]
          : [];
      return { items: isNew ? [{ name, order: name }] : [], notices };
    },

    /** Drains the topic as far as it went at the start, or a busy one would never be done. */
    async copy(items) {
      for (let first: TopicState | undefined; items.length > 0;) {
        const [position, state] = [await stored.settle(), await topic.state()];
        if (first?.id !== state.id) first = state;
        const until = first.partitions.map(({ end }, at) => Math.min(end, state.partitions[at]?.end ?? end));
        const { from, loss } = resumeFrom(position, state);
        const isDrained = position.next[state.id] && until.every((end, at) => end <= (from[at] ?? end));
        if (isDrained && loss === undefined) break;
        await scratch.use((folder) => step(position, state, until, join(folder, 'messages')));
      }
      return { months: [] };
    },

    close: () => topic.close(),
  };
}
