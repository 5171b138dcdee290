import type { Download } from './downloads.ts';
import type { Launch } from './processes.ts';
import type { Secrets } from './secrets.ts';
import type { ToolName } from './tools.ts';

export interface ProgramContext<Port extends string = string> {
  /** The program's own folder in the home, and its working directory. */
  folder: string;
  /** The folder of its download. */
  installed: string;
  ports: Record<Port, number>;
  secrets: Secrets;
}

/** A program that a home keeps running: one of the three services, or the worker. */
export interface Program<Port extends string = string> {
  name: string;
  title: string;
  download?: Download;
  /** What must be installed to run it. */
  runtime?: ToolName;
  usualPorts: Record<Port, number>;
  /** Changes when a running process no longer fits, such as after an upgrade. */
  signature: string;
  stopGraceMs: number;
  launch(context: ProgramContext<Port>): Promise<Launch> | Launch;
  /** `output` is what this start has logged so far. An error counts as "not yet". */
  isReady(context: ProgramContext<Port>, output: string): Promise<boolean> | boolean;
}
