import { basename, resolve } from 'node:path';
import { archiveOutcomes } from '../../analysis/running/archive.ts';
import { VERSION } from '../../infra/package.ts';
import { formatPeriod } from '../../model/calendar/period.ts';
import { renderReport } from '../../report/report.ts';
import { writeOutput } from '../../stores/disk/output.ts';
import { listSome } from '../../util/words.ts';
import { checkIsNotRead } from '../local-files.ts';
import { type DataOptions, openData } from '../query.ts';
import type { Session } from '../session.ts';
import type { FileRequest } from './options.ts';

/** Writes the report that the archive would hold of these files, and gives its path. */
export async function reportFiles(
  session: Session,
  request: FileRequest,
  options: DataOptions & { out?: string },
): Promise<string> {
  const { listener } = session;
  const data = await openData(session, options);
  try {
    const [period, names] = [formatPeriod(data.period), request.files.map((file) => basename(resolve(file)))];
    const path = resolve(options.out ?? `${names[0]?.replace(/(\.\w{2,7}){1,2}$/, '') ?? ''}-${period}.html`);
    await checkIsNotRead(path, request);
    const outcomes = await archiveOutcomes(data, (done, total) =>
      listener.onProgress([{ subject: period, stage: 'analyze', done, total }]),
    );
    const facts = {
      run: null,
      version: VERSION,
      dataset: listSome(names, 1),
      createdAt: new Date().toISOString(),
      referenceVersion: (await data.reference()).version,
    };
    await writeOutput(path, await renderReport(data, outcomes, facts));
    return path;
  } finally {
    listener.onProgress([]);
    await data.close();
  }
}
