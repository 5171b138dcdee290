import {
  type ActivityInterfaceFor,
  ApplicationFailure,
  CancellationScope,
  condition,
  defineQuery,
  defineSignal,
  patched,
  setHandler,
  TemporalFailure,
  workflowInfo,
} from '@temporalio/workflow';
import type { Activities } from '../activities/activities.ts';
import type { Failure, FailureSubject } from '../model/ledger/ledger.ts';
import type { WorkflowStage } from '../model/ledger/status.ts';
import {
  detailsOf,
  FAILURE_TYPES,
  isPermanent,
  RETRY_SIGNAL,
  STAGE_QUERY,
  STOP_SIGNAL,
} from '../model/workflow/names.ts';
import type { Scope } from '../model/workflow/requests.ts';
import { activities, PATCHES } from './activities.ts';
import { discardLoadWhenThisEnds } from './clean-up.ts';
import { Display } from './display.ts';
import { causeOf, thrownBy } from './failures.ts';

const WAIT_FOR_MS = 7 * 86_400_000;
const NO_STAGE: WorkflowStage = { stage: null, failure: null };

function answerWith(stage: () => WorkflowStage): void {
  setHandler(defineQuery<WorkflowStage>(STAGE_QUERY), stage, {
    description: 'The stage, and its failure if it waits.',
  });
}

/** Thrown out of a stage when its month has to be planned again. */
export class Replan extends Error {}

/** Thrown out of a stage when every job that wanted the work has been cancelled. */
export class Stopped extends Error {}

/** Runs the stages of a delivery or a month. One whose retries have run out waits for an operator, then runs again. */
export class StageRunner {
  private current = NO_STAGE;
  private retryAsked = false;
  private isWatched = false;
  /** Set while the ledger may hold a failure that has been retried since. */
  private isWronglyFailed = false;
  /** Set when the ledger has changed under a month. It ends a wait. */
  replanAsked = false;
  hasWaited = false;
  /** The workflow sets this to false once stopping would leave more undone than going on. */
  isStoppable = true;
  /** The jobs that follow this workflow. Each has signalled it, unless the workflow is a job itself. */
  private followers = workflowInfo().memo?.job ? 1 : 0;
  private stopAsked = false;
  private stageScope: CancellationScope | undefined;

  private constructor(
    public scope: Scope,
    private readonly subject: FailureSubject,
    readonly display: Display,
  ) {
    const description = 'Runs the failed stage again. It takes no input.';
    const retry = (): void => {
      this.retryAsked = true;
      this.addFollower();
    };
    setHandler(defineSignal(RETRY_SIGNAL), retry, { description });
    setHandler(defineSignal(STOP_SIGNAL), () => this.dropFollower(), {
      description: 'Sent by a job that was cancelled.',
    });
    answerWith(() => this.current);
  }

  static async begin(scope: Scope, subject: FailureSubject): Promise<StageRunner> {
    // A query can come while the display is being opened.
    answerWith(() => NO_STAGE);
    return new StageRunner(
      scope,
      subject,
      await Display.open(scope.dataset, 'month' in subject ? subject.month : undefined),
    );
  }

  get isWanted(): boolean {
    return !this.stopAsked;
  }

  addFollower(): void {
    this.followers++;
    this.stopAsked = false;
  }

  private dropFollower(): void {
    this.followers = Math.max(this.followers - 1, 0);
    this.stopAsked = this.followers === 0;
    if (this.stopAsked && this.isStoppable) this.stageScope?.cancel();
  }

  async run<T>(stage: string, work: (labelled: ActivityInterfaceFor<Activities>) => Promise<T>): Promise<T> {
    for (;;) {
      if (this.stopAsked && this.isStoppable) throw new Stopped();
      this.current = { stage, failure: null };
      this.display.running(stage);
      const scope = (this.stageScope = new CancellationScope());
      try {
        const result = await scope.run(() => work(activities(stage)));
        if (this.isWronglyFailed && patched(PATCHES.clearFailureAgain)) {
          await activities('clear the failure').noteFailure({ ...this.scope, subject: this.subject, failure: null });
        }
        this.isWronglyFailed = false;
        return result;
      } catch (error) {
        // Anything but a failure is a bug in this code, which must fail the workflow task and leave the run intact.
        if (CancellationScope.current().consideredCancelled || !(error instanceof TemporalFailure)) throw error;
        // Another job may have asked for the work since the stage was stopped.
        if (scope.consideredCancelled) continue;
        const thrown = thrownBy(error);
        if (thrown?.type === FAILURE_TYPES.loadGone) throw new Replan();
        await this.waitForOperator({
          stage,
          error: causeOf(error),
          workflowId: workflowInfo().workflowId,
          permanent: isPermanent(thrown?.type),
          progress: detailsOf(thrown).progress,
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
    if (patched(PATCHES.jobs)) this.display.stopped('cancelled', null);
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
      // The jobs that followed this workflow go on without it.
      [this.followers, this.stopAsked] = [0, false];
      const until = new Date(Date.now() + waitForMs).toISOString().slice(0, 16).replace('T', ' ');
      const command = 'month' in this.subject ? `retry ${this.subject.month}` : 'retry';
      this.display.waiting(failure, command, `Only this stage runs again. The run waits until ${until} UTC.`);
      const woken = await condition(() => this.retryAsked || this.replanAsked, waitForMs);
      this.current = { stage: failure.stage, failure: null };
      if (this.replanAsked) throw new Replan();
      if (woken) {
        this.display.running(failure.stage);
        this.isWronglyFailed = !(await this.note(null));
        return;
      }
    }
    this.display.stopped('failed', failure);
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
