import { execFile, spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import type { Say, Terminal } from './terminal.ts';

const run = promisify(execFile);

/** A command with its leading arguments. */
export type Tool = readonly [string, ...string[]];

/** How to find each client that set-up fetches with. */
const FINDERS = {
  async pip(): Promise<Tool | null> {
    for (const tool of [['pip3'], ['pip'], ['python3', '-m', 'pip']] as const) {
      if ((await outputOf(tool, '--version')) !== null) return tool;
    }
    return null;
  },
  // Maven cannot tell its version before it has a Java.
  maven: (): Tool | null => (isOnPath('mvn') ? ['mvn'] : null),
  npm: (): Tool | null => (isOnPath('npm') ? ['npm'] : null),
};

/** flightgraph never installs one. */
export function condaClient(): Tool | null {
  const name = ['micromamba', 'mamba', 'conda'].find(isOnPath);
  return name === undefined ? null : [name];
}

export type ToolName = keyof typeof FINDERS;

const found = new Map<ToolName, Tool>();

export async function findTool(name: ToolName): Promise<Tool | null> {
  const tool = found.get(name) ?? (await FINDERS[name]());
  if (tool) found.set(name, tool);
  return tool;
}

function isOnPath(name: string): boolean {
  const file = process.platform === 'win32' ? `${name}.cmd` : name;
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, file), constants.X_OK);
      return statSync(join(folder, file)).isFile();
    } catch {
      return false;
    }
  });
}

/** All that a tool prints, or null if it is missing or fails. */
export function outputOf([command, ...leading]: Tool, ...args: string[]): Promise<string | null> {
  return run(command, [...leading, ...args]).then(
    ({ stdout, stderr }) => stdout + stderr,
    () => null,
  );
}

interface RunOptions {
  purpose: string;
  cwd: string;
  env?: Record<string, string>;
  /** What else the user can do if it fails, as a sentence. */
  otherwise?: string;
  onOutput?: (text: string) => void;
  signal?: AbortSignal;
}

/** Runs a tool to its end. A failure carries the last lines that it printed. */
export async function runTool(tool: Tool, args: string[], options: RunOptions): Promise<void> {
  const { purpose, cwd, env, otherwise, onOutput, signal } = options;
  const settings = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26, signal };
  try {
    // On Windows npm is a batch file, which only a shell can run. It is given fixed words only.
    const running =
      process.platform === 'win32' && tool[0] === 'npm'
        ? run([...tool, ...args].join(' '), [], { ...settings, shell: true })
        : run(tool[0], [...tool.slice(1), ...args], settings);
    if (onOutput) running.child.stdout?.on('data', onOutput);
    await running;
  } catch (error) {
    const { stdout = '', stderr = '' } = error as { stdout?: string; stderr?: string };
    const lines = stripVTControlCharacters(`${stdout}\n${stderr}`)
      .split('\n')
      .filter((line) => line.trim() && !/^\s+at |^\[INFO]/.test(line));
    const errors = lines.filter((line) => /error|exception/i.test(line)).slice(0, 3);
    const said = (errors.length > 0 ? errors : lines.slice(-3)).join('\n  ') || messageOf(error);
    throw new FlightgraphError(
      `Could not ${purpose}. Mend the cause and run the command again. ${otherwise ? `${otherwise} ` : ''}${tool[0]} said:\n  ${said}`,
      'set-up',
    );
  }
}

interface PackageManager {
  program: string;
  /** The arguments of each run of the program. The last run is given the packages. */
  runs: string[];
  packages: Record<ToolName, string>;
  asRoot: boolean;
}

const TITLES: Record<ToolName, string> = { pip: 'pip', maven: 'Maven', npm: 'npm' };
const USUAL = { pip: 'python3-pip', maven: 'maven', npm: 'npm' };

/** The first that is on the PATH is used. */
const MANAGERS: PackageManager[] = [
  { program: 'apt-get', runs: ['update', 'install -y --no-install-recommends'], packages: USUAL, asRoot: true },
  { program: 'dnf', runs: ['install -y'], packages: USUAL, asRoot: true },
  { program: 'yum', runs: ['install -y'], packages: USUAL, asRoot: true },
  { program: 'zypper', runs: ['--non-interactive install'], packages: USUAL, asRoot: true },
  { program: 'pacman', runs: ['-S --needed --noconfirm'], packages: { ...USUAL, pip: 'python-pip' }, asRoot: true },
  { program: 'brew', runs: ['install'], packages: { ...USUAL, pip: 'python', npm: 'node' }, asRoot: false },
];

export async function missingTools(names: readonly ToolName[]): Promise<ToolName[]> {
  const missing: ToolName[] = [];
  for (const name of new Set(names)) if (!(await findTool(name))) missing.push(name);
  return missing;
}

/** Ends when all the tools are there. It installs those that are not only if the person at the terminal agrees. */
export async function requireTools(names: readonly ToolName[], say: Say, { confirm }: Terminal = {}): Promise<void> {
  const missing = await missingTools(names);
  if (missing.length === 0) return;
  const [need, them] = [`The pipeline's set-up needs ${titlesOf(missing)}`, missing.length > 1 ? 'them' : 'it'];
  const manager = MANAGERS.find(({ program }) => isOnPath(program));
  if (!manager) {
    const how = process.platform === 'darwin' ? 'Homebrew, from https://brew.sh' : "your system's package manager";
    throw new FlightgraphError(`${need}. Install ${them} with ${how}.`, 'set-up');
  }
  const needsRoot = manager.asRoot && process.getuid?.() !== 0;
  const canRun = !needsRoot || isOnPath('sudo');
  const runs = manager.runs.map((args) => `${needsRoot && canRun ? 'sudo ' : ''}${manager.program} ${args}`);
  const command = [runs.join(' && '), ...missing.map((name) => manager.packages[name])].join(' ');
  const advice = `${need}. Install ${them}${canRun ? '' : ' as root'} with: ${command}`;
  if (!canRun || !(await confirm?.(`${advice}\nRun that now?`))) throw new FlightgraphError(advice, 'set-up');

  say(`Running ${command}`);
  const { status } = spawnSync(command, { shell: true, stdio: ['inherit', 2, 2] });
  const left = await missingTools(missing);
  if (left.length > 0) {
    const what = status === 0 ? 'ended well' : 'failed';
    throw new FlightgraphError(`\`${command}\` ${what}, and the PATH still has no ${titlesOf(left)}.`, 'set-up');
  }
}

function titlesOf(names: ToolName[]): string {
  return new Intl.ListFormat('en-GB').format(names.map((name) => TITLES[name]));
}
