import { demoFile } from '../../infra/local/demo-data.ts';
import type { Month } from '../../model/calendar/month.ts';
import { isFailure, type Outcome } from '../../model/exchange/outcome.ts';
import { backfill } from './backfill.ts';
import { deliver } from './deliver.ts';
import { installSchedules, listSchedules } from './schedules.ts';
import type { Session } from './session.ts';

/** Delivers the six demo months, loads one, and installs the schedules. Run again, it keeps what the user has changed. */
export async function loadDemo(session: Session, month: Month): Promise<Outcome> {
  await session.connections();
  const file = await demoFile(session.settings.downloads, session.listener.say);
  const delivered = await deliver(session, [file], {}, false);
  if (delivered.months.some(isFailure)) return delivered;
  const loaded = await backfill(session, month, month, { only: 'failed' });
  if ((await listSchedules(session, undefined)).length === 0) await installSchedules(session, undefined, {});
  return { months: loaded.months.filter((row) => row.month === month) };
}
