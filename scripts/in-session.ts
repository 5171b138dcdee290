import type { Session } from '../client/session.ts';
import type { Settings } from '../infra/settings.ts';
import { DEFAULT_DATASET, parseDataset } from '../model/dataset.ts';
import { confirm, tell } from './output/terminal.ts';

/** Runs a command's work with its settings, progress on standard error, and a word on what Ctrl-C leaves running. */
export async function inSession(
  { dataset = DEFAULT_DATASET, settings, yes }: { dataset?: string; settings?: Settings; yes?: boolean },
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const [{ readSettings }, { Session }, { openProgress }] = await Promise.all([
    import('../infra/settings.ts'),
    import('../client/session.ts'),
    import('./output/progress.ts'),
  ]);
  const display = await openProgress();
  let farewell: string | undefined;
  const session = new Session(settings ?? readSettings(), parseDataset(dataset), {
    ...display,
    confirm: (question) => (yes ? Promise.resolve(true) : confirm(question)),
    name: 'command',
    onJob(job, url) {
      farewell = `The job goes on. Follow it with \`flightgraph job wait ${job}\`${url ? `, or at ${url}` : '.'}`;
    },
  });
  const interrupt = (): void => {
    display.clear();
    if (farewell) tell(`\n${farewell}`);
    process.exit(130);
  };
  process.once('SIGINT', interrupt);
  try {
    await work(session);
  } finally {
    display.clear();
    await session.close();
    process.off('SIGINT', interrupt);
  }
}
