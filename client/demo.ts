import { pathToFileURL } from 'node:url';
import { demoFile } from '../infra/local/demo-data.ts';
import { lacksTools } from '../infra/local/services.ts';
import type { Month } from '../model/calendar/month.ts';
import { isFailure } from '../model/workflow/outcome.ts';
import { allEnded } from '../util/async.ts';
import { writeReport } from './analyze.ts';
import { backfill } from './backfill.ts';
import { deliver } from './deliver.ts';
import { installSchedules, listSchedules } from './schedules.ts';
import { Session } from './session.ts';
import type { JobOutcome } from '../model/workflow/jobs.ts';

/** Makes a month's report straight from the file while the services are set up. Gives the file's path. */
export async function prepareDemo(session: Session, month: Month, out: string): Promise<string> {
  const { settings, listener } = session;
  const fetching = demoFile(settings.downloads, listener.say, listener);
  const reporting = fetching.then(async (file) => {
    // The reader's notices advise flags that the demo does not take.
    const quiet = new Session(settings, session.dataset, { ...listener, say: () => undefined });
    await writeReport(quiet, { file, month, out });
    listener.say(`Your first report is ready to open: ${pathToFileURL(out).href}`);
  });
  // The report needs only Node, so it comes before any question or error about what the services need.
  const starting = lacksTools(settings).then(async (lacks) => {
    if (lacks) await reporting;
    await session.connections();
  });
  await allEnded([reporting, starting]);
  return fetching;
}

/** Delivers the six demo months, loads one, and installs the schedules. Run again, it keeps what the user has changed. */
export async function loadDemo(session: Session, file: string, month: Month): Promise<JobOutcome> {
  const delivered = await deliver(session, [file], {}, false);
  if (delivered.months.some(isFailure)) return delivered;
  const loaded = await backfill(session, month, month, { only: 'failed' });
  if ((await listSchedules(session, undefined)).length === 0) await installSchedules(session, undefined, {});
  return { ...loaded, months: loaded.months.filter((row) => row.month === month) };
}
