import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { isDuration, parseDuration } from '../model/calendar/time.ts';
import type {
  Connections,
  Neo4jConnection,
  Proxies,
  S3Connection,
  ServiceName,
  TemporalConnection,
} from '../model/connections.ts';
import { messageOf, UsageError } from '../model/errors.ts';
import { SOURCE_VARIABLES, type SourceSettings, sourceSettingsOf } from './source-settings.ts';
import { checked, type Environment, matching, onOrOff, pemOf, text } from './variables.ts';

export interface Settings {
  home: string;
  /** Where fetched programs and the demo data are kept. Several homes can share it. */
  downloads: string;
  /** The services that are someone's own. Each other one is run locally. */
  configured: Partial<Connections>;
  taskQueue: string;
  /** Whether local services skip their usual ports. */
  freePorts: boolean;
  /** Whether programs are fetched as wheels even if there is a conda client. */
  prefersWheels: boolean;
  /** A template for BTS's monthly zips, when it is not the usual one. */
  btsUrl?: string;
  /** Null when it is turned off. */
  webhookUrl?: string | null;
  proxies: Proxies;
  sources: SourceSettings;
  /** How long a stage may give no sign of life before it is stopped and tried again. */
  stallAfterMs: number;
  heartbeatEveryMs: number;
  /** How many stages that read, load or analyse a worker runs at once. */
  slots: number;
  metricsAddress?: string;
  healthAddress?: string;
  /** What lets a browser or a script into `serve`. Without it, each start makes its own. */
  explorerToken?: string;
  logLevel: (typeof LOG_LEVELS)[number];
}

const LOG_LEVELS = ['DEBUG', 'INFO', 'WARN', 'ERROR'] as const;

function duration(least: string, most: string): z.ZodType<number, string> {
  const expected = `a duration from ${least} to ${most}`;
  const inRange = z.number().min(parseDuration(least), expected).max(parseDuration(most), expected);
  return z.string().refine(isDuration, expected).transform(parseDuration).pipe(inRange);
}

const ownVariables = z.object({
  FLIGHTGRAPH_HOME: text,
  FLIGHTGRAPH_DOWNLOADS: text,
  FLIGHTGRAPH_LOG_LEVEL: z
    .string()
    .toUpperCase()
    .pipe(z.enum(LOG_LEVELS, `one of ${LOG_LEVELS.join(', ').toLowerCase()}`))
    .default('INFO'),
  FLIGHTGRAPH_PORTS: z.enum(['usual', 'free'], '"usual" or "free"').default('usual'),
  FLIGHTGRAPH_PROGRAMS: z.enum(['conda-forge', 'wheels'], '"conda-forge" or "wheels"').default('conda-forge'),
  FLIGHTGRAPH_BTS_URL: matching(
    /^https?:\/\/(?=.*\{YYYY\})(?=.*\{M\})[^@]+$/,
    'an http(s) address with {YYYY} and {M} in it, and no password',
  ),
  FLIGHTGRAPH_WEBHOOK_URL: matching(
    /^(off|https?:\/\/[^@\s/]+(\/\S*)?)$/,
    'an http(s) address without a password, or "off"',
  ),
  // Node's timers cannot wait longer than about 24 days.
  FLIGHTGRAPH_STALL_AFTER: duration('1s', '24d').prefault('30m'),
  // Temporal takes a worker for dead after 15 seconds without one.
  FLIGHTGRAPH_HEARTBEAT_EVERY: duration('500ms', '10s').optional(),
  FLIGHTGRAPH_WORKER_SLOTS: matching(/^([1-9]|[1-5]\d|6[0-4])$/, 'a whole number from 1 to 64'),
  FLIGHTGRAPH_METRICS_ADDRESS: matching(/^[\d.]+:\d+$/, 'IP:PORT, such as 127.0.0.1:9464'),
  FLIGHTGRAPH_HEALTH_ADDRESS: matching(/^[\d.]+:\d+$/, 'IP:PORT, such as 127.0.0.1:9465'),
  FLIGHTGRAPH_EXPLORER_TOKEN: matching(/^[\w-]{16,256}$/, '16 to 256 letters, digits, "-" and "_"'),
  TEMPORAL_TASK_QUEUE: z.string().default('flightgraph'),
});

// A service's variables are checked only when the first of them is set. Otherwise they may be another program's.

