import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Connections, Neo4jConnection, S3Connection, TemporalConnection } from '../model/connections.ts';
import { messageOf, UsageError } from '../model/errors.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Settings {
  home: string;
  /** Where fetched programs and the demo data are kept. Several homes can share it. */
  downloads: string;
  /** The services that are someone's own. Each other one is run locally. */
  configured: Partial<Connections>;
  taskQueue: string;
  /** Whether local services skip their usual ports. */
  freePorts: boolean;
  /** A template for BTS's monthly zips, when it is not the usual one. */
  btsUrl?: string;
  metricsAddress?: string;
  healthAddress?: string;
  logLevel: (typeof LOG_LEVELS)[number];
}

const LOG_LEVELS = ['DEBUG', 'INFO', 'WARN', 'ERROR'] as const;
const HOST_AND_PORT = /^(\[[\da-f:]+\]|[\w.-]+):\d{1,5}$/i;

/** Reads and checks every variable. This is the only place that knows their names. An empty variable is not set. */
export function readSettings(environment: Environment = process.env): Settings {
  const env = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
  const home = resolve(env.FLIGHTGRAPH_HOME ?? join(homedir(), '.flightgraph'));
  const taskQueue = env.TEMPORAL_TASK_QUEUE ?? 'flightgraph';
  const logLevel = LOG_LEVELS.find((level) => level === (env.FLIGHTGRAPH_LOG_LEVEL ?? 'INFO').toUpperCase());
  if (!logLevel) throw new UsageError(`FLIGHTGRAPH_LOG_LEVEL must be one of ${LOG_LEVELS.join(', ').toLowerCase()}.`);
  return {
    home,
    downloads: resolve(env.FLIGHTGRAPH_DOWNLOADS ?? join(home, 'downloads')),
    configured: { temporal: temporalOf(env, taskQueue), neo4j: neo4jOf(env), s3: s3Of(env) },
    taskQueue,
    freePorts: checked(env, 'FLIGHTGRAPH_PORTS', /^(usual|free)$/, '"usual" or "free"') === 'free',
    btsUrl: checked(
      env,
      'FLIGHTGRAPH_BTS_URL',
      /^https?:\/\/(?=.*\{YYYY\})(?=.*\{M\})[^@]+$/,
      'an http(s) address with {YYYY} and {M} in it, and no password',
    ),
    metricsAddress: checked(env, 'FLIGHTGRAPH_METRICS_ADDRESS', /^[\d.]+:\d+$/, 'IP:PORT, such as 127.0.0.1:9464'),
    healthAddress: checked(env, 'FLIGHTGRAPH_HEALTH_ADDRESS', /^[\d.]+:\d+$/, 'IP:PORT, such as 127.0.0.1:9465'),
    logLevel,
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

// The message leaves the value out, since an address can hold a password.
function checked(env: Environment, name: string, pattern: RegExp, expected: string): string | undefined {
  const value = env[name];
  if (value !== undefined && !pattern.test(value)) throw new UsageError(`${name} must be ${expected}.`);
  return value;
}

function temporalOf(env: Environment, taskQueue: string): TemporalConnection | undefined {
  const address = checked(env, 'TEMPORAL_ADDRESS', HOST_AND_PORT, 'HOST:PORT, such as localhost:7233');
  if (address === undefined) return undefined;
  const tls = {
    serverName: env.TEMPORAL_TLS_SERVER_NAME,
    serverCa: pemOf(env, 'TEMPORAL_TLS_SERVER_CA_CERT'),
    clientCert: pemOf(env, 'TEMPORAL_TLS_CLIENT_CERT'),
    clientKey: pemOf(env, 'TEMPORAL_TLS_CLIENT_KEY'),
  };
  if ((tls.clientCert === undefined) !== (tls.clientKey === undefined)) {
    throw new UsageError('TEMPORAL_TLS_CLIENT_CERT_* and TEMPORAL_TLS_CLIENT_KEY_* go together. Set both or neither.');
  }
  const apiKey = env.TEMPORAL_API_KEY;
  const asked = checked(env, 'TEMPORAL_TLS', /^(true|false|1|0)$/i, '"true" or "false"');
  const implied = apiKey !== undefined || Object.values(tls).some((value) => value !== undefined);
  return {
    address,
    namespace: env.TEMPORAL_NAMESPACE ?? 'default',
    taskQueue,
    apiKey,
    tls: (asked === undefined ? implied : /^(true|1)$/i.test(asked)) ? tls : undefined,
    ui: checked(env, 'FLIGHTGRAPH_TEMPORAL_UI', /^https?:\/\//, 'an http(s) address')?.replace(/\/$/, ''),
  };
}

function pemOf(env: Environment, prefix: string): string | undefined {
  const path = env[`${prefix}_PATH`];
  if (path === undefined) return env[`${prefix}_DATA`];
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new UsageError(`${prefix}_PATH names a file that cannot be read: ${messageOf(error)}.`);
  }
}

function neo4jOf(env: Environment): Neo4jConnection | undefined {
  const uri = checked(
    env,
    'NEO4J_URI',
    /^(bolt|neo4j)(\+s|\+ssc)?:\/\/[^@\s]+$/,
    'a bolt:// or neo4j:// address without a password, such as bolt://localhost:7687',
  );
  if (uri === undefined) return undefined;
  return {
    uri,
    username: env.NEO4J_USERNAME ?? 'neo4j',
    password: env.NEO4J_PASSWORD,
    database: env.NEO4J_DATABASE ?? 'neo4j',
  };
}

function s3Of(env: Environment): S3Connection | undefined {
  const bucket = checked(
    env,
    'FLIGHTGRAPH_BUCKET',
    /^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/,
    "a bucket's name, without s3:// or a path",
  );
  if (bucket === undefined) return undefined;
  const [endpoint] = ['AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL'].flatMap(
    (name) => checked(env, name, /^https?:\/\/[^@\s]+$/, 'an http(s) address without a password') ?? [],
  );
  const {
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
  } = env;
  return {
    bucket,
    endpoint,
    // Other stores ignore the region, but the SDK insists on one.
    region: env.AWS_REGION ?? env.AWS_DEFAULT_REGION ?? (endpoint && !env.AWS_PROFILE ? 'us-east-1' : undefined),
    credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined,
  };
}
