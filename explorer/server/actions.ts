// What the page changes. These routes are not public. Each names the flags that it passes on, and none takes a path.
import { dirname } from 'node:path';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import * as z from 'zod';
import { backfill, plan } from '../../client/backfill.ts';
import { deliver } from '../../client/deliver.ts';
import { checkOptions, readFlags, referenceOptions } from '../../client/options.ts';
import { remove } from '../../client/remove.ts';
import { retry } from '../../client/retry.ts';
import { changeSchedules, installSchedules, triggerSchedules } from '../../client/schedules.ts';
import { addQuestions, listQuestions } from '../../client/steps/questions.ts';
import { messageOf, UsageError } from '../../model/errors.ts';
import { type FlagName, READING_FLAGS } from '../../model/records/reading-flags.ts';
import { ONLY_CHOICES } from '../../model/workflow/choices.ts';
import { SCHEDULE_NAMES } from '../../model/workflow/schedule.ts';
import { counted } from '../../util/words.ts';
import { Refusal } from '../faults.ts';
import type { Done } from '../protocol.ts';
import type { RequestSession } from '../sessions.ts';
import type { Backend } from './backend.ts';
import { at } from '../../util/at.ts';
import { cancelJob } from '../../client/jobs.ts';
import type { JobOutcome } from '../../model/workflow/jobs.ts';

const toggle = z.boolean().optional();
const AT_ONCE = { wait: false };

const backfillSchema = z.strictObject({
  from: z.string(),
  to: z.string(),
  only: z.enum(ONLY_CHOICES).optional(),
  download: toggle,
  force: toggle,
  routesOnly: toggle,
});
const filesSchema = z.strictObject({ uploads: z.array(z.string()) });
const formFlags = Object.fromEntries(READING_FLAGS.filter(({ form }) => form).map(({ name }) => [name, true as const]));
const previewSchema = filesSchema.extend({
  ...readFlags.pick(formFlags as Record<FlagName, true>).shape,
  force: toggle,
  append: toggle,
});
const referenceSchema = filesSchema.extend(referenceOptions.shape);
const ingestSchema = previewSchema.extend({ routesOnly: toggle });
const scheduleSchema = z.strictObject({
  change: z.enum(['install', 'pause', 'resume', 'trigger']),
  name: z.enum(SCHEDULE_NAMES).optional(),
});

export function pageActions(backend: Backend): Hono {
  const { uploads } = backend;
  const app = new Hono();

  /** Takes the server's upload folders out of messages, since they mean nothing to whoever dropped the files. */
  const withoutFolders = (text: string, paths: string[]): string =>
    paths.reduce((rest, path) => rest.replaceAll(`${dirname(path)}/`, ''), text);

  function action<Schema extends z.ZodType>(
    name: string,
    schema: Schema,
    work: (
      session: RequestSession,
      given: z.output<Schema>,
      context: Context,
    ) => Promise<Response | Partial<JobOutcome>>,
  ): void {
    const small = bodyLimit({
      maxSize: 2 ** 20,
      onError: () => Promise.reject(new Refusal(413, 'The request is too large.')),
    });
    app.post(`/datasets/:dataset/${name}`, small, async (context) => {
      const body = await context.req.json<unknown>().catch((error: unknown) => {
        throw new UsageError(`The request is not JSON: ${messageOf(error)}.`);
      });
      const session = backend.sessionOf(context);
      const result = await work(session, checkOptions(schema, body), context);
      return result instanceof Response
        ? result
        : context.json({ job: result.job, months: result.months, notes: session.notes } satisfies Done);
    });
  }

  action('retry', z.strictObject({ month: z.string().optional() }), (session, { month }) =>
    retry(session, month, AT_ONCE),
  );
  action(
    'withdraw',
    z.strictObject({ workflowId: z.string().regex(/^(deliver|failed)-/) }),
    (session, { workflowId }) => remove(session, workflowId, AT_ONCE),
  );
  action('plan', backfillSchema, async (session, { from, to, ...flags }, context) =>
    context.json(await plan(session, from, to, flags)),
  );
  action('backfill', backfillSchema, (session, { from, to, ...flags }) =>
    backfill(session, from, to, { ...flags, ...AT_ONCE }),
  );
  action('schedules', scheduleSchema, async (session, { change, name }) => {
    if (change === 'install') await installSchedules(session, name, {});
    else if (change === 'trigger') return { job: (await triggerSchedules(session, name, AT_ONCE)).at(-1)?.job };
    else await changeSchedules(session, change, name);
    return {};
  });
  action('questions', z.strictObject({ name: z.string(), text: z.string() }), async (session, question) => {
    const earlier = await listQuestions(session);
    const { name } = at(await addQuestions(session, question, {}), 0);
    const verb = earlier.some((other) => other.name === name) ? 'Replaced' : 'Saved';
    session.notes.push(`${verb} the question ${name}. It is under Ask, and in every new run of the archive.`);
    return {};
  });
  const previewing = async (context: Context, job: Parameters<Backend['preview']>[1]): Promise<Response> => {
    const { body } = await backend.preview(context, job);
    return context.body(withoutFolders(body, job.paths), 200, { 'Content-Type': 'application/json' });
  };
  action('preview', previewSchema, (_, { uploads: ids, ...flags }, context) =>
    previewing(context, { type: 'preview', paths: uploads.pathsOf(ids), flags }),
  );
  action('preview-list', referenceSchema, (_, { uploads: ids, ...flags }, context) =>
    previewing(context, { type: 'preview-list', paths: uploads.pathsOf(ids), flags }),
  );
  action('ingest', ingestSchema, (session, { uploads: ids, ...flags }) =>
    deliver(session, uploads.pathsOf(ids), { ...flags, ...AT_ONCE }, true),
  );
  action('cancel', z.strictObject({ job: z.string() }), async (session, { job }) => {
    await cancelJob(session, job);
    return {};
  });
  action('reference', referenceSchema, async (session, { uploads: ids, ...flags }) => {
    const { importReference } = await import('../../client/reference.ts');
    const { imported, staleMonths } = await importReference(session, uploads.pathsOf(ids), flags);
    session.notes.push(
      ...imported.map(({ file, kind, rows }) => `${file}: imported ${counted(rows, 'row')} of ${kind}.`),
    );
    if (staleMonths.length > 0)
      session.notes.push(`The list changes codes in ${staleMonths.join(', ')}. Backfill them all again.`);
    return {};
  });

  return app
    .post('/uploads', async (context) => {
      const body = context.req.raw.body ?? new Blob([]).stream();
      return context.json({
        id: await uploads.add(context.req.query('name') ?? '', body as AsyncIterable<Uint8Array>),
      });
    })
    .delete('/uploads/:id', async (context) => {
      await uploads.remove(context.req.param('id'));
      return context.json({});
    });
}
