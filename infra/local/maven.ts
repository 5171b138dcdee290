import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Download } from './downloads.ts';
import { runTool } from './tools.ts';

const GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

/** A folder with the jars of some artifacts, written as `group:artifact:version`, and of all that they need. */
export function mavenDownload(about: Pick<Download, 'folder' | 'title' | 'megabytes'>, artifacts: string[]): Download {
  const named = (coordinates: string): string =>
    coordinates.replace(/(.*):(.*):(.*)/, '<groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version>');
  const dependencies = artifacts.map((artifact) => `<dependency>${named(artifact)}</dependency>`).join('');
  const pom = `<project><modelVersion>4.0.0</modelVersion>${named('flightgraph:download:1')}<dependencies>${dependencies}</dependencies></project>`;
  return {
    ...about,
    tool: 'maven',
    async fetch(maven, target, work) {
      await writeFile(join(work, 'pom.xml'), pom);
      const args = ['--batch-mode', '--quiet', '--strict-checksums', GOAL, `-DoutputDirectory=${target}`];
      await runTool(maven, args, { purpose: `fetch ${about.title}`, cwd: work });
    },
  };
}
