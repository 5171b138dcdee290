// What the page reads. These routes are not public.
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Context, Hono } from 'hono';
import { archivedRuns } from '../../client/archive.ts';
import { checkOptions } from '../../client/options.ts';
import { published, type Published } from '../../client/published.ts';
import { datasetAdditions } from '../../client/query.ts';
import { listSchedules } from '../../client/schedules.ts';
import { health, knownStatus, progress } from '../../client/status.ts';
import { VERSION } from '../../infra/package.ts';
import { fetchReport } from '../../stores/bucket/archive.ts';
import { formsOf } from '../answers/forms.ts';
import { Refusal } from '../faults.ts';
import type { Job } from '../jobs/jobs.ts';
import type { DatasetFacts, JobAccount, LinkedRun, ServerFacts, Work } from '../protocol.ts';
import {
  type Filter,
  filterSchema,
  flagsIn,
  type Statement,
  statementSchema,
  type Subject,
  subjectSchema,
} from '../question.ts';
import type { Backend } from './backend.ts';
import { describeJob, jobs, stagesOfJob, waitForJob } from '../../client/jobs.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { describeCounts } from '../../model/records/describe-reading.ts';
import { KIND_REPORTS } from '../../report/kinds.ts';
import { type Access, linkWithPass } from './guard.ts';

/** A browser sorts this many rows at once. */
const MOST_ROWS_SHOWN = 5000;
const JOBS_SHOWN = 12;
/** A report comes from the bucket, which others may write to. It runs as a page of no origin, and so cannot read the token. */
const REPORT_POLICY =
  "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; script-src 'unsafe-inline'; " +
  "style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'none'";

