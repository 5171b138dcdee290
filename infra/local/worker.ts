import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Connections, KafkaConnection } from '../../model/connections.ts';
import { parseStored } from '../../model/schema.ts';
import { type KafkaAddress, strangersIn } from '../../model/sources/address.ts';
import { builtFile } from '../package.ts';
import type { Settings } from '../settings.ts';
import type { SourceSettings } from '../source-settings.ts';
import type { Program } from './program.ts';

/** The variable in which the background worker gets its settings. It is not for users. */
export const WORKER_SETTINGS = 'FLIGHTGRAPH_INTERNAL_WORKER';

export const WORKER_READY = 'Worker ready';

/** It needs little time to stop, because a stage that is cut off resumes from the last batch that it wrote. */
export const WORKER = { name: 'worker', title: 'the worker', stopGraceMs: 1500 };

/** The worker that comes with a local Temporal. It is started again when the code or its settings have changed. */
export function worker(given: Settings, connections: Connections): Program<never> {
  const settings = { ...given, webhookUrl: rememberedWebhook(given), sources: rememberedSources(given) };
  const { home, webhookUrl, proxies, stallAfterMs, heartbeatEveryMs } = settings;
  const authorities = process.env.NODE_EXTRA_CA_CERTS;
  const signature = createHash('sha256')
    .update(readFileSync(builtFile('build-id')))
    .update(JSON.stringify([connections, home, webhookUrl, proxies, stallAfterMs, heartbeatEveryMs, authorities]))
    .update(JSON.stringify([settings.sources, settings.slots, settings.metricsAddress, settings.healthAddress]))
    .digest('hex');
  return {
    ...WORKER,
    usualPorts: {},
    signature,
    launch: () => ({
      command: process.execPath,
      args: [builtFile('workers/background.js')],
      env: { [WORKER_SETTINGS]: JSON.stringify({ settings, connections }) },
    }),
    isReady: (_, output) => output.includes(WORKER_READY),
  };
}

/** The home remembers the webhook. Otherwise a command from a shell without its variable would silently end the alerts. */
export function rememberedWebhook({ home, webhookUrl }: Settings): string | null {
  const path = join(home, 'webhook');
  const remembered = (existsSync(path) && readFileSync(path, 'utf8')) || null;
  if (webhookUrl === undefined || webhookUrl === remembered) return remembered;
  mkdirSync(home, { recursive: true, mode: 0o700 });
  writeFileSync(path, webhookUrl ?? '', { mode: 0o600 });
  return webhookUrl;
}

// The home also remembers how the worker reaches sources. Otherwise a command from a shell without those variables
// would restart the worker without them, and a schedule could no longer fetch.

const pathIn = (home: string): string => join(home, 'sources.json');

/** What the home remembers, with the given settings in its place where there are any. It changes nothing. */
export function localSources({ home, sources }: Settings): SourceSettings {
  const stored = storedIn(home);
  const { kafka } = sources;
  const loginOf = ({ sasl, tls }: KafkaConnection = {}): string => JSON.stringify([sasl, tls?.cert]);
  // The same login is still for the same brokers.
  const brokers = kafka?.brokers ?? (loginOf(kafka) === loginOf(stored.kafka) ? stored.kafka?.brokers : undefined);
  return { ...stored, ...sources, ...(kafka && { kafka: { ...kafka, brokers } }) };
}

/** The same, which the home remembers from now on. */
export function rememberedSources(settings: Settings): SourceSettings {
  const [sources, path] = [localSources(settings), pathIn(settings.home)];
  if (JSON.stringify(sources) !== JSON.stringify(storedIn(settings.home))) {
    mkdirSync(settings.home, { recursive: true, mode: 0o700 });
    writeFileSync(`${path}.${process.pid}`, JSON.stringify(sources), { mode: 0o600 });
    renameSync(`${path}.${process.pid}`, path);
  }
  return sources;
}

/**
 * A command that has a Kafka login in its environment, and names a topic, gives the login for that topic's brokers. So does
 * the first that names one while the remembered login is for none. Says whether that has changed anything.
 */
export function giveKafkaLogin(settings: Settings, address: KafkaAddress): boolean {
  const [given, { kafka = {} }] = [settings.sources.kafka, localSources(settings)];
  const strangers = strangersIn(address, kafka);
  if (strangers.length === 0 || (given ?? kafka).brokers) return false;
  rememberedSources({
    ...settings,
    sources: { kafka: { ...kafka, brokers: [...(kafka.brokers ?? []), ...strangers] } },
  });
  return true;
}

function storedIn(home: string): SourceSettings {
  const path = pathIn(home);
  return existsSync(path) ? (parseStored(readFileSync(path, 'utf8'), path) as SourceSettings) : {};
}
