import { compareRows } from '../../formats/compare-months.ts';
import type { Month } from '../../model/calendar/month.ts';
import { FlightgraphError, ServiceError } from '../../model/errors.ts';
import type { Likeness } from '../../model/ledger/acceptance.ts';
import { StaleChecksError } from '../../model/ledger/checking.ts';
import { comparer } from '../../model/ledger/comparisons.ts';
import {
  enterPartialFailure,
  enterReading,
  enterRefusal,
  type Evidence,
  type FailedDelivery,
  failedNamesakes,
  type MonthVerdict,
} from '../../model/ledger/deliveries.ts';
import type { Failure, Ledger } from '../../model/ledger/ledger.ts';
import type { Delivery, Part, ReadingManifest } from '../../model/records/delivery.ts';
import { withRepeats } from '../../model/records/join-records.ts';
import type { ReadingReport } from '../../model/records/reading.ts';
import { failedAlert, heldAlert } from '../../model/workflow/alerts.ts';
import { deliveryWorkflowId } from '../../model/workflow/names.ts';
import { shortenedReport } from '../../model/workflow/outcome.ts';
import type { DeliveryRequest } from '../../model/workflow/requests.ts';
import { findReading, readReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import { digestOfChecks, readSteps } from '../../stores/bucket/steps.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import { cleanFile } from '../../stores/stores.ts';
import { mapLimited } from '../../util/async.ts';
import { subjectOfDelivery } from '../alerts.ts';
import type { ActivityContext } from '../context.ts';

interface Accepted {
  months: MonthVerdict[];
  report: ReadingReport;
  /** A workflow that 0.1.0 started may have a result without it. */
  notices?: string[];
  /** Set if the delivery has failed, though its months were entered. */
  failure?: Failure;
}

/** Enters each month of the reading in the ledger, as accepted or as held. Null if it has to be checked again first. */
export async function accept(
  request: DeliveryRequest & { reading: string },
  context: ActivityContext,
): Promise<Accepted | null> {
  const { dataset, period } = request;
  const { bucket } = context.stores;
  const [delivery, reading] = await Promise.all([
    readDeliveryRecord(bucket, dataset, request.delivery),
    readReading(bucket, dataset, request.reading),
  ]);
  const { report } = reading;
  if (report.refusal !== null) {
    await updateLedger(bucket, dataset, (ledger) => enterRefusal(ledger, delivery, reading));
    throw new FlightgraphError(report.refusal, 'bad-input');
  }
  const gather = evidenceOn(delivery, reading, context);
  const workflowId = deliveryWorkflowId(dataset, delivery.id);
  // A second reading must not bring back a failure that an operator has dismissed.
  const error = period ? undefined : report.failure;
  const failure = error === undefined ? undefined : { stage: 'accept', error, workflowId, permanent: true };
  const checks = digestOfChecks((await readSteps(bucket, dataset)).checks);
  const decisions = await updateLedger(bucket, dataset, async (ledger) => {
    const entered = enterReading(ledger, delivery, reading, { ...(await gather(ledger)), checks }, period);
    if (failure) enterPartialFailure(ledger, delivery, reading, failure);
    return entered;
  }).catch((thrown: unknown) => {
    if (thrown instanceof StaleChecksError) return null;
    throw thrown;
  });
  if (!decisions) return null;
  const { months, notices, repeated, mended } = decisions;
  for (const earlier of mended) await context.recover({ dataset, subject: subjectOfDelivery(earlier) });
  for (const decided of months) {
    if (decided.verdict === 'held') await context.alert(heldAlert(dataset, delivery.id, decided));
  }
  const work = { dataset, subject: subjectOfDelivery(delivery), stage: 'rows' };
  if (failure) await context.alert(failedAlert(work, workflowId, failure.error, reading.reading));
  return { months, notices, failure, report: shortenedReport(withRepeats(report, repeated)) };
}

/** Gathers from the stores what the decision on a delivery needs to know beside the ledger. */
export function evidenceOn(
  delivery: Delivery,
  reading: ReadingManifest,
  context: ActivityContext,
): (ledger: Ledger) => Promise<Evidence> {
  const { bucket, graph } = context.stores;
  const { dataset } = delivery;
  const compareWith = comparer(delivery, reading, (month, earlier) =>
    compare(delivery, month, earlier, reading, context),
  );
  return async (ledger) => {
    const known = await compareWith(ledger);
    const failed = await mapLimited(failedNamesakes(ledger, delivery), 4, async (id): Promise<FailedDelivery> => {
      const earlier = await readDeliveryRecord(bucket, dataset, id);
      const refused = ledger.deliveries[id]?.reading;
      const { months = [] } = (refused && (await findReading(bucket, dataset, refused))) || {};
      const cutShort = await mapLimited(earlier.parts, 1, async (part) =>
        (await isCutShort(part, reading, context)) ? [part] : [],
      );
      return {
        delivery: earlier,
        months: months.filter(({ stray }) => !stray).map(({ month }) => month),
        cutShort: cutShort.flat(),
      };
    });
    const isOtherKind = ledger.kind !== null && ledger.kind !== reading.kind;
    return { compare: known, failed, hasOtherKindInGraph: isOtherKind && (await listLoads(graph, dataset)).length > 0 };
  };
}

/**
 * Undefined if the month's earlier rows are lost, since delivering the month again is how that is mended. A piece would
 * only be added to what is lost, and unchecked, so its delivery waits until the month is mended.
 */
async function compare(
  { dataset, append }: Delivery,
  month: Month,
  earlier: string[],
  reading: ReadingManifest,
  context: ActivityContext,
): Promise<Likeness | undefined> {
  try {
    return await compareReadings(dataset, month, earlier, reading, context);
  } catch (error) {
    if (!(error instanceof FlightgraphError)) throw error;
    if (append) throw new ServiceError(error.message, { cause: error, retryForMs: 0 });
    return undefined;
  }
}

export async function compareReadings(
  dataset: string,
  month: Month,
  earlier: string[],
  { reading: own, kind }: Pick<ReadingManifest, 'reading' | 'kind'>,
  { stores, signal }: ActivityContext,
): Promise<Likeness> {
  const pathOf = (reading: string): Promise<string> => cleanFile(stores, { dataset, month, reading }, signal);
  const [paths, path] = await Promise.all([mapLimited(earlier, 8, pathOf), pathOf(own)]);
  return stores.scratch.use((scratch) => compareRows(kind, paths, path, { scratch, signal }));
}

async function isCutShort(
  { name, size, sha256 }: Part,
  { sources }: ReadingManifest,
  { stores, signal }: ActivityContext,
): Promise<boolean> {
  const whole = sources.find((part) => part.name === name);
  if (!whole || !size || size >= whole.size) return false;
  const start = await stores.bucket.hash(whole.key, { signal, bytes: size });
  return start !== 'denied' && start?.sha256 === sha256;
}
