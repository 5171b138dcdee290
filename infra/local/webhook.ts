import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../settings.ts';

/** The webhook of the local worker. The home remembers it, or any command from another shell would end the alerts unseen. */
export function rememberedWebhook({ home, webhookUrl }: Settings): string | null {
  const path = join(home, 'webhook');
  const remembered = (existsSync(path) && readFileSync(path, 'utf8')) || null;
  if (webhookUrl === undefined || webhookUrl === remembered) return remembered;
  mkdirSync(home, { recursive: true, mode: 0o700 });
  writeFileSync(path, webhookUrl ?? '', { mode: 0o600 });
  return webhookUrl;
}
