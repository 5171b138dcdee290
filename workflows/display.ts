import { proxyLocalActivities, setCurrentDetails, upsertMemo, upsertSearchAttributes } from '@temporalio/workflow';
import type { Activities } from '../activities/activities.ts';
import type { Month } from '../model/calendar/month.ts';
import { RETRY_SIGNAL } from '../model/exchange/signals.ts';
import { SEARCH_ATTRIBUTES } from '../model/exchange/workflow-ids.ts';
import type { Failure } from '../model/ledger/ledger.ts';

/** What a run shows of itself: details and search attributes for the UI, and a memo for the commands. */
export class Display {
  /** What the progress bar and the details call the run's work. */
  subject: string;
  private readonly finished: string[] = [];
  private stage = '';

  private constructor(
    private readonly dataset: string,
    private readonly month: Month | undefined,
    private readonly searchable: boolean,
  ) {
    this.subject = month ?? '';
  }

  static async open(dataset: string, month?: Month): Promise<Display> {
    const { isSearchable } = proxyLocalActivities<Activities>({ startToCloseTimeout: '1 minute' });
    return new Display(dataset, month, await isSearchable());
  }

  running(stage: string): void {
    if (this.stage && this.stage !== stage) this.finished.push(this.stage);
    this.stage = stage;
    this.show('running', null, []);
  }

  waiting(failure: Failure, until: Date): void {
    const command = `flightgraph retry${this.month ? ` ${this.month}` : ''} --dataset ${this.dataset}`;
    this.show('failed', failure, [
      `**What to do:** mend the cause, then choose More Actions, Send a Signal, \`${RETRY_SIGNAL}\`; or run \`${command}\`. Only this stage runs again. The run waits until ${until.toISOString().slice(0, 16).replace('T', ' ')} UTC.`,
    ]);
  }

  failed(failure: Failure): void {
    this.show('failed', failure, []);
  }

  done(): void {
    this.running('');
  }

  private show(state: 'running' | 'failed', failure: Failure | null, advice: string[]): void {
    const { dataset, month, subject } = this;
    const stage = this.stage || 'done';
    upsertMemo({ subject, stage: this.stage || null, failure });
    if (this.searchable) {
      const values = { dataset, month, stage, state: this.stage ? state : 'done' };
      const names = Object.keys(values) as (keyof typeof values)[];
      upsertSearchAttributes(
        names.flatMap((name) =>
          values[name] === undefined
            ? []
            : [{ key: { name: SEARCH_ATTRIBUTES[name], type: 'KEYWORD' as const }, value: values[name] }],
        ),
      );
    }
    const lines = [
      `**Dataset:** ${code(dataset)}${subject ? ` · **${month ? 'Month' : 'Files'}:** ${code(subject)}` : ''}`,
      `**Stage:** ${stage}${failure ? ', failed' : ''}${failure?.progress ? ` at ${failure.progress}` : ''}`,
      ...(this.finished.length > 0 ? [`**Done so far:** ${[...new Set(this.finished)].join(', ')}`] : []),
      ...(failure ? [`**Error:** ${code(failure.error)}`] : []),
      ...advice,
    ];
    setCurrentDetails(lines.join('\n\n'));
  }
}

/** The UI renders details as Markdown, and a file's name or an error must stay text. */
function code(text: string): string {
  return `\`${text.replaceAll('`', "'").replace(/\s+/g, ' ')}\``;
}
