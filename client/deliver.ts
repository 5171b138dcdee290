import * as z from 'zod';
import type { LocalFile } from '../formats/containers/local-file.ts';
import type { Part } from '../model/records/delivery.ts';
import { deliveryWorkflowId } from '../model/workflow/names.ts';
import { wasOnlyRead } from '../model/workflow/outcome.ts';
import type { AppendRequest, CopyRequest, DeliveryRequest } from '../model/workflow/requests.ts';
import { newDeliveryId, recordDelivery, uploadPart } from '../stores/bucket/deliveries.ts';
import { scratchOf } from '../stores/stores.ts';
import { mapLimited } from '../util/async.ts';
import { at } from '../util/at.ts';
import { localFiles, piecesAmong } from './local-files.ts';
import {
  appendFlag,
  areS3Addresses,
  checkOptions,
  matchFlag,
  readFlags,
  readOptionsOf,
  scopeOf,
  workflowOptions,
} from './options.ts';
import { runJob } from './run-workflow.ts';
import type { Session } from './session.ts';
import { jobId, type JobOutcome } from '../model/workflow/jobs.ts';
import { subjectOf } from '../model/workflow/progress.ts';

export const deliverOptions = workflowOptions.extend({
  ...readFlags.shape,
  ...appendFlag.shape,
  ...matchFlag.shape,
  /** Accepts a month that would be held. */
  force: z.boolean().optional(),
  /** Loads ROUTEs and no single edges. */
  routesOnly: z.boolean().optional(),
});

export type DeliverOptions = z.infer<typeof deliverOptions>;

/** Puts files or S3 objects into raw/ as one delivery and has them read. With `load`, their months are loaded and analysed too. */
export async function deliver(
  session: Session,
  paths: readonly string[],
  given: DeliverOptions,
  load: boolean,
): Promise<JobOutcome> {
  const { dataset, settings } = session;
  const options = checkOptions(deliverOptions, given);
  const [scope, read] = [scopeOf(dataset, options), readOptionsOf(options)];
  const { force = false, routesOnly = load ? false : null, append, match } = options;
  const flags = { read, load, force, routesOnly, append };
  const isInS3 = areS3Addresses(paths, options);
  const files = isInS3 ? [] : await localFiles(paths);
  const groups = append ? piecesAmong(files) : [files];
  const what = `${load ? 'ingest' : 'upload'} ${subjectOf(isInS3 ? paths.map((name) => ({ name })) : files)}`;
  await session.connections();
  const bucket = await session.bucket();
  if (settings.configured.s3) await bucket.ensure();
  if (isInS3) {
    const delivery = await newDeliveryId(bucket, dataset);
    const request: CopyRequest = { ...scope, delivery, addresses: [...paths], match, flags };
    const workflowId = jobId('copyAndDeliver', dataset, delivery);
    return runJob(session, { type: 'copyAndDeliver', workflowId, request, what }, options);
  }

  const send = async (copyFolder?: string): Promise<JobOutcome> => {
    const [parts] = await Promise.all([uploadAll(session, files, copyFolder), session.temporal()]);
    session.signal?.throwIfAborted();
    const [delivery = '', ...others] = await mapLimited(groups, 1, (own) =>
      recordDelivery(bucket, { dataset, ...flags, parts: own.map((file) => at(parts, files.indexOf(file))) }),
    );
    if (others.length > 0) {
      const request: AppendRequest = { ...scope, deliveries: [delivery, ...others], load };
      const workflowId = jobId('append', dataset, delivery);
      return runJob(session, { type: 'append', workflowId, request, what, isOwed: true }, options);
    }
    const request: DeliveryRequest = { ...scope, delivery, load };
    const start = {
      type: 'deliver',
      workflowId: deliveryWorkflowId(dataset, delivery),
      request,
      what,
      isOwed: true,
    } as const;
    const outcome = await runJob(session, start, options);
    return load && outcome.state !== 'cancelled' && wasOnlyRead(outcome) ? runJob(session, start, {}) : outcome;
  };
  const isWorkerHere = !settings.configured.temporal && options.wait !== false;
  return isWorkerHere ? scratchOf(settings.home).use(send) : send();
}

async function uploadAll(session: Session, files: LocalFile[], copyFolder: string | undefined): Promise<Part[]> {
  const { dataset, listener } = session;
  const parts: Part[] = [];
  try {
    for (const file of files) {
      const onProgress = (done: number, total: number): void =>
        listener.onProgress([{ subject: file.name, stage: 'upload', done, total }]);
      onProgress(0, 0);
      parts.push(
        await uploadPart(await session.bucket(), dataset, file, { onProgress, copyFolder, signal: session.signal }),
      );
    }
  } finally {
    listener.onProgress([]);
  }
  return parts;
}
