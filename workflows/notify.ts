import { spanOf } from '../model/calendar/period.ts';
import { type Alert, alertSchema } from '../model/workflow/alerts.ts';
import { activities } from './activities.ts';
import { checkRequest } from './failures.ts';
import { runJob } from './job.ts';

const RETRY_FOR_MS = 86_400_000;

/** Posts one alert to the webhook, and keeps trying for a day. */
export async function notify(alert: Alert): Promise<void> {
  checkRequest(alertSchema, alert);
  await runJob({ dataset: alert.dataset, period: spanOf(alert.months) }, {}, async (job) => {
    job.display?.running('notify');
    await activities('post to the webhook').postAlert({ ...alert, retryForMs: RETRY_FOR_MS });
    return { months: [] };
  });
}
