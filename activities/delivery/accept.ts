import { FlightgraphError } from '../../model/errors.ts';
import type { DeliveryRequest } from '../../model/exchange/requests.ts';
import { enterReading, enterRefusal, type MonthVerdict } from '../../model/ledger/deliveries.ts';
import type { ReadingReport } from '../../model/records/reading.ts';
import { readReading } from '../../stores/bucket/clean.ts';
import { readDeliveryRecord } from '../../stores/bucket/deliveries.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import type { ActivityContext } from '../context.ts';

/** Enters each month of the reading in the ledger, as accepted or as held. */
export async function accept(
  request: DeliveryRequest & { reading: string },
  { stores: { bucket } }: ActivityContext,
): Promise<{ months: MonthVerdict[]; report: ReadingReport }> {
  const { dataset, period } = request;
  const [delivery, reading] = await Promise.all([
    readDeliveryRecord(bucket, dataset, request.delivery),
    readReading(bucket, dataset, request.reading),
  ]);
  const { report } = reading;
  if (report.refusal !== null) {
    await updateLedger(bucket, dataset, (ledger) => enterRefusal(ledger, delivery, reading));
    throw new FlightgraphError(report.refusal);
  }
  const months = await updateLedger(bucket, dataset, (ledger) => enterReading(ledger, delivery, reading, period));
  return { months, report };
}
