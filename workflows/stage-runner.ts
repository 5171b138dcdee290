import {
  type ActivityInterfaceFor,
  ApplicationFailure,
  CancellationScope,
  condition,
  defineQuery,
  defineSignal,
  patched,
  proxyLocalActivities,
  setCurrentDetails,
  setHandler,
  TemporalFailure,
  upsertMemo,
  upsertSearchAttributes,
  workflowInfo,
} from '@temporalio/workflow';
import type { Activities } from '../activities/activities.ts';
import type { Month } from '../model/calendar/month.ts';
import type { Failure, FailureSubject } from '../model/ledger/ledger.ts';
import type { WorkflowStage } from '../model/ledger/status.ts';
import { FAILURE_TYPES, isPermanent, RETRY_SIGNAL, SEARCH_ATTRIBUTES, STAGE_QUERY } from '../model/workflow/names.ts';
import type { Scope } from '../model/workflow/requests.ts';
import { activities, PATCHES } from './activities.ts';
import { discardLoadWhenThisEnds } from './clean-up.ts';
import { causeOf, thrownBy } from './failures.ts';

const WAIT_FOR_MS = 7 * 86_400_000;

/** Thrown out of a stage when its month has to be planned again. */
export class Replan extends Error {}

/** Runs the stages of a delivery or a month. One whose retries have run out waits for an operator, then runs again. */
export class StageRunner {
  private current: WorkflowStage = { stage: null, failure: null };
  private retryAsked = false;
  private isWatched = false;
  /** Set while the ledger may hold a failure that has been retried since. */
  private isWronglyFailed = false;
  /** Set when the ledger has changed under a month. It ends a wait. */
  replanAsked = false;
  hasWaited = false;

  private constructor(
    public scope: Scope,
    private readonly subject: FailureSubject,
    readonly display: Display,
  ) {
    const description = 'Runs the failed stage again. It takes no input.';
    setHandler(defineSignal(RETRY_SIGNAL), () => void (this.retryAsked = true), { description });
    setHandler(defineQuery<WorkflowStage>(STAGE_QUERY), () => this.current, {
      description: 'The stage, and its failure if it waits.',
    });
  }

  static async begin(scope: Scope, subject: FailureSubject): Promise<StageRunner> {
    return new StageRunner(
      scope,
      subject,
      await Display.open(scope.dataset, 'month' in subject ? subject.month : undefined),
    );
  }

  async run<T>(stage: string, work: (labelled: ActivityInterfaceFor<Activities>) => Promise<T>): Promise<T> {
    for (;;) {
      this.current = { stage, failure: null };
      this.display.running(stage);
      try {
        const result = await work(activities(stage));
        if (this.isWronglyFailed && patched(PATCHES.clearFailureAgain)) {
          await activities('clear the failure').noteFailure({ ...this.scope, subject: this.subject, failure: null });
        }
        this.isWronglyFailed = false;
        return result;
      } catch (error) {
        // Anything but a failure is a bug in this code, which must fail the workflow task and leave the run intact.
        if (CancellationScope.current().consideredCancelled || !(error instanceof TemporalFailure)) throw error;
        const thrown = thrownBy(error);
        if (thrown?.type === FAILURE_TYPES.loadGone) throw new Replan();
        await this.waitForOperator({
          stage,
          error: causeOf(error),
          workflowId: workflowInfo().workflowId,
          permanent: isPermanent(thrown?.type),
          progress: thrown?.details?.[0] as string | undefined,
        });
      }
    }
  }

  /** From here on, a month's half-written load is deleted even if this workflow is terminated. */
  async watchForTermination(): Promise<void> {
    if (this.isWatched || !('month' in this.subject)) return;
    this.isWatched = true;
    await discardLoadWhenThisEnds({ ...this.scope, ...this.subject });
  }

  /** Notes in the ledger that the run was cancelled. */
  async noteCancellation(): Promise<void> {
    const { workflowId } = workflowInfo();
    await this.note({ stage: this.current.stage ?? 'start', error: `${workflowId} was cancelled.`, workflowId });
  }

  private async waitForOperator(failure: Failure): Promise<void> {
    this.retryAsked = false;
    await this.note(failure);
    // A file that cannot be read is mended by delivering another one, so its workflow does not wait.
    if (!(failure.permanent && 'delivery' in this.subject)) {
      const waitForMs = this.scope.waitForMs ?? WAIT_FOR_MS;
      await this.watchForTermination();
      this.hasWaited = true;
      this.current = { stage: failure.stage, failure };
      this.display.waiting(failure, new Date(Date.now() + waitForMs));
      const woken = await condition(() => this.retryAsked || this.replanAsked, waitForMs);
      this.current = { stage: failure.stage, failure: null };
      if (this.replanAsked) throw new Replan();
      if (woken) {
        this.display.running(failure.stage);
        this.isWronglyFailed = !(await this.note(null));
        return;
      }
    }
    this.display.failed(failure);
    throw ApplicationFailure.nonRetryable(failure.error, FAILURE_TYPES.stageFailed);
  }

  /** The bucket may be the very thing that is down, so this is tried once, and says if it worked. */
  private async note(failure: Failure | null): Promise<boolean> {
    const { noteFailure } = activities(failure ? 'note the failure' : 'clear the failure', { maximumAttempts: 1 });
    const request = { dataset: this.scope.dataset, subject: this.subject, failure };
    return CancellationScope.nonCancellable(() => noteFailure(request)).then(
      () => true,
      () => false,
    );
  }
}

/** What a run shows of itself: details and search attributes for the UI, and a memo for the commands. */
class Display {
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
