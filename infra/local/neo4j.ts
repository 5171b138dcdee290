import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import type { Neo4jConnection } from '../../model/connections.ts';
import { mavenDownload } from './maven.ts';
import { LOOPBACK } from './ports.ts';
import type { Program, ProgramContext } from './program.ts';
import type { Secrets } from './secrets.ts';
import { findTool, runTool } from './tools.ts';

type Port = 'bolt' | 'http';

const VERSION = '5.26.30';

// The server is under the GPL, so it is fetched on the user's machine and never shipped.
export const NEO4J_DOWNLOAD = mavenDownload({ folder: `neo4j-${VERSION}`, title: 'Neo4j', megabytes: 140 }, [
  `org.neo4j:neo4j:${VERSION}`,
  'org.neo4j.client:neo4j-browser:5.24.0',
]);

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
  })
    .map(([name, value]) => `${name}=${String(value)}\n`)
    .join('');
}

async function setInitialPassword({ folder, installed, secrets }: ProgramContext<Port>): Promise<void> {
  if (existsSync(join(folder, 'data', 'dbms', 'auth.ini'))) return;
  // An argument file keeps the password out of the process list.
  await writeFile(join(folder, 'password'), secrets.neo4jPassword, { mode: 0o600 });
  try {
    const args = ['-cp', join(installed, '*'), 'org.neo4j.cli.AdminTool', 'dbms', 'set-initial-password', '@password'];
    const env = { NEO4J_HOME: folder, NEO4J_CONF: join(folder, 'conf') };
    await runTool(await findTool('java'), args, { purpose: "set Neo4j's password", cwd: folder, env });
  } finally {
    await rm(join(folder, 'password'));
  }
}

export const neo4j: Program<Port> = {
  name: 'neo4j',
  title: 'Neo4j',
  download: NEO4J_DOWNLOAD,
  runtime: 'java',
  usualPorts: { bolt: 7687, http: 7474 },
  signature: NEO4J_DOWNLOAD.folder,
  stopGraceMs: 120_000,
  async launch(context) {
    const { folder, installed, ports } = context;
    // Browser is unpacked at each start, and a Neo4j that was killed leaves its copy behind.
    await rm(join(folder, 'tmp'), { recursive: true, force: true });
    for (const name of ['conf', 'tmp']) await mkdir(join(folder, name), { recursive: true });
    await writeFile(join(folder, 'conf', 'neo4j.conf'), configuration(ports));
    await setInitialPassword(context);
    const { heap } = memoryMegabytes();
    return {
      command: (await findTool('java'))[0],
      args: [
        // A larger young generation, huge pages and turning off memory tracking make no measurable difference to a load.
        ...[`-Xms${heap}m`, `-Xmx${heap}m`, '-XX:+UseParallelGC', '-Dfile.encoding=UTF-8'],
        `-Djava.io.tmpdir=${join(folder, 'tmp')}`,
        ...['java.nio', 'java.io', 'sun.nio.ch'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
        ...['-cp', join(installed, '*'), 'org.neo4j.server.CommunityEntryPoint'],
        ...[`--home-dir=${folder}`, `--config-dir=${join(folder, 'conf')}`, '--console-mode'],
      ],
    };
  },
  isReady: (_, output) => /INFO +Started\./.test(output),
};

export function neo4jConnection(ports: Record<Port, number>, secrets: Secrets): Neo4jConnection {
  return {
    uri: `bolt://${LOOPBACK}:${ports.bolt}`,
    username: 'neo4j',
    password: secrets.neo4jPassword,
    database: 'neo4j',
    browser: `http://${LOOPBACK}:${ports.http}/browser/`,
  };
}
