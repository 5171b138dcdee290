import { existsSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Download } from './downloads.ts';
import { findJava, systemJava } from './java.ts';
import { runTool } from './tools.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { mapLimited } from '../../util/async.ts';
import { listSome } from '../../util/words.ts';

const GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

/** Where Debian's and Red Hat's families keep the certificate authorities of the machine, for its own Java. */
const TRUST_STORES = ['/etc/ssl/certs/java/cacerts', '/etc/pki/java/cacerts'];

interface About extends Pick<Download, 'folder' | 'title' | 'megabytes'> {
  /** About how many files Maven fetches when it has none yet, for the progress bar. */
  files?: number;
  /** A file that lists the SHA-256 of each jar, as `sha256sum` does. No other jars are then accepted. */
  pins?: string;
}

/** A folder with the jars of some artifacts, written as `group:artifact:version`, and of all that they need. */
export function mavenDownload({ files = 0, pins, ...about }: About, artifacts: string[]): Download {
  const named = (coordinates: string): string =>
    coordinates.replace(/(.*):(.*):(.*)/, '<groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version>');
  const dependencies = artifacts.map((artifact) => `<dependency>${named(artifact)}</dependency>`).join('');
  const pom = `<project><modelVersion>4.0.0</modelVersion>${named('flightgraph:download:1')}<dependencies>${dependencies}</dependencies></project>`;
  return {
    ...about,
    tool: 'maven',
    async fetch(maven, target, work, { downloads, say, onProgress }) {
      await writeFile(join(work, 'pom.xml'), pom);
      const args = ['--batch-mode', '--strict-checksums', GOAL, `-DoutputDirectory=${target}`];
      const env = {
        JAVA_HOME: join(await findJava({ downloads, prefersWheels: false }, say), '..', '..'),
        MAVEN_OPTS: await javaOptions(),
      };
      let done = 0;
      const onOutput = (text: string): void => onProgress((done += text.split('Downloaded from').length - 1), files);
      await runTool(maven, args, { purpose: `fetch ${about.title}`, cwd: work, env, onOutput });
      if (pins !== undefined) await checkPins(target, pins, about.title);
    },
  };
}

async function checkPins(folder: string, pins: string, title: string): Promise<void> {
  const pinned = (await readFile(pins, 'utf8')).trim().split('\n');
  const found = await mapLimited(await readdir(folder), 4, async (name) => {
    const sha256 = createHash('sha256')
      .update(await readFile(join(folder, name)))
      .digest('hex');
    return `${sha256}  ${name}`;
  });
  const odd = [...found, ...pinned].filter((line) => !found.includes(line) || !pinned.includes(line));
  if (odd.length === 0) return;
  const names = listSome([...new Set(odd.map((line) => line.slice(line.indexOf('  ') + 2)))], 3);
  throw new FlightgraphError(
    `Maven gave other jars of ${title} than this release has pinned: ${names}. They were not kept. Check your mirror and Maven's local repository.`,
    'set-up',
  );
}

/** The user's own options come last, and so they win. */
async function javaOptions(): Promise<string> {
  // The private Java knows only the public authorities, and a company's mirror or proxy has its own.
  const store = (await systemJava()) ? undefined : TRUST_STORES.find((path) => existsSync(path));
  const trust = store ? `-Djavax.net.ssl.trustStore=${store}` : '';
  // Maven ends before the optimising compiler would pay.
  return `-XX:TieredStopAtLevel=1 ${trust} ${process.env.MAVEN_OPTS ?? ''}`;
}
