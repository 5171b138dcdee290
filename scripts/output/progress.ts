import type { MultiBar, SingleBar } from 'cli-progress';
import type { Track } from '../../infra/local/terminal.ts';
import type { Progress } from '../../model/workflow/progress.ts';
import { paint, printable, tell } from './terminal.ts';

const BAR_WIDTH = 28;
const SUBJECT_WIDTH = 24;

/** Where progress and messages go while a command works. Both share standard error. */
export interface ProgressDisplay {
  say: (line: string) => void;
  onProgress: (progress: Progress[]) => void;
  /** Only a terminal shows the steps of set-up as bars. */
  track?: Track;
  /** Takes away what is drawn, before the command ends or is interrupted. */
  clear: () => void;
}

/** Bars for a terminal, and plain lines for a pipe. */
export async function openProgress(): Promise<ProgressDisplay> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return lines();
  const { MultiBar } = await import('cli-progress');
  const options = { stream: process.stderr, format: (_: unknown, __: unknown, { line }: { line: string }) => line };
  return withSetUp(bars(() => new MultiBar({ ...options, linewrap: true, clearOnComplete: true, fps: 10 })));
}

/** Draws the steps of set-up above whatever else is under way. */
function withSetUp(display: ProgressDisplay): ProgressDisplay {
  const steps = new Set<Progress>();
  let work: Progress[] = [];
  const draw = (): void => display.onProgress([...steps, ...work]);
  return {
    ...display,
    onProgress(progress) {
      work = progress;
      draw();
    },
    async track(subject, stage, run) {
      const step = { subject, stage, done: 0, total: 0 };
      const clock = setInterval(draw, 100);
      steps.add(step);
      draw();
      try {
        return await run((done, total) => void Object.assign(step, { done, total }));
      } finally {
        clearInterval(clock);
        steps.delete(step);
        draw();
      }
    },
  };
}

function keyOf({ subject, stage }: Progress): string {
  return `${subject}\n${stage}`;
}

function shareOf({ done, total }: Progress): number | null {
  return total > 0 ? Math.min(done / total, 1) : null;
}

/** A line when a stage begins, at each quarter, and at each new error. */
function lines(): ProgressDisplay {
  const told = new Set<string>();
  const tellOnce = (key: string, line: string): void => {
    if (!told.has(key)) tell(line);
    told.add(key);
  };
  return {
    say: tell,
    clear: () => undefined,
    onProgress(progress) {
      for (const step of progress) {
        const label = `${step.subject ? `${step.subject}: ` : ''}${step.stage}`;
        const percent = Math.floor((shareOf(step) ?? 0) * 4) * 25;
        tellOnce(`${keyOf(step)} ${percent}`, percent > 0 ? `${label} ${percent}%` : label);
        if (step.error) tellOnce(`${keyOf(step)} ${step.error}`, `${label} is being retried: ${step.error}`);
      }
    },
  };
}

/** A bar for each stage under way. A stage that has ended, well or not, leaves one line with its time. */
function bars(create: () => MultiBar): ProgressDisplay {
  let multi: MultiBar | undefined;
  const shown = new Map<string, { bar: SingleBar; step: Progress; since: number }>();
  const errors = new Set<string>();
  const above = (line: string): void => {
    if (!multi) return void process.stderr.write(`${line}\n`);
    multi.log(`\u001b[2K${line}\n`);
    multi.update();
  };
  const clear = (): void => {
    multi?.stop();
    multi = undefined;
    shown.clear();
  };
  return {
    say: (line) => above(printable(line)),
    clear,
    onProgress(progress) {
      for (const [key, { bar, step, since }] of shown) {
        if (progress.some((now) => keyOf(now) === key)) continue;
        multi?.remove(bar);
        shown.delete(key);
        above(paint('dim', `${labelOf(step)} ${timeSince(since)}`, process.stderr));
      }
      if (progress.length === 0) {
        clear();
        return;
      }
      for (const step of progress) {
        const { bar, since } = shown.get(keyOf(step)) ?? {
          bar: (multi ??= create()).create(2, 0, { line: '' }),
          since: Date.now(),
        };
        shown.set(keyOf(step), { bar, step, since });
        bar.update(0, { line: `${labelOf(step)} ${timeSince(since)}  ${barOf(shareOf(step))}` });
        if (!step.error || errors.has(step.error)) continue;
        errors.add(step.error);
        above(paint('yellow', printable(`Retrying ${step.stage}: ${step.error}`), process.stderr));
      }
    },
  };
}

function labelOf({ subject, stage }: Progress): string {
  const name = printable(subject).replaceAll('\n', ' ');
  const short = name.length > SUBJECT_WIDTH ? `…${name.slice(1 - SUBJECT_WIDTH)}` : name.padEnd(SUBJECT_WIDTH);
  return `${short} ${stage.padEnd(14)}`;
}

function timeSince(start: number): string {
  return `${((Date.now() - start) / 1000).toFixed(1)} s`.padStart(8);
}

function barOf(share: number | null): string {
  if (share === null) return '';
  const width = Math.max(Math.min(BAR_WIDTH, (process.stderr.columns || 80) - 56), 4);
  const filled = Math.round(share * width);
  return `${'━'.repeat(filled)}${'┄'.repeat(width - filled)} ${Math.floor(share * 100)}%`;
}
