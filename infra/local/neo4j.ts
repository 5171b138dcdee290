import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import type { Neo4jConnection } from '../../model/connections.ts';
import type { Settings } from '../settings.ts';
import { flushFolder, requireDiskSpace } from './disk.ts';
import { findJava } from './java.ts';
import { mavenDownload } from './maven.ts';
import { LOOPBACK } from './ports.ts';
import type { Program, ProgramContext } from './program.ts';
import type { Secrets } from './secrets.ts';
import { runTool } from './tools.ts';
import { NEO4J_PINS } from '../package.ts';

type Port = 'bolt' | 'http';

const VERSION = '5.26.30';

// The server is under the GPL, so it is fetched on the user's machine and never shipped.
export const NEO4J_DOWNLOAD = mavenDownload(
  { folder: `neo4j-${VERSION}`, title: 'Neo4j', megabytes: 140, files: 780, pins: NEO4J_PINS },
  [`org.neo4j:neo4j:${VERSION}`, 'org.neo4j.client:neo4j-browser:5.24.0'],
);

/**
 * By default Java's optimising compiler takes as much time during a first load as the load itself. With these it
 * leaves alone the code that only starts Neo4j or plans a query, and inlines less.
 */
const QUICK_WARM_UP = [
  ...['Tier4InvocationThreshold=30000', 'Tier4MinInvocationThreshold=4000', 'Tier4CompileThreshold=60000'],
  ...['Tier4BackEdgeThreshold=120000', 'FreqInlineSize=100', 'MaxInlineLevel=8', 'InlineSmallCode=1000'],
].map((option) => `-XX:${option}`);

/** Neo4j refuses to start when heap and page cache together exceed the memory, so both follow from it. */
function memoryMegabytes(): { heap: number; pageCache: number } {
  const total = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
  return { heap: Math.floor(Math.min(2048, total / 4)), pageCache: Math.floor(Math.min(2048, total / 8)) };
}

function configuration(ports: Record<Port, number>): string {
  return Object.entries({
    'server.default_listen_address': LOOPBACK,
    'server.default_advertised_address': LOOPBACK,
    'server.bolt.enabled': true,
    'server.bolt.listen_address': `${LOOPBACK}:${ports.bolt}`,
    'server.bolt.advertised_address': `${LOOPBACK}:${ports.bolt}`,
    'server.http.enabled': true,
    'server.http.listen_address': `${LOOPBACK}:${ports.http}`,
    'server.http.advertised_address': `${LOOPBACK}:${ports.http}`,
    'server.https.enabled': false,
    'server.directories.import': 'import',
    'server.memory.pagecache.size': `${memoryMegabytes().pageCache}m`,
    'dbms.security.auth_enabled': true,
    'dbms.usage_report.enabled': false,
    'server.bolt.telemetry.enabled': false,
    'client.allow_telemetry': false,
    'db.tx_log.preallocate': false,
    'db.tx_log.rotation.size': '128m',
    'db.tx_log.rotation.retention_policy': '256m size',
    'db.checkpoint.interval.time': '5m',
    // By default a stop waits five seconds for clients that are gone already, and a start describes the machine at length.
    'internal.dbms.bolt.netty_server_shutdown_quiet_period': 0,
    'internal.dbms.dump_diagnostics': false,
  })
    .map(([name, value]) => `${name}=${String(value)}\n`)
    .join('');
}

/** Writes the file that `neo4j-admin dbms set-initial-password` would, which saves the start of a second JVM. */
async function setInitialPassword({ folder, secrets }: ProgramContext<Port>): Promise<void> {
  const path = join(folder, 'data', 'dbms', 'auth.ini');
  if (existsSync(path)) return;
  const [salt, rounds] = [randomBytes(32), 1024];
  let hash = Buffer.concat([salt, Buffer.from(secrets.neo4jPassword)]);
  for (let round = 0; round < rounds; round++) hash = createHash('sha256').update(hash).digest();
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, `neo4j:SHA-256,${hash.toString('hex')},${salt.toString('hex')},${rounds}:\n`, { mode: 0o600 });
}

