import { CancellationScope, setCurrentDetails, upsertMemo, upsertSearchAttributes } from '@temporalio/workflow';
import type { Failure } from '../model/ledger/ledger.ts';
import { RETRY_SIGNAL, SEARCH_ATTRIBUTES, type ShownState } from '../model/workflow/names.ts';
import { isFailure, type Outcome } from '../model/workflow/outcome.ts';
import { locally } from './activities.ts';

const LONGEST_ERROR = 1000;

/** What a run shows of itself: details and search attributes for the UI, and a memo for the commands. */
export class Display {
  /** What the progress bar and the details call the run's work. */
  subject: string;
  stage = '';
  private readonly finished = new Set<string>();

  private constructor(
    private readonly dataset: string,
    /** A month, or a longer period. */
    public period: string | undefined,
    private readonly searchable: boolean,
  ) {
    this.subject = period ?? '';
  }

  static async open(dataset: string, period?: string): Promise<Display> {
    return new Display(dataset, period, await locally(({ isSearchable }) => isSearchable()));
  }

  running(stage: string, memo: object = {}): void {
    if (this.stage && this.stage !== stage) this.finished.add(this.stage);
    this.stage = stage;
    this.show('running', null, memo);
  }

  /** `command` is what follows `flightgraph` to do the same as the signal. */
  waiting(failure: Failure, command: string, remark: string): void {
    this.stage = failure.stage;
    this.show('failed', failure, {}, [
      `**What to do:** mend the cause, then choose More Actions, Send a Signal, \`${RETRY_SIGNAL}\`; or run \`flightgraph ${command} --dataset ${this.dataset}\`. ${remark}`,
    ]);
  }

  /** The run ends at its present stage. */
  stopped(state: 'failed' | 'incomplete' | 'cancelled', failure: Failure | null): void {
    this.show(state, failure, {});
  }

  /** The run has come to its end. Temporal keeps no result of a cancelled one, so its memo does. */
  ended(outcome: Outcome = { months: [] }): void {
    this.stage = '';
    const error = outcome.months.find(isFailure)?.error?.slice(0, LONGEST_ERROR);
    if (CancellationScope.current().consideredCancelled) this.show('cancelled', null, { outcome });
    else this.show(error === undefined ? 'done' : 'incomplete', null, error === undefined ? {} : { error });
  }

  private show(state: ShownState, failure: Failure | null, memo: object, advice: string[] = []): void {
    const { dataset, period, subject } = this;
    const stage = this.stage || 'done';
    upsertMemo({ dataset, subject, stage: this.stage || null, failure, ...memo });
    if (this.searchable) {
      const values = { dataset, month: period, stage, state };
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
      `**Dataset:** ${code(dataset)}${subject && subject !== dataset ? ` · ${code(subject)}` : ''}`,
      `**Stage:** ${stage}${failure ? ', failed' : ''}${failure?.progress ? ` at ${failure.progress}` : ''}`,
      ...(this.finished.size > 0 ? [`**Done so far:** ${[...this.finished].join(', ')}`] : []),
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
