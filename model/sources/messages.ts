// A range of a topic's offsets as it is kept in raw/: JSON Lines, with a heading and then one line for each message.
import * as z from 'zod';
import { countSchema, FORMAT_VERSION, versionedSchema } from '../schema.ts';

/** The first bytes of such a file. */
export const MESSAGES_MARK = '{"flightgraph":"messages"';

export const headingSchema = versionedSchema.extend({
  topic: z.string(),
  /** Set in a file that has no messages: a sentence on those that could not be read from the topic. */
  loss: z.string().optional(),
});

export const messageSchema = z.object({
  partition: countSchema,
  offset: countSchema,
  /** Milliseconds since 1970. */
  timestamp: z.number().optional(),
  /** Null for a message that has no value. One that is not UTF-8 is in `base64` instead. */
  value: z.string().nullish(),
  base64: z.string().optional(),
});

export type Message = z.infer<typeof messageSchema>;

export function headingLine(topic: string, loss?: string): string {
  return `${JSON.stringify({ flightgraph: 'messages', format: FORMAT_VERSION, topic, loss })}\n`;
}
