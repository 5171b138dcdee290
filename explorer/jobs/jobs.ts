// All work that may keep the processor busy for long. It runs in the processes of a JobPool, and gives the text of a reply.
import { needsSpares } from '../../analysis/running/prepare.ts';
import type { DeliverOptions } from '../../client/deliver.ts';
import type { ReferenceOptions } from '../../client/options.ts';
import { datasetAdditions, openData } from '../../client/query.ts';
import { csvText, jsonText } from '../../formats/export/table-text.ts';
import type { Month } from '../../model/calendar/month.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { trafficByMonth } from '../../report/sections/over-time.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import { counted } from '../../util/words.ts';
import { answerOf, type FirstRows, firstRows } from '../answers/answer.ts';
import { exampleOf } from '../answers/example.ts';
import { guideOf, withStatement } from '../answers/sql.ts';
import { KIND_PAGES } from '../explore/kinds.ts';
import { chaptersOf, frontOf } from '../explore/pages.ts';
import { commandFor, type Filter, type Question, type Statement, type Subject } from '../question.ts';
import type { RequestSession } from '../sessions.ts';

export type Job =
  | { type: 'rows'; question: Question; mostRows: number }
  | { type: 'answer'; question: Question; mostRows: number }
  /** `run` keeps a reply from being given again, since a statement can ask for the time or a random sample. */
  | { type: 'sql-rows' | 'sql-answer'; statement: Statement; run: string; mostRows: number }
  | { type: 'sql-guide'; filter: Filter }
  | { type: 'front'; filter: Filter; subject: Subject; weight?: string }
  | { type: 'chapters'; filter: Filter; subject: Subject; weight?: string; loaded: Month[] }
  | { type: 'carriers' | 'traffic' | 'warnings'; filter: Filter }
  | { type: 'example'; filter: Filter; name: string; loaded: Month[] }
  | { type: 'preview'; paths: string[]; flags: DeliverOptions }
  | { type: 'preview-list'; paths: string[]; flags: ReferenceOptions }
  | { type: 'warm-up' };

export async function runJob(session: RequestSession, job: Job): Promise<string> {
  const withData = async (filter: Filter, work: (data: OpenPeriod) => Promise<string>): Promise<string> => {
    const withSpares =
      'question' in job
        ? needsSpares(job.question.name, job.question.parameters, await datasetAdditions(session))
        : job.type === 'sql-guide';
    const data = await openData(session, { period: filter.period, carrier: filter.carrier }, { withSpares });
    return work(data).finally(() => data.close());
  };
  const asJson = (filter: Filter, work: (data: OpenPeriod) => Promise<unknown>): Promise<string> =>
    withData(filter, async (data) => JSON.stringify(await work(data)));
  switch (job.type) {
    case 'rows':
      return withData(job.question, async (data) => {
        const table = await firstRows(data, job.question, job.mostRows);
        return rowsText(session, table, job.question.format, job.mostRows);
      });
    case 'answer':
      return asJson(job.question, async (data) => ({
        ...(await answerOf(
          session,
          data,
          job.question,
          await firstRows(data, job.question, job.mostRows),
          job.mostRows,
        )),
        command: commandFor(session.dataset, job.question, data.additions),
      }));
    case 'sql-rows':
      return withStatement(session, job.statement, job.mostRows, (table) =>
        rowsText(session, table, job.statement.format, job.mostRows),
      );
    case 'sql-answer':
      return withStatement(session, job.statement, job.mostRows, async (table, data) =>
        JSON.stringify(await answerOf(session, data, { name: 'sql', parameters: {} }, table, job.mostRows)),
      );
    case 'sql-guide':
      return asJson(job.filter, guideOf);
    case 'front':
      return asJson(job.filter, (data) => frontOf(data, job.subject, job.weight));
    case 'chapters':
      return asJson(job.filter, (data) => chaptersOf(data, job.subject, job.loaded, job.weight));
    case 'carriers':
      return asJson(job.filter, (data) => KIND_PAGES[data.kind].carriers(data));
    case 'traffic':
      return asJson(job.filter, trafficByMonth);
    case 'warnings':
      return asJson(job.filter, (data) => data.readingWarnings());
    case 'example':
      return asJson(job.filter, (data) => exampleOf(data, job.name, job.loaded));
    case 'preview-list':
      return JSON.stringify(await (await import('./preview.ts')).previewLists(session, job.paths, job.flags));
    case 'preview':
      return JSON.stringify(await (await import('./preview.ts')).preview(session, job.paths, job.flags));
    case 'warm-up':
      await Promise.all([import('@duckdb/node-api'), session.graph().then((graph) => graph.read('RETURN 1'))]);
      return '';
  }
}

/** The bytes that the command prints. An answer over the limit is refused, since a cut one would pass for whole. */
async function rowsText(
  session: RequestSession,
  { columns, rows, notes = [] }: FirstRows,
  format: Question['format'],
  mostRows: number,
): Promise<string> {
  if (rows.length > mostRows) {
    throw new FlightgraphError(
      `The answer has over ${counted(mostRows, 'row')}, which is this server's limit. Narrow the question, set a limit, or use the command.`,
      'limit',
    );
  }
  session.notes.push(...notes);
  return (format === 'csv' ? csvText : jsonText)(columns, rows);
}
