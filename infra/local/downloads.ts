import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { FlightgraphError } from '../../model/errors.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { requireDiskSpace } from './disk.ts';
import { withLock } from './lock.ts';
import { requireTools } from './missing-tools.ts';
import { type Say, type Terminal, untracked } from './terminal.ts';
import { findTool, type Tool, type ToolName } from './tools.ts';

interface FetchContext {
  downloads: string;
  say: Say;
  onProgress: OnProgress;
}

/** Something that set-up fetches once, through the user's own package client so that their mirrors apply. */
export interface Download {
  /** The folder's name, with the version in it. */
  folder: string;
  title: string;
  tool: ToolName;
  megabytes: number;
  /** Why it cannot be had on this system, and what to do instead. */
  unavailable?: string;
  /** Fills `target`. `work` is for what is not kept. */
  fetch(tool: Tool, target: string, work: string, context: FetchContext): Promise<void>;
}

export function isFetched(downloads: string, download: Download): boolean {
  return existsSync(join(downloads, download.folder));
}

/** Names at once everything that would keep these from being fetched. */
export async function requireFetchable(wanted: Download[], say: Say, terminal?: Terminal): Promise<void> {
  const reasons = wanted.flatMap(({ unavailable }) => unavailable ?? []);
  if (reasons.length > 0) throw new FlightgraphError(reasons.join('\n'));
  const tools = wanted.map(({ tool }) => tool);
  await requireTools(tools, say, terminal);
}

/** The download's folder. It appears by a rename, so an interrupted fetch leaves nothing that looks whole. */
export async function fetched(downloads: string, download: Download, say: Say, terminal?: Terminal): Promise<string> {
  const folder = join(downloads, download.folder);
  if (existsSync(folder)) return folder;
  await requireFetchable([download], say, terminal);
  const tool = (await findTool(download.tool)) ?? [download.tool];
  const onWait = (): void => say(`Waiting for another command that is fetching ${download.title}`);
  await withLock(folder, onWait, async () => {
    if (existsSync(folder)) return;
    const prefix = `${download.folder}.partial-`;
    for (const name of await readdir(downloads)) {
      if (name.startsWith(prefix)) await rm(join(downloads, name), { recursive: true, force: true, maxRetries: 3 });
    }
    await requireDiskSpace(downloads, 2 * download.megabytes, download.title);
    say(`Fetching ${download.title} (once; ${download.megabytes} MB)`);
    const work = await mkdtemp(join(downloads, prefix));
    try {
      await mkdir(join(work, 'target'));
      await (terminal?.track ?? untracked)(download.title, 'fetch', (onProgress) =>
        download.fetch(tool, join(work, 'target'), work, { downloads, say, onProgress }),
      );
      await rename(join(work, 'target'), folder);
    } finally {
      await rm(work, { recursive: true, force: true });
    }
  });
  return folder;
}
