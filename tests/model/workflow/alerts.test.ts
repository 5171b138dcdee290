import { expect, it } from 'vitest';
import { webhookBody } from '../../../model/workflow/alerts.ts';

const alert = { event: 'held', dataset: 'd', months: [], text: 'a_b_.csv <!here> & @everyone' };
const bodyFor = (path, more) => webhookBody(`http://127.0.0.1${path}`, { ...alert, ...more });
const usual = { ...alert, text: 'a_b_.csv ‹!here> & @everyone' };

it('gives each chat service what it needs beside the usual fields, and lets a name mention nobody', () => {
  expect(bodyFor('/hooks/abc')).toEqual(usual);
  expect(bodyFor('/services/T0A/B0B/key')).toEqual({
    ...usual,
    text: 'a_b_.csv ‹!here&gt; &amp; @everyone',
    mrkdwn: false,
  });
  expect(bodyFor('/api/webhooks/1/key')).toEqual({
    ...usual,
    content: String.raw`a\_b\_.csv ‹!here\> & @everyone`,
    allowed_mentions: { parse: [] },
  });
  expect(bodyFor('/api/webhooks/1/key', { text: 'x'.repeat(3000) }).content).toHaveLength(2000);
  expect(bodyFor('/powerautomate/automations/direct/workflows/0a/triggers/manual/paths/invoke?sig=k')).toMatchObject({
    ...usual,
    type: 'message',
    attachments: [
      {
        contentType: 'application/vnd.microsoft.card.adaptive',
        content: { body: [{ inlines: [{ text: usual.text }] }] },
      },
    ],
  });
});