export function pageViews(backend: Backend, { readOnly, token }: Access): Hono {
  const send = async (
    context: Context,
    jobOf: (now: Published, flags: Record<string, string>) => Job,
  ): Promise<Response> => {
    const { body } = await backend.reply(context, (now) => jobOf(now, flagsIn(context.req.url)));
    return context.body(body, 200, { 'Content-Type': 'application/json' });
  };
  const filterOf = (flags: unknown): Filter => checkOptions(filterSchema, flags);
  const topicOf = (flags: Record<string, string>): { filter: Filter; subject: Subject; weight?: string } => ({
    weight: flags.weight,
    filter: filterOf(flags),
    subject: checkOptions(subjectSchema, flags),
  });
  const statementIn = (flags: unknown): { statement: Statement; run: string } => {
    if (!backend.limits.allowsSql)
      throw new Refusal(403, 'This server is read-only and runs no SQL. Its owner can start it with --allow-sql.');
    return { statement: checkOptions(statementSchema, flags), run: randomUUID() };
  };
  const rowsShown = Math.min(MOST_ROWS_SHOWN, backend.limits.mostRows);

  return new Hono()
    .get('/server', async (context) => {
      backend.warmUp();
      const { ui, namespace } = (await backend.sessionOf(context).connections()).temporal;
      const workflowsUrl =
        ui === undefined || readOnly ? null : `${ui}/namespaces/${encodeURIComponent(namespace)}/workflows/`;
      const { allowsSql } = backend.limits;
      return context.json({
        version: VERSION,
        readOnly,
        allowsSql,
        workflowsUrl,
        apiUrl: linkWithPass(token, '/api/openapi.json'),
      } satisfies ServerFacts);
    })
    .get('/health', async (context) => context.json(await health(backend.sessionOf(context))))
    .get('/datasets/:dataset/check/:name', async (context) => context.json(await backend.questionIn(context)))
    .get('/datasets/:dataset', async (context) => {
      const session = backend.sessionOf(context);
      const { loads, digest } = await published(session);
      const kind = loads[0]?.kind ?? null;
      const weight = kind && KIND_REPORTS[kind].weight?.key;
      return context.json({
        stamp: digest,
        kind,
        months: loads.map(({ month, flights }) => ({ month, count: flights })),
        hasCarriers: loads.some(({ columns }) => columns.includes('carrier')),
        weights:
          weight && loads.some(({ columns }) => columns.includes(weight)) ? [weight, COUNT_COLUMN] : [COUNT_COLUMN],
        analyses: kind ? formsOf(kind, await datasetAdditions(session)) : [],
      } satisfies DatasetFacts);
    })
    .get('/datasets/:dataset/front', (context) => send(context, (_, flags) => ({ type: 'front', ...topicOf(flags) })))
    .get('/datasets/:dataset/chapters', (context) =>
      send(context, ({ loads }, flags) => ({
        type: 'chapters',
        ...topicOf(flags),
        loaded: loads.map(({ month }) => month),
      })),
    )
    .get('/datasets/:dataset/carriers', (context) =>
      send(context, (_, flags) => ({ type: 'carriers', filter: filterOf(flags) })),
    )
    .get('/datasets/:dataset/traffic', (context) =>
      send(context, (_, flags) => ({ type: 'traffic', filter: filterOf(flags) })),
    )
    .get('/datasets/:dataset/warnings', (context) =>
      send(context, (_, flags) => ({ type: 'warnings', filter: filterOf(flags) })),
    )
    .get('/datasets/:dataset/example/:name', (context) =>
      send(context, ({ loads }, flags) => {
        return {
          type: 'example',
          filter: filterOf(flags),
          name: context.req.param('name'),
          loaded: loads.map(({ month }) => month),
        };
      }),
    )
    .get('/datasets/:dataset/answer/:name', async (context) => {
      const question = await backend.questionIn(context);
      return send(context, () => ({
        type: 'answer',
        question,
        mostRows: rowsShown,
      }));
    })
    .get('/datasets/:dataset/sql/guide', (context) =>
      send(context, (_, flags) => ({ type: 'sql-guide', filter: filterOf(flags) })),
    )
    .get('/datasets/:dataset/sql/answer', (context) =>
      send(context, (_, flags) => ({ type: 'sql-answer', ...statementIn(flags), mostRows: rowsShown })),
    )
    .get('/datasets/:dataset/sql/rows', (context) =>
      send(context, (_, flags) => ({ type: 'sql-rows', ...statementIn(flags), mostRows: backend.limits.mostRows })),
    )
    .get('/datasets/:dataset/work', async (context) => {
      const session = backend.sessionOf(context);
      const { rows, isWhole } = await knownStatus(session);
      const notes = [...session.notes];
      const [stages, listed] = await Promise.all([progress(session, rows), jobs(session, { limit: JOBS_SHOWN })]);
      return context.json({ status: rows, isWhole, progress: stages, jobs: listed, notes } satisfies Work);
    })
    .get('/datasets/:dataset/jobs/:job', async (context) => {
      const [session, job] = [backend.sessionOf(context), context.req.param('job')];
      const row = await describeJob(session, job);
      const [stages, outcome] = await Promise.all([
        context.req.query('stages') === undefined ? [] : stagesOfJob(session, job),
        row.state === 'running' ? undefined : waitForJob(session, job),
      ]);
      const { months = [], runs = [], report } = outcome ?? {};
      const notes = [
        ...(report ? [describeCounts(report), ...report.warnings] : []),
        ...session.notes,
        ...runs.map(({ period }) => `The results of ${period} are archived.`),
      ];
      const { what, startedBy, startedAt, seconds, state, error } = row;
      return context.json({
        job,
        what,
        startedBy,
        startedAt,
        seconds,
        state,
        error,
        months,
        notes,
        stages,
      } satisfies JobAccount);
    })
    .get('/datasets/:dataset/schedules', async (context) =>
      context.json(await listSchedules(backend.sessionOf(context), undefined)),
    )
    .get('/datasets/:dataset/runs', async (context) => {
      const session = backend.sessionOf(context);
      const runs = (await archivedRuns(session, {})).map((row): LinkedRun => {
        return {
          ...row,
          href: linkWithPass(token, `/page/datasets/${session.dataset}/reports/${row.period}/${row.run}`),
        };
      });
      return context.json(runs);
    })
    .get('/datasets/:dataset/reports/:period/:run', async (context) => {
      const session = backend.sessionOf(context);
      const { period, run } = context.req.param();
      const found = (await archivedRuns(session, { period })).find((row) => row.run === run);
      if (!found) throw new Refusal(404, 'The archive has no such run.');
      const { bucket, scratch } = await session.stores();
      const report = await scratch.use(async (folder) => {
        await fetchReport(bucket, session.dataset, found, join(folder, 'report.html'));
        return readFile(join(folder, 'report.html'), 'utf8');
      });
      return context.html(report, 200, { 'Content-Security-Policy': REPORT_POLICY });
    });
}
