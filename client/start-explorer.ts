import { explorerAddress } from '../infra/local/explorer.ts';
import { ensureExplorer } from '../infra/local/services.ts';
import type { Session } from './session.ts';

/** Starts the home's explorer in the background, and gives the line that says how to open one of its pages. */
export async function startExplorer({ settings, listener, connections }: Session, path?: string): Promise<string> {
  if (process.platform === 'win32') return 'Run `flightgraph serve`. On Windows nothing runs in the background.';
  await connections();
  await ensureExplorer(settings, listener.say, listener);
  return explorerAddress(settings.home, path);
}
