import { emptyPosition, type TopicPosition, topicPositionSchema } from '../../model/sources/topic-position.ts';
import type { Bucket } from './bucket.ts';
import { storeDeliveries } from './deliveries.ts';
import { findDocument, updateDocument } from './documents.ts';
import { keys } from './keys.ts';

/**
 * One conditional write both moves a position and names the delivery of the messages that it has passed. So whenever a
 * worker is lost, those messages are either read again or delivered by the next worker, and never both.
 */
export class StoredPosition {
  private readonly key: string;

  constructor(
    private readonly bucket: Bucket,
    private readonly dataset: string,
    topic: string,
  ) {
    this.key = keys.topicPosition(dataset, topic);
  }

  async read(): Promise<TopicPosition> {
    return (await findDocument(this.bucket, this.key, topicPositionSchema)) ?? emptyPosition();
  }

  /** Hands the last step's delivery to the ledger, and gives the position from which the next step can be planned. */
  async settle(): Promise<TopicPosition> {
    const position = await this.read();
    if (position.pending) {
      await storeDeliveries(this.bucket, this.dataset, [position.pending]);
      await this.change(position, { pending: null });
    }
    return position;
  }

  /** Does nothing if another worker has taken a step since `from` was read. */
  async step(from: TopicPosition, to: Pick<TopicPosition, 'next' | 'pending'>): Promise<void> {
    await this.change(from, { ...to, steps: from.steps + 1 });
  }

  private async change({ steps }: TopicPosition, changes: Partial<TopicPosition>): Promise<void> {
    await updateDocument(this.bucket, this.key, topicPositionSchema, emptyPosition, (latest) => {
      if (latest.steps === steps) Object.assign(latest, changes);
    });
  }
}
