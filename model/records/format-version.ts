import * as z from 'zod';
import { FlightgraphError } from '../errors.ts';

/** The version of everything stored: manifests, delivery records, the ledger and the graph. */
export const FORMAT_VERSION = 1;

export const versionedSchema = z.object({ format: z.number() });
export type Versioned = z.infer<typeof versionedSchema>;

export function assertKnownFormat(format: unknown, subject: string): void {
  if (typeof format !== 'number') {
    throw new FlightgraphError(
      `${subject} has no format version, so flightgraph did not write it. Restore it from a backup.`,
    );
  }
  if (format > FORMAT_VERSION) {
    throw new FlightgraphError(
      `${subject} has format version ${format}, and this flightgraph reads up to ${FORMAT_VERSION}. Upgrade flightgraph.`,
    );
  }
}
