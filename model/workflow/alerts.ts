// What the webhook is told. `key` names the occasion, so that a retried stage or a later schedule does not tell it twice.
import * as z from 'zod';
import { sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';
import { describeMonths, isMonth, type Month } from '../calendar/month.ts';
import type { RunManifest } from '../records/archive.ts';
import { datasetSchema, monthSchema } from '../schema.ts';
import { LOAD_EVENTS } from './choices.ts';

export const alertSchema = z.object({
  event: z.enum(['failed', 'recovered', 'held', 'overdue', ...LOAD_EVENTS]),
  dataset: datasetSchema,
  /** Empty when a delivery failed before its months were known. */
  months: z.array(monthSchema),
  text: z.string(),
  /** Further fields of the message's body. */
  facts: z.record(z.string(), z.unknown()).optional(),
});

export type Alert = z.infer<typeof alertSchema>;
export type KeyedAlert = Alert & { key: string; work?: Work };

/** What has failed. When the same stage later succeeds at the same subject, it has recovered. */
export interface Work {
  dataset: string;
  /** A month, a period, a delivery or a source. */
  subject: string;
  /** Absent for any stage. */
  stage?: string;
}

const monthsOf = ({ subject }: Work): Month[] => (isMonth(subject) ? [subject] : []);

export function failedAlert(work: Work, workflowId: string, error: string, key: string): KeyedAlert {
  const [{ dataset }, months] = [work, monthsOf(work)];
  const text = `flightgraph: ${months[0] ?? 'work'} failed in the dataset "${dataset}". ${error} The workflow is ${workflowId}.`;
  return { event: 'failed', dataset, months, text, key, work };
}

export function recoveredAlert(work: Work, key: string): KeyedAlert {
  const text = `flightgraph: the failure of ${work.subject} in the dataset "${work.dataset}" is mended.`;
  return { event: 'recovered', dataset: work.dataset, months: monthsOf(work), text, key };
}

export function heldAlert(
  dataset: string,
  delivery: string,
  { month, message, occasion = delivery }: { month: Month; message: string; occasion?: string },
): KeyedAlert {
  const text = `flightgraph: a delivery to the dataset "${dataset}" is held. ${message}`;
  return { event: 'held', dataset, months: [month], text, key: `${occasion} ${month}` };
}

export function overdueAlert(dataset: string, months: Month[]): KeyedAlert {
  const text = `flightgraph: overdue in the dataset "${dataset}", with no file yet: ${describeMonths(months)}.`;
  return { event: 'overdue', dataset, months, text, key: months.join() };
}

/** What a dataset's own workflow is started with. `totals` and `keys` are null for a month that was removed. */
export interface MonthChange {
  event: 'loaded' | 'removed';
  dataset: string;
  month: Month;
  bucket: string;
  totals: Record<'flights' | 'routes' | 'rejected', number> | null;
  keys: { published: string } | null;
}

export function monthChangeAlert({ event, dataset, ...facts }: MonthChange, key: string): KeyedAlert {
  const { month, totals } = facts;
  const size = totals ? `, with ${counted(totals.routes, 'route')}` : '';
  return {
    event,
    dataset,
    months: [month],
    text: `flightgraph: ${month} was ${event} in the dataset "${dataset}"${size}.`,
    facts,
    key,
  };
}

/** `folder` is the run's key in the bucket. */
export function archivedAlert(
  { dataset, period, run, inputs }: RunManifest,
  bucket: string,
  folder: string,
): KeyedAlert {
  const totals = {
    flights: sumOf(inputs, ({ flights }) => flights),
    rejected: sumOf(inputs, ({ rejected }) => rejected),
  };
  const keys = { run: folder, manifest: `${folder}manifest.json`, report: `${folder}report.html` };
  const text = `flightgraph: the results of ${period} were archived in the dataset "${dataset}".`;
  return {
    event: 'archived',
    dataset,
    months: inputs.map(({ month }) => month),
    text,
    facts: { period, run, bucket, totals, keys },
    key: `${period} ${run}`,
  };
}

const DISCORD_CHARACTERS = 2000;

/** What each chat service needs beside the usual fields, by the path of its webhooks. A file's name must stay text in each. */
const CHAT_SERVICES: Record<string, { path: RegExp; fields: (text: string) => object }> = {
  Slack: {
    path: /^\/services\/T\w+\/B\w+\//,
    fields: (text) => ({ text: text.replaceAll('&', '&amp;').replaceAll('>', '&gt;'), mrkdwn: false }),
  },
  Discord: {
    path: /^\/api(\/v\d+)?\/webhooks\/\d+\/[^/]+\/?$/,
    fields: (text) => ({
      content: Array.from(text.replace(/[\\*_~`|>#[\]]/g, '\\$&'))
        .slice(0, DISCORD_CHARACTERS)
        .join(''),
      allowed_mentions: { parse: [] },
    }),
  },
  // The workflows of Teams post only cards. Unlike a TextBlock, a TextRun is never read as Markdown.
  Teams: {
    path: /\/workflows\/\w+\/triggers\/manual\//,
    fields: (text) => {
      const body = [{ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] }];
      const content = { type: 'AdaptiveCard', version: '1.2', body };
      return { type: 'message', attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }] };
    },
  },
};

export function webhookBody(url: string, { text: given, event, dataset, months, facts }: Alert): object {
  // Chat services take <…> for a link or a mention.
  const text = given.replaceAll('<', '‹');
  const service = Object.values(CHAT_SERVICES).find(({ path }) => path.test(new URL(url).pathname));
  return { text, event, dataset, months, ...facts, ...service?.fields(text) };
}
