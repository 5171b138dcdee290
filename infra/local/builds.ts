// Which build of a program a home runs: conda-forge's if there is a conda client, and otherwise a third party's wheel.
import { existsSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { rename, rmdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { FlightgraphError } from '../../model/errors.ts';
import type { Settings } from '../settings.ts';
import { bytesIn } from './disk.ts';
import { type Download, isFetched } from './downloads.ts';
import { condaClient, runTool } from './tools.ts';

export type Builds = Record<'conda' | 'wheel', Download>;

export type BuildSettings = Pick<Settings, 'downloads' | 'prefersWheels'>;

interface CondaPackage extends Pick<Download, 'folder' | 'title' | 'megabytes'> {
  /** As a conda client is asked for it: `NAME=VERSION`. */
  spec: string;
  /** The one file that is kept, for a program that needs no other. Without it, the whole environment is. */
  program?: string;
}

export function condaDownload({ spec, program, ...about }: CondaPackage): Download {
  return {
    ...about,
    tool: 'conda',
    from: 'conda-forge',
    async fetch(conda, target, work, { onProgress }) {
      const prefix = join(work, 'environment');
      // The packages are not to stay in the user's own cache.
      const env = { CONDA_PKGS_DIRS: join(work, 'packages') };
      const args = [
        'create',
        '--yes',
        '--quiet',
        '--prefix',
        prefix,
        '--override-channels',
        '--channel',
        'conda-forge',
        spec,
      ];
      const otherwise = 'For a new home, FLIGHTGRAPH_PROGRAMS=wheels takes the program from PyPI instead.';
      const watch = setInterval(
        () => onProgress(Math.min(bytesIn(work) / 3e6, about.megabytes), about.megabytes),
        1000,
      );
      await runTool(conda, args, { purpose: `fetch ${about.title}`, cwd: work, env, otherwise }).finally(() =>
        clearInterval(watch),
      );
      if (program) return rename(join(prefix, program), join(target, basename(program)));
      await rmdir(target);
      await rename(prefix, target);
    },
  };
}

/** For a program that has no data yet. */
export function preferredBuild({ conda, wheel }: Builds, { downloads, prefersWheels }: BuildSettings): Download {
  return !prefersWheels && (isFetched(downloads, conda) || condaClient()) ? conda : wheel;
}

const RECORD = 'build';

/**
 * The build that wrote the data in a service's folder. The wheel of SeaweedFS is built for large disks, and the other
 * cannot read its index. Nor may Temporal's database open under an older server. Releases before 0.3.0 ran wheels, and left no record.
 */
function buildIn(folder: string): keyof Builds | undefined {
  if (!existsSync(folder)) return undefined;
  const record = join(folder, RECORD);
  return existsSync(record) && readFileSync(record, 'utf8').trim() === 'conda' ? 'conda' : 'wheel';
}

export function buildFor(service: string, builds: Builds, settings: Settings): Download {
  const build = buildIn(join(settings.home, service));
  if (build === undefined) return preferredBuild(builds, settings);
  if (build === 'wheel' || condaClient()) return builds[build];
  const unavailable = `conda-forge's build of ${builds.conda.title} wrote the data in ${settings.home}, and no other may open it. Put micromamba, mamba or conda on the PATH.`;
  return { ...builds.conda, unavailable };
}

/** Makes a service's folder, with the record of the build that is about to write there. */
export function claimFolder(folder: string, { tool, title }: Download): void {
  const build = tool === 'conda' ? 'conda' : 'wheel';
  if (buildIn(folder) === undefined) {
    const draft = mkdtempSync(`${folder}-`);
    writeFileSync(join(draft, RECORD), `${build}\n`);
    renameSync(draft, folder);
  }
  if (buildIn(folder) !== build)
    throw new FlightgraphError(
      `Another command has just set up another build of ${title}. Run this one again.`,
      'set-up',
    );
}
