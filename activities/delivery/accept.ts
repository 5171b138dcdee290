import { FlightgraphError } from '../../model/errors.ts';
import { heldAlert } from '../../model/exchange/alerts.ts';
import { shortenedReport } from '../../model/exchange/outcome.ts';
import type { DeliveryRequest } from '../../model/exchange/requests.ts';
import { enterReading, enterRefusal, type MonthVerdict } from '../../model/ledger/deliveries.ts';
import type { ReadingReport } from '../../model/records/reading.ts';
import { readReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import type { ActivityContext } from '../context.ts';
import { evidenceOn } from './evidence.ts';

interface Accepted {
  months: MonthVerdict[];
  report: ReadingReport;
  /** Absent in the histories of the first release. */
  notices?: string[];
}

/** Enters each month of the reading in the ledger, as accepted or as held. */
export async function accept(
  request: DeliveryRequest & { reading: string },
  context: ActivityContext,
): Promise<Accepted> {
  const { dataset, period } = request;
  const { bucket } = context.stores;
  const [delivery, reading] = await Promise.all([
    readDeliveryRecord(bucket, dataset, request.delivery),
    readReading(bucket, dataset, request.reading),
  ]);
  const { report } = reading;
  if (report.refusal !== null) {
    await updateLedger(bucket, dataset, (ledger) => enterRefusal(ledger, delivery, reading));
    throw new FlightgraphError(report.refusal);
  }
  const gather = evidenceOn(delivery, reading, context);
  const { months, notices } = await updateLedger(bucket, dataset, async (ledger) =>
    enterReading(ledger, delivery, reading, await gather(ledger), period),
  );
  for (const decided of months) {
    if (decided.verdict === 'held') await context.alert(heldAlert(dataset, delivery.id, decided));
  }
  return { months, notices, report: shortenedReport(report) };
}
