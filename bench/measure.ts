import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

/** Seconds, or megabytes, by what they measure. */
export type Figures = Record<string, number>;

/** How often each contender runs, and whether Spark is one. */
export interface Contest {
  repeats: number;
  withSpark: boolean;
  /** Above 1, a part that can thins its data by this much. */
  oneIn: number;
  /** The command's file in a built checkout of another release, for the parts that compare with one. */
  against?: string;
}

export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

/** Runs a program as a whole process. One that fails ends the benchmark. */
export async function timed(
  command: string,
  args: string[],
  env: Record<string, string> = {},
  cwd?: string,
): Promise<{ seconds: number; stdout: string }> {
  const start = performance.now();
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (bytes: Buffer) => (output.stdout += bytes.toString()));
  child.stderr.on('data', (bytes: Buffer) => (output.stderr += bytes.toString()));
  const [status] = (await once(child, 'close')) as [number | null];
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} failed:\n${(output.stdout + output.stderr).slice(-3000)}`);
  return { seconds: secondsSince(start), stdout: output.stdout };
}

function residentMegabytes(pid: number): number {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + residentMegabytes(Number(child)), own);
  } catch {
    return 0;
  }
}

/** Samples the memory of a process and its children until the returned function is called. Only Linux tells it. */
export function watchMemory(pid: number): () => number {
  let peak = residentMegabytes(pid);
  const timer = setInterval(() => (peak = Math.max(peak, residentMegabytes(pid))), 100);
  return () => {
    clearInterval(timer);
    return peak;
  };
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Every value measured, by name, in the order of first mention. */
export class Results {
  private readonly values = new Map<string, number[]>();

  add(subject: string, figures: Figures): void {
    for (const [figure, value] of Object.entries(figures)) {
      const name = figure ? `${subject}: ${figure}` : subject;
      this.values.set(name, [...(this.values.get(name) ?? []), value]);
    }
    console.error(
      subject,
      Object.entries(figures)
        .map(([name, value]) => `${name} ${value.toFixed(2)}`)
        .join(', '),
    );
  }

  /** The ratio of two medians, if both were measured. */
  addRatio(name: string, above: string, below: string): void {
    const [a, b] = [this.values.get(above), this.values.get(below)];
    if (a && b) this.add(`Ratio: ${name}`, { '': median(a) / median(b) });
  }

  markdown(): string {
    const shown = (value: number): string => value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);
    const rows = [...this.values].map(([name, values]) => {
      const range = values.length > 1 ? `${shown(Math.min(...values))} to ${shown(Math.max(...values))}` : '';
      return `| ${name} | ${shown(median(values))} | ${range} |`;
    });
    return ['| Seconds, unless named | Median | Range |', '| --- | ---: | ---: |', ...rows].join('\n');
  }
}
