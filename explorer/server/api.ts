// The public API. What is here stays for good, and openapi.ts describes all of it.
import { Hono } from 'hono';
import { listDatasets } from '../../client/datasets.ts';
import { status } from '../../client/status.ts';
import { flagsIn, questionOf } from '../question.ts';
import type { Backend } from './backend.ts';
import { NOTES_HEADER, openApiDocument } from './openapi.ts';

/** Proxies refuse a reply whose headers pass 4 KB. */
const LONGEST_NOTES = 2500;

export function publicApi(backend: Backend): Hono {
  return new Hono()
    .get('/openapi.json', (context) => context.json(openApiDocument()))
    .get('/datasets', async (context) => {
      const session = backend.sessionOf(context);
      return context.json(await listDatasets(session), 200, notesHeader(session.notes));
    })
    .get('/datasets/:dataset/status', async (context) => {
      const session = backend.sessionOf(context);
      return context.json(await status(session), 200, notesHeader(session.notes));
    })
    .get('/datasets/:dataset/query/:name', async (context) => {
      const question = questionOf(context.req.param('name'), flagsIn(context.req.url));
      const { body, notes } = await backend.reply(context, () => ({
        type: 'rows',
        question,
        mostRows: backend.limits.mostRows,
      }));
      const type = question.format === 'csv' ? 'text/csv; charset=utf-8' : 'application/json';
      return context.body(body, 200, { 'Content-Type': type, ...notesHeader(notes) });
    });
}

/** What the command writes to standard error, as a JSON list in ASCII. */
function notesHeader(notes: string[]): Record<string, string> {
  const textOf = (list: string[]): string =>
    JSON.stringify(list).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const fitting = notes.filter((_, at) => textOf(notes.slice(0, at + 1)).length <= LONGEST_NOTES);
  if (fitting.length < notes.length) fitting.push('More notes do not fit here. The command gives them all.');
  return notes.length > 0 ? { [NOTES_HEADER]: textOf(fitting) } : {};
}
