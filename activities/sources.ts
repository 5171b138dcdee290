import { Context } from '@temporalio/activity';
import * as z from 'zod';
import { stampOf, timeOf } from '../model/calendar/time.ts';
import { codeOf, FlightgraphError, messageOf, readOr } from '../model/errors.ts';
import { type Arrival, enterArrival, type ObjectIndex, oldestFirst } from '../model/ledger/arrivals.ts';
import { checkPieceCount } from '../model/ledger/pieces.ts';
import type { Part } from '../model/records/delivery.ts';
import { FORMAT_VERSION, versionedSchema } from '../model/schema.ts';
import { parseS3Address } from '../model/sources/address.ts';
import { failedAlert } from '../model/workflow/alerts.ts';
import { type NewInSource, type Outcome, refusedRows } from '../model/workflow/outcome.ts';
import {
  type CopyRequest,
  DEFAULT_PAGE_SIZE,
  type Scope,
  type SourceBackfillRequest,
} from '../model/workflow/requests.ts';
import { copier } from '../sources/s3.ts';
import { withSource } from '../sources/sources.ts';
import { storeDeliveries } from '../stores/bucket/deliveries.ts';
import { keys } from '../stores/bucket/keys.ts';
import { emptyIndex, enterObjects } from '../stores/bucket/raw-objects.ts';
import { ObjectChangedError, SourceBucket } from '../stores/bucket/source-bucket.ts';
import { mapLimited } from '../util/async.ts';
import { counted } from '../util/words.ts';
import type { ActivityContext } from './context.ts';
import type { Source } from '../sources/source.ts';
import { findDocument, updateDocument } from '../stores/bucket/documents.ts';
import { COPY_STAGE } from '../model/workflow/progress.ts';

/** Keeps a payload small, however much a source holds. */
const MOST_NAMED = 500;

export interface Copied extends Outcome {
  /** Set if the source has more: where the next page begins. */
  copiedUpTo?: string;
}

/** Copies the next page of what is new in a source into raw/. */
export function copyNew(request: SourceBackfillRequest, context: ActivityContext): Promise<Copied> {
  const { copiedUpTo = '', pageSize = DEFAULT_PAGE_SIZE } = request;
  const copy = async (source: Source): Promise<Copied> => {
    const { items, notices: waiting = [], refusals = [] } = await source.findNew();
    // An item that could not be copied is still new, and must not be tried again and again.
    const left = items.filter(({ order }) => order > copiedUpTo);
    const page = left.slice(0, pageSize);
    const { months: missed, notices = [] } = await source.copy(page);
    const months = [...refusedRows(copiedUpTo ? [] : refusals, COPY_STAGE), ...missed];
    const [first] = months.flatMap(({ error }) => error ?? []);
    const work = { dataset: request.dataset, subject: request.source, stage: 'objects' };
    if (first !== undefined) {
      const { workflowId = '' } = Context.current().info.workflowExecution ?? {};
      const others = months.length > 1 ? ` ${counted(months.length - 1, 'more object')} could not be copied.` : '';
      await context.alert(failedAlert(work, workflowId, first + others, first));
    } else if (!copiedUpTo && left.length <= pageSize) await context.recover(work);
    return {
      months,
      notices: [...(copiedUpTo ? [] : waiting.slice(0, MOST_NAMED)), ...notices],
      copiedUpTo: left.length > pageSize ? page.at(-1)?.order : undefined,
    };
  };
  return reaching(request, context, () => withSource(request.source, request, context, copy));
}

const reachedSchema = versionedSchema.extend({ sources: z.record(z.string(), z.string().optional()) });

