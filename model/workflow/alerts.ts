// What the webhook is told. `key` names the occasion, so that a retried stage or a later schedule does not tell it twice.
import * as z from 'zod';
import { describeMonths, type Month } from '../calendar/month.ts';
import { datasetSchema, monthSchema } from '../schema.ts';
import type { Scope } from './requests.ts';

export const alertSchema = z.object({
  event: z.enum(['failed', 'held', 'overdue']),
  dataset: datasetSchema,
  /** Empty when a delivery failed before its months were known. */
  months: z.array(monthSchema),
  text: z.string(),
});

export type Alert = z.infer<typeof alertSchema>;
export type KeyedAlert = Alert & { key: string };

export function failedAlert(
  { dataset, month }: Scope & { month?: Month },
  workflowId: string,
  error: string,
  key: string,
): KeyedAlert {
  const text = `flightgraph: ${month ?? 'work'} failed in the dataset "${dataset}". ${error} The workflow is ${workflowId}.`;
  return { event: 'failed', dataset, months: month ? [month] : [], text, key };
}

export function heldAlert(
  dataset: string,
  delivery: string,
  { month, message }: { month: Month; message: string },
): KeyedAlert {
  const text = `flightgraph: a delivery to the dataset "${dataset}" is held. ${message}`;
  return { event: 'held', dataset, months: [month], text, key: `${delivery} ${month}` };
}

export function overdueAlert(dataset: string, months: Month[]): KeyedAlert {
  const text = `flightgraph: overdue in the dataset "${dataset}", with no file yet: ${describeMonths(months)}.`;
  return { event: 'overdue', dataset, months, text, key: months.join() };
}
