import { joinReports } from '../model/records/join-records.ts';
import { joinOutcomes, type Outcome, type OutcomeRow, shortenedReport } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE } from '../model/workflow/progress.ts';
import { appendRequest, type AppendRequest, DEFAULT_CONCURRENCY } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { compareText } from '../util/words.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { checkRequest } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { Job, runJob } from './job.ts';

/** Reads several pieces, each a delivery of its own, and then has each of their months loaded once. */
export async function append(request: AppendRequest): Promise<Outcome> {
  checkRequest(appendRequest, request);
  return runJob(request, { readsDeliveries: true }, (job) => readPieces(job, request));
}

export async function readPieces(job: Job, { deliveries, load, ...scope }: AppendRequest): Promise<Outcome> {
  job.show({ subject: scope.dataset, stage: 'read pieces' });
  const read = await mapLimited(deliveries, 1, (delivery) =>
    runDeliveryWorkflow({ ...scope, delivery, load: false, loadIfLate: load }),
  );
  const { months: rows, notices } = joinOutcomes(read);
  const isAccepted = ({ state }: OutcomeRow): boolean => !['held', 'strays', 'failed'].includes(state);
  // The last row of a month has the figures of all its pieces.
  const accepted = [...new Map(rows.filter(isAccepted).map((row) => [row.month ?? '', row]))];

  job.show({ stage: LOAD_MONTHS_STAGE });
  const months = await mapLimited(
    accepted.sort(([a], [b]) => compareText(a, b)),
    DEFAULT_CONCURRENCY,
    async ([month, row]): Promise<Outcome> => (load ? runMonthWorkflow({ ...scope, month }) : { months: [row] }),
  );
  const reports = read.flatMap(({ report }) => report ?? []);
  return {
    ...joinOutcomes([{ months: [], notices }, ...months, { months: rows.filter((row) => !isAccepted(row)) }]),
    ...(reports.length > 0 && { report: shortenedReport(joinReports(reports)) }),
  };
}
