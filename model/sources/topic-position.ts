// How far a dataset has read a topic. It is kept in the bucket, and not with the broker.
import * as z from 'zod';
import { formatCount, listSome } from '../../util/words.ts';
import { deliverySchema } from '../records/delivery.ts';
import { countSchema, FORMAT_VERSION, versionedSchema } from '../schema.ts';

export const topicPositionSchema = versionedSchema.extend({
  /** How many steps have been taken. A step counts only if no other has been taken since it was planned. */
  steps: countSchema,
  /** By the id of each topic that has had this name: the next offset to read, by partition. */
  next: z.record(z.string(), z.array(countSchema).optional()),
  /** The delivery of the last step, until it is known to be on the ledger's list of work to do. */
  pending: deliverySchema.nullable(),
});

export type TopicPosition = z.infer<typeof topicPositionSchema>;

/** What a broker says of a topic. `end` is the offset before which no transaction is open. */
export interface TopicState {
  id: string;
  partitions: { start: number; end: number }[];
}

export function emptyPosition(): TopicPosition {
  return { format: FORMAT_VERSION, steps: 0, next: {}, pending: null };
}

/** Where to go on in each partition, with a sentence on what is lost if that is not where the last step ended. */
export function resumeFrom({ next }: TopicPosition, { id, partitions }: TopicState): { from: number[]; loss?: string } {
  const known = next[id];
  if (!known) {
    const from = partitions.map(({ start }) => start);
    if (Object.keys(next).length === 0) return { from };
    const loss =
      'the topic was made anew, or is that of another cluster. What the earlier topic got after its last drain is lost, and the new one is read from its start';
    return { from, loss };
  }
  const removed: string[] = [];
  const cutBack: string[] = [];
  const from = partitions.map(({ start, end }, partition) => {
    const wanted = known[partition] ?? 0;
    if (wanted < start) removed.push(offsetsOf(partition, wanted, start));
    if (wanted > end) cutBack.push(offsetsOf(partition, end, wanted));
    return Math.min(Math.max(wanted, start), end);
  });
  const losses = [
    removed.length > 0 && `retention or an operator removed ${listSome(removed, 20)} before they were read`,
    cutBack.length > 0 &&
      `the broker no longer has ${listSome(cutBack, 20)}, which had been read. Messages that took their place may have been missed`,
  ].filter(Boolean);
  return losses.length > 0 ? { from, loss: losses.join(', and ') } : { from };
}

function offsetsOf(partition: number, first: number, end: number): string {
  const offsets =
    end - first === 1 ? `offset ${first}` : `the ${formatCount(end - first)} offsets ${first} to ${end - 1}`;
  return `${offsets} of partition ${partition}`;
}