export const neo4j: Program<Port> = {
  name: 'neo4j',
  title: 'Neo4j',
  download: NEO4J_DOWNLOAD,
  needsJava: true,
  workerWaits: true,
  usualPorts: { bolt: 7687, http: 7474 },
  signature: NEO4J_DOWNLOAD.folder,
  stopGraceMs: 120_000,
  async launch(context) {
    const { folder, installed, java, ports } = context;
    // Browser is unpacked at each start, and a Neo4j that was killed leaves its copy behind.
    await rm(join(folder, 'tmp'), { recursive: true, force: true });
    for (const name of ['conf', 'tmp']) await mkdir(join(folder, name), { recursive: true });
    await writeFile(join(folder, 'conf', 'neo4j.conf'), configuration(ports));
    await setInitialPassword(context);
    const { heap } = memoryMegabytes();
    return {
      command: java,
      args: [
        // A larger young generation and turning off memory tracking make no measurable difference to a load.
        ...[`-Xms${heap}m`, `-Xmx${heap}m`, '-XX:+UseParallelGC', '-Dfile.encoding=UTF-8'],
        ...QUICK_WARM_UP,
        ...new ClassArchive(dirname(folder), java, installed).javaFlags(),
        `-Djava.io.tmpdir=${join(folder, 'tmp')}`,
        ...['java.nio', 'java.io', 'sun.nio.ch'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
        ...['-cp', join(installed, '*'), 'org.neo4j.server.CommunityEntryPoint'],
        ...[`--home-dir=${folder}`, `--config-dir=${join(folder, 'conf')}`, '--console-mode'],
      ],
    };
  },
  isReady: (_, output) => /INFO +Started\./.test(output),
};

/** Makes later starts quicker, if Neo4j has loaded a month and this has not been done. Says whether it did. */
export async function archiveClasses(settings: Settings, signal?: AbortSignal): Promise<boolean> {
  const { home, downloads } = settings;
  const archive = new ClassArchive(
    home,
    await findJava(settings, () => undefined),
    join(downloads, NEO4J_DOWNLOAD.folder),
  );
  if (!archive.canBeMade()) return false;
  await archive.make(signal);
  return true;
}

export function neo4jConnection(ports: Record<Port, number>, secrets: Secrets): Neo4jConnection {
  return {
    uri: `bolt://${LOOPBACK}:${ports.bolt}`,
    username: 'neo4j',
    password: secrets.neo4jPassword,
    database: 'neo4j',
    browser: `http://${LOOPBACK}:${ports.http}/browser/`,
  };
}

// Much of Neo4j's start goes to reading and checking some 17,000 classes. Java can map them ready-made from an archive
// instead, which it calls class data sharing. Neo4j lists its classes as it runs, and the archive is made from that list.

/** A list with this class is from a Neo4j that has loaded a month. */
const SIGN_OF_A_LOAD = 'org/neo4j/cypher/internal/runtime/slotted/pipes/CreateSlottedPipe';

/** Java writes lines into a list that are too long for it to read. */
const LONGEST_LINE = 4000;

class ClassArchive {
  private readonly folder: string;
  private readonly key: string;

  /** An archive fits only the Java and the jars that it was made from, so it is named for them. */
  constructor(
    home: string,
    private readonly java: string,
    private readonly jars: string,
  ) {
    const madeFrom = [java, jars].flatMap((path) => [path, statSync(path).ctimeMs]);
    this.folder = join(home, 'classes');
    this.key = createHash('sha256').update(JSON.stringify(madeFrom)).digest('hex').slice(0, 16);
  }

  /** The flags with which a start uses the archive, or lists the classes for it. Java ignores an archive that does not fit. */
  javaFlags(): string[] {
    if (existsSync(this.file('jsa'))) return [`-XX:SharedArchiveFile=${this.file('jsa')}`];
    mkdirSync(this.folder, { recursive: true });
    return this.canBeMade() ? [] : [`-XX:DumpLoadedClassList=${this.file('list')}`];
  }

  canBeMade(): boolean {
    const list = this.file('list');
    return existsSync(list) && readFileSync(list, 'utf8').includes(SIGN_OF_A_LOAD);
  }

  /** Takes one core for up to a minute. */
  async make(signal?: AbortSignal): Promise<void> {
    const purpose = "archive Neo4j's classes";
    await requireDiskSpace(this.folder, 1000, "the archive of Neo4j's classes");
    // Neo4j may be in the middle of the last line.
    const lines = readFileSync(this.file('list'), 'utf8').split('\n').slice(0, -1);
    writeFileSync(this.file('chosen'), `${lines.filter(({ length }) => length < LONGEST_LINE).join('\n')}\n`);
    const files = [`-XX:SharedClassListFile=${this.file('chosen')}`, `-XX:SharedArchiveFile=${this.file('draft')}`];
    const args = ['-Xshare:dump', '-Xmx1g', '-XX:+UseParallelGC', ...files, '-cp', join(this.jars, '*')];
    await runTool([this.java], args, { purpose, cwd: this.folder, signal });
    // Java would crash on an archive that a loss of power had left half written.
    await flushFolder(this.folder);
    renameSync(this.file('draft'), this.file('jsa'));
    for (const name of readdirSync(this.folder)) if (name !== `${this.key}.jsa`) rmSync(join(this.folder, name));
  }

  private file(extension: string): string {
    return join(this.folder, `${this.key}.${extension}`);
  }
}