/** Notes when a source last answered, and has its failure say so. */
export async function reaching<T>(
  { dataset, source }: Scope & { source: string },
  { stores: { bucket } }: ActivityContext,
  work: () => Promise<T>,
  hasAnswered: (result: T) => boolean = () => true,
): Promise<T> {
  const key = keys.reached(dataset);
  const result = await work().catch(async (error: unknown) => {
    const known = await findDocument(bucket, key, reachedSchema).catch(() => null);
    const time = known?.sources[source];
    if (time && error instanceof Error && error.name !== 'AbortError')
      error.message += ` Its last success was at ${time}.`;
    throw error;
  });
  if (hasAnswered(result)) {
    const none = (): z.infer<typeof reachedSchema> => ({ format: FORMAT_VERSION, sources: {} });
    const time = new Date().toISOString().replace(/\.\d+/, '');
    await readOr(updateDocument(bucket, key, reachedSchema, none, ({ sources }) => (sources[source] = time)));
  }
  return result;
}

/** What `copyNew` would copy. */
export function listNew(request: SourceBackfillRequest, context: ActivityContext): Promise<NewInSource> {
  return withSource(request.source, request, context, async (source) => {
    const { items, notices = [], refusals = [] } = await source.findNew();
    const names = items.slice(0, MOST_NAMED).map(({ name }) => name);
    return { names, more: items.length - names.length, notices: [...refusals, ...notices].slice(0, MOST_NAMED) };
  });
}

interface Copy {
  bucket: string;
  arrival: Arrival;
  origin: string;
  parts: Part[];
}

/**
 * Copies all that some S3 addresses stand for into raw/, and records it as one delivery, or with `append` as one for each
 * piece. Gives their ids.
 */
export async function copyDeliveries(request: CopyRequest, context: ActivityContext): Promise<string[]> {
  const { dataset, delivery: firstId, addresses, flags } = request;
  const { bucket } = context.stores;
  const found = await mapLimited(addresses, 1, (address) => copyAll(address, request, context));
  const copies = [...new Map(found.flat().map((copy) => [copy.origin, copy])).values()];
  if (flags.append) checkPieceCount(copies.length);

  const indexes = new Map<string, ObjectIndex>();
  const deliveries = (flags.append ? copies.map((copy) => [copy]) : [copies]).map((own, at) => {
    const id = firstId.replace(/^\w+/, stampOf(timeOf(firstId).getTime() + at));
    for (const copy of own) {
      const index = indexes.get(copy.bucket) ?? emptyIndex();
      enterArrival(index, copy.arrival, copy.parts, id);
      indexes.set(copy.bucket, index);
    }
    const origin = own.length === 1 ? own[0]?.origin : undefined;
    return { format: FORMAT_VERSION, id, dataset, parts: own.flatMap(({ parts }) => parts), ...flags, origin };
  });
  await storeDeliveries(bucket, dataset, deliveries);
  // A backfill from this source need not take the objects again, unless only one month of them was kept.
  if (flags.read.month === undefined) {
    for (const [name, index] of indexes) await enterObjects(bucket, keys.sourceObjects(dataset, name), index);
  }
  return deliveries.map(({ id }) => id);
}

async function copyAll(
  text: string,
  { dataset, match, flags }: CopyRequest,
  context: ActivityContext,
): Promise<Copy[]> {
  const address = parseS3Address(text);
  const source = new SourceBucket(address, context.sources.s3);
  try {
    const listed = await source.listWhole(match);
    if (flags.append) checkPieceCount(listed.length);
    const arrivals = flags.append ? oldestFirst(emptyIndex(), listed) : listed;
    const copy = copier(dataset, source, arrivals, context);
    return await mapLimited(arrivals, 3, async (arrival) => {
      const parts = await mapLimited(arrival.objects, 3, copy);
      return { bucket: address.bucket, arrival, origin: source.url(arrival.key), parts };
    });
  } catch (error) {
    if (codeOf(error) === 'NoSuchBucket') throw new FlightgraphError(messageOf(error), 'no-such-object');
    if (!(error instanceof ObjectChangedError)) throw error;
    throw new FlightgraphError(`${error.message} Nothing was delivered. Run the command again.`, 'changed-meanwhile');
  } finally {
    source.close();
  }
}
