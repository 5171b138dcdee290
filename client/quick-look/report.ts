import { basename, resolve } from 'node:path';
import { formatPeriod } from '../../model/calendar/period.ts';
import { renderReport } from '../../report/report.ts';
import { writeOutput } from '../../stores/disk/output.ts';
import { listSome } from '../../util/words.ts';
import { type DataOptions, openData } from '../query.ts';
import type { Session } from '../session.ts';
import { unarchivedRun } from '../unarchived-run.ts';
import type { FileRequest } from './options.ts';

/** Writes the report that the archive would hold of these files, and gives its path. */
export async function reportFiles(
  session: Session,
  { files }: FileRequest,
  options: DataOptions & { out?: string },
): Promise<string> {
  const { listener } = session;
  const data = await openData(session, options);
  try {
    const [period, names] = [formatPeriod(data.period), files.map((file) => basename(resolve(file)))];
    const run = await unarchivedRun(data, listSome(names, 1), (done, total) =>
      listener.onProgress([{ subject: period, stage: 'analyze', done, total }]),
    );
    const path = resolve(options.out ?? `${names[0]?.replace(/(\.\w{2,7}){1,2}$/, '') ?? ''}-${period}.html`);
    await writeOutput(path, await renderReport(run));
    return path;
  } finally {
    listener.onProgress([]);
    await data.close();
  }
}