const temporalVariables = z.object({
  TEMPORAL_ADDRESS: z.string().regex(/^(\[[\da-f:]+\]|[\w.-]+):\d{1,5}$/i, 'HOST:PORT, such as localhost:7233'),
  TEMPORAL_NAMESPACE: z.string().default('default'),
  TEMPORAL_API_KEY: text,
  TEMPORAL_TLS: onOrOff,
  TEMPORAL_TLS_SERVER_NAME: text,
  FLIGHTGRAPH_TEMPORAL_UI: matching(/^https?:\/\//, 'an http(s) address'),
});

const neo4jVariables = z.object({
  NEO4J_URI: z
    .string()
    .regex(
      /^(bolt|neo4j)(\+s|\+ssc)?:\/\/[^@\s]+$/,
      'a bolt:// or neo4j:// address without a password, such as bolt://localhost:7687',
    ),
  NEO4J_USERNAME: z.string().default('neo4j'),
  NEO4J_PASSWORD: text,
  NEO4J_DATABASE: z.string().default('neo4j'),
});

const endpointSchema = matching(/^https?:\/\/[^@\s]+$/, 'an http(s) address without a password');

const s3Variables = z.object({
  FLIGHTGRAPH_BUCKET: z.string().regex(/^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/, "a bucket's name, without s3:// or a path"),
  AWS_ENDPOINT_URL_S3: endpointSchema,
  AWS_ENDPOINT_URL: endpointSchema,
  AWS_REGION: text,
  AWS_DEFAULT_REGION: text,
  AWS_PROFILE: text,
  AWS_ACCESS_KEY_ID: text,
  AWS_SECRET_ACCESS_KEY: text,
  AWS_SESSION_TOKEN: text,
});

/** Reads and checks every variable. An empty variable is not set. */
export function readSettings(environment: Environment = process.env): Settings {
  const env = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
  const own = checked(ownVariables, env);
  const home = resolve(own.FLIGHTGRAPH_HOME ?? join(homedir(), '.flightgraph'));
  const taskQueue = own.TEMPORAL_TASK_QUEUE;
  return {
    home,
    downloads: resolve(own.FLIGHTGRAPH_DOWNLOADS ?? join(home, 'downloads')),
    configured: { temporal: temporalOf(env, taskQueue), neo4j: neo4jOf(env), s3: s3Of(env) },
    taskQueue,
    freePorts: own.FLIGHTGRAPH_PORTS === 'free',
    prefersWheels: own.FLIGHTGRAPH_PROGRAMS === 'wheels',
    btsUrl: own.FLIGHTGRAPH_BTS_URL,
    webhookUrl: own.FLIGHTGRAPH_WEBHOOK_URL === 'off' ? null : own.FLIGHTGRAPH_WEBHOOK_URL,
    // Other programs share these variables, so a wrong one is refused only when a request needs it.
    proxies: {
      http: env.http_proxy ?? env.HTTP_PROXY,
      https: env.https_proxy ?? env.HTTPS_PROXY,
      except: env.no_proxy ?? env.NO_PROXY,
    },
    sources: sourceSettingsOf(env),
    stallAfterMs: own.FLIGHTGRAPH_STALL_AFTER,
    // Progress bars are drawn from heartbeats, and Temporal Cloud bills for each.
    heartbeatEveryMs: own.FLIGHTGRAPH_HEARTBEAT_EVERY ?? (env.TEMPORAL_ADDRESS === undefined ? 500 : 5000),
    slots: Number(own.FLIGHTGRAPH_WORKER_SLOTS ?? 2),
    metricsAddress: own.FLIGHTGRAPH_METRICS_ADDRESS,
    healthAddress: own.FLIGHTGRAPH_HEALTH_ADDRESS,
    explorerToken: own.FLIGHTGRAPH_EXPLORER_TOKEN,
    logLevel: own.FLIGHTGRAPH_LOG_LEVEL,
  };
}

/** The variables that reach these services, for other programs and other workers. */
export function variablesOf({ temporal, neo4j, s3 }: Connections): [name: string, value: string][] {
  const variables = {
    TEMPORAL_ADDRESS: temporal.address,
    TEMPORAL_NAMESPACE: temporal.namespace,
    TEMPORAL_TASK_QUEUE: temporal.taskQueue,
    FLIGHTGRAPH_TEMPORAL_UI: temporal.ui,
    NEO4J_URI: neo4j.uri,
    NEO4J_USERNAME: neo4j.username,
    NEO4J_PASSWORD: neo4j.password,
    NEO4J_DATABASE: neo4j.database,
    FLIGHTGRAPH_BUCKET: s3.bucket,
    AWS_ENDPOINT_URL_S3: s3.endpoint,
    AWS_REGION: s3.region,
    AWS_ACCESS_KEY_ID: s3.credentials?.accessKeyId,
    AWS_SECRET_ACCESS_KEY: s3.credentials?.secretAccessKey,
    AWS_SESSION_TOKEN: s3.credentials?.sessionToken,
  };
  return Object.entries(variables).filter((entry): entry is [string, string] => entry[1] !== undefined);
}

function temporalOf(env: Environment, taskQueue: string): TemporalConnection | undefined {
  if (env.TEMPORAL_ADDRESS === undefined) return undefined;
  const variables = checked(temporalVariables, env);
  const tls = {
    serverName: variables.TEMPORAL_TLS_SERVER_NAME,
    serverCa: pemOf(env, 'TEMPORAL_TLS_SERVER_CA_CERT'),
    clientCert: pemOf(env, 'TEMPORAL_TLS_CLIENT_CERT'),
    clientKey: pemOf(env, 'TEMPORAL_TLS_CLIENT_KEY'),
  };
  if ((tls.clientCert === undefined) !== (tls.clientKey === undefined)) {
    throw new UsageError('TEMPORAL_TLS_CLIENT_CERT_* and TEMPORAL_TLS_CLIENT_KEY_* go together. Set both or neither.');
  }
  const apiKey = variables.TEMPORAL_API_KEY;
  const implied = apiKey !== undefined || Object.values(tls).some((value) => value !== undefined);
  return {
    address: variables.TEMPORAL_ADDRESS,
    namespace: variables.TEMPORAL_NAMESPACE,
    taskQueue,
    apiKey,
    tls: (variables.TEMPORAL_TLS ?? implied) ? tls : undefined,
    ui: variables.FLIGHTGRAPH_TEMPORAL_UI?.replace(/\/$/, ''),
  };
}

function neo4jOf(env: Environment): Neo4jConnection | undefined {
  if (env.NEO4J_URI === undefined) return undefined;
  const { NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD, NEO4J_DATABASE } = checked(neo4jVariables, env);
  return { uri: NEO4J_URI, username: NEO4J_USERNAME, password: NEO4J_PASSWORD, database: NEO4J_DATABASE };
}

function s3Of(env: Environment): S3Connection | undefined {
  if (env.FLIGHTGRAPH_BUCKET === undefined) return undefined;
  const variables = checked(s3Variables, env);
  const endpoint = variables.AWS_ENDPOINT_URL_S3 ?? variables.AWS_ENDPOINT_URL;
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = variables;
  // Other stores ignore the region, but the SDK insists on one.
  const anyRegion = endpoint && !variables.AWS_PROFILE ? 'us-east-1' : undefined;
  return {
    bucket: variables.FLIGHTGRAPH_BUCKET,
    endpoint,
    region: variables.AWS_REGION ?? variables.AWS_DEFAULT_REGION ?? anyRegion,
    credentials:
      accessKeyId && secretAccessKey
        ? { accessKeyId, secretAccessKey, sessionToken: variables.AWS_SESSION_TOKEN }
        : undefined,
  };
}

/** The variables of a service are right or wrong together, and so are those of a source. Every other variable stands alone. */
const SERVICE_VARIABLES: Record<ServiceName, RegExp> = {
  temporal: /^(TEMPORAL_|FLIGHTGRAPH_TEMPORAL_)/,
  neo4j: /^NEO4J_/,
  s3: /^(AWS_|FLIGHTGRAPH_BUCKET$)/,
};

export interface SettingProblem {
  /** The service whose variables are wrong. It is missing from the settings, but must not be taken for a local one. */
  service: ServiceName | undefined;
  message: string;
}

/** Reads the settings that are right, and names those that are wrong. */
export function checkSettings(env: Environment = process.env): { settings: Settings; problems: SettingProblem[] } {
  const services = Object.keys(SERVICE_VARIABLES) as ServiceName[];
  const groups = new Map<string, Environment>();
  for (const [name, value] of Object.entries(env)) {
    const ofSource = Object.values(SOURCE_VARIABLES).find((variables) => variables.test(name));
    const group = services.find((service) => SERVICE_VARIABLES[service].test(name)) ?? `$${ofSource?.source ?? name}`;
    groups.set(group, { ...groups.get(group), [name]: value });
  }
  const right = {};
  const problems: SettingProblem[] = [];
  for (const [group, variables] of groups) {
    try {
      readSettings(variables);
      Object.assign(right, variables);
    } catch (error) {
      problems.push({ service: services.find((service) => service === group), message: messageOf(error) });
    }
  }
  return { settings: readSettings(right), problems };
}
