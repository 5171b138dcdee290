import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { totalmem } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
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

/** flightgraph finds and guards its Neo4j by these, so they outrank the user's. */
function fixedSettings(ports: Record<Port, number>): Record<string, string | boolean> {
  return {
    'server.default_listen_address': LOOPBACK,
    'server.default_advertised_address': LOOPBACK,
    'server.bolt.enabled': true,
    'server.bolt.listen_address': `${LOOPBACK}:${ports.bolt}`,
    'server.bolt.advertised_address': `${LOOPBACK}:${ports.bolt}`,
    'server.http.enabled': true,
    'server.http.listen_address': `${LOOPBACK}:${ports.http}`,
    'server.http.advertised_address': `${LOOPBACK}:${ports.http}`,
    'dbms.security.auth_enabled': true,
  };
}

function defaultSettings(): Record<string, string | number | boolean> {
  return {
    'server.https.enabled': false,
    'server.directories.import': 'import',
    'server.memory.pagecache.size': `${memoryMegabytes().pageCache}m`,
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
  };
}

const OWN_SETTINGS =
  '# Your own settings of Neo4j. They count from its next start, but for its addresses and its login.\n';

/**
 * Lays the user's conf/neo4j.conf over the defaults, in run/, since Neo4j refuses a setting that is given twice. Gives the
 * options of Java among them, which only Neo4j's own start script would read.
 */
async function configure({ folder, ports }: ProgramContext<Port>): Promise<string[]> {
  const [own, merged] = [join(folder, 'conf', 'neo4j.conf'), join(folder, 'run', 'neo4j.conf')];
  const fixed = fixedSettings(ports);
  const linesOf = (settings: object): string[] =>
    Object.entries(settings).map(([name, value]) => `${name}=${String(value)}`);
  const nameOf = (line: string): string => line.split('=', 1).join().trim();
  let lines = existsSync(own) ? new TextDecoder().decode(await readFile(own)).split(/\r?\n/) : [];
  if (!existsSync(merged)) {
    // Until 0.2.0 this file held flightgraph's settings.
    lines = lines.filter((line) => !(nameOf(line) in fixed) && !linesOf(defaultSettings()).includes(line));
    await writeFile(own, OWN_SETTINGS + lines.join('\n'));
  }
  const given = lines.filter((line) => !(nameOf(line) in fixed));
  const defaults = linesOf(defaultSettings()).filter((line) => !given.map(nameOf).includes(nameOf(line)));
  await writeFile(merged, [...linesOf(fixed), ...defaults, ...given, ''].join('\n'));
  const valuesOf = (name: string): string[] =>
    given.flatMap((line) => (nameOf(line) === name ? line.slice(line.indexOf('=') + 1).trim() : []));
  const [most = `${memoryMegabytes().heap}m`] = valuesOf('server.memory.heap.max_size');
  const [initial = most] = valuesOf('server.memory.heap.initial_size');
  const heap = [`-Xms${initial}`, `-Xmx${most}`].map((option) => option.replace(/i?B$/i, ''));
  const more = valuesOf('server.jvm.additional');
  // A larger young generation and turning off memory tracking make no measurable difference to a load.
  return [...heap, ...(more.some((option) => /^-XX:\+Use\w+GC$/.test(option)) ? [] : ['-XX:+UseParallelGC']), ...more];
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
    const { folder, installed, java } = context;
    // Browser is unpacked at each start, and a Neo4j that was killed leaves its copy behind.
    await rm(join(folder, 'tmp'), { recursive: true, force: true });
    for (const name of ['conf', 'plugins', 'run', 'tmp']) await mkdir(join(folder, name), { recursive: true });
    await setInitialPassword(context);
    return {
      command: java,
      args: [
        '-Dfile.encoding=UTF-8',
        ...QUICK_WARM_UP,
        ...(await configure(context)),
        ...new ClassArchive(dirname(folder), java, installed).javaFlags(),
        `-Djava.io.tmpdir=${join(folder, 'tmp')}`,
        ...['java.nio', 'java.io', 'sun.nio.ch'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
        // The archive of classes still fits a class path that only has more at its end.
        ...[
          '-cp',
          [join(installed, '*'), join(folder, 'plugins', '*')].join(delimiter),
          'org.neo4j.server.CommunityEntryPoint',
        ],
        ...[`--home-dir=${folder}`, `--config-dir=${join(folder, 'run')}`, '--console-mode'],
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
