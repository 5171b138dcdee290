// The settings with which a worker reaches sources.
import * as z from 'zod';
import {
  type KafkaConnection,
  type S3Connection,
  SASL_MECHANISMS,
  type SourceConnections,
  type SourceStore,
} from '../model/connections.ts';
import { UsageError } from '../model/errors.ts';
import { brokerName, brokersIn } from '../model/sources/address.ts';
import { checked, type Environment, matching, onOrOff, pemOf, text } from './variables.ts';

/** Each is absent if none of its variables is set. */
export interface SourceSettings {
  /** What differs from the pipeline's own store. The endpoint can be `aws`. */
  s3?: Omit<SourceStore, 'isOwn'>;
  kafka?: KafkaConnection;
  /** A mirror of BTS. Its query can hold a token, so no workflow is given that. */
  bts?: string;
}

export const SOURCE_VARIABLES = { s3: /^FLIGHTGRAPH_SOURCE_/, kafka: /^FLIGHTGRAPH_KAFKA_/ };

const s3Variables = z.object({
  FLIGHTGRAPH_SOURCE_ENDPOINT: matching(
    /^(own|aws|https?:\/\/[^@\s]+)$/,
    '"own", "aws" or an http(s) address without a password',
  ),
  FLIGHTGRAPH_SOURCE_REGION: text,
  FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID: text,
  FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY: text,
  FLIGHTGRAPH_SOURCE_SESSION_TOKEN: text,
  FLIGHTGRAPH_SOURCE_ANONYMOUS: onOrOff,
});

const kafkaVariables = z.object({
  FLIGHTGRAPH_KAFKA_TLS: onOrOff,
  FLIGHTGRAPH_KAFKA_BROKERS: matching(/^[^\s,/@]+(, ?[^\s,/@]+)*$/, 'HOST:PORT, with commas between several'),
  FLIGHTGRAPH_KAFKA_USERNAME: text,
  FLIGHTGRAPH_KAFKA_PASSWORD: text,
  FLIGHTGRAPH_KAFKA_SASL_MECHANISM: z
    .string()
    .toUpperCase()
    .pipe(z.enum(SASL_MECHANISMS, `one of ${SASL_MECHANISMS.join(', ')}`))
    .default('PLAIN'),
});

export function sourceSettingsOf(env: Environment): SourceSettings {
  const isSet = (variables: RegExp): boolean =>
    Object.entries(env).some(([name, value]) => variables.test(name) && value !== undefined);
  return {
    ...(isSet(SOURCE_VARIABLES.s3) && { s3: s3Of(env) }),
    ...(isSet(SOURCE_VARIABLES.kafka) && { kafka: kafkaOf(env) }),
    ...(env.FLIGHTGRAPH_BTS_URL !== undefined && { bts: env.FLIGHTGRAPH_BTS_URL }),
  };
}

/** The pipeline's keys and region are for its own store, and go to no other. */
export function sourceConnections({ s3 = {}, kafka = {} }: SourceSettings, own: S3Connection): SourceConnections {
  const { endpoint, region, credentials, anonymous } = s3;
  if (endpoint === undefined) {
    const store = { endpoint: own.endpoint, region: region ?? own.region, credentials: credentials ?? own.credentials };
    return { s3: { ...store, anonymous, isOwn: true }, kafka };
  }
  const address = endpoint === 'aws' ? undefined : endpoint;
  const store = { endpoint: address, region: region ?? 'us-east-1', credentials };
  const withheld = credentials ? undefined : withheldFromAws(own);
  return { s3: { ...store, anonymous, withheld, isOwn: address === own.endpoint }, kafka };
}

/** Where AWS's own search for credentials would find those of the pipeline's store, if that is not at AWS. */
function withheldFromAws({ endpoint, credentials }: S3Connection): S3Connection['withheld'] {
  if (endpoint === undefined || new URL(endpoint).hostname.endsWith('.amazonaws.com')) return undefined;
  if (!credentials) return 'everywhere';
  return credentials.accessKeyId === process.env.AWS_ACCESS_KEY_ID ? 'environment' : undefined;
}

function s3Of(env: Environment): SourceSettings['s3'] {
  const variables = checked(s3Variables, env);
  const { FLIGHTGRAPH_SOURCE_ENDPOINT: endpoint, FLIGHTGRAPH_SOURCE_ANONYMOUS: anonymous } = variables;
  const keys = 'FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID and FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY';
  const [accessKeyId, secretAccessKey] =
    bothOrNeither(keys, variables.FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID, variables.FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY) ??
    [];
  const sessionToken = variables.FLIGHTGRAPH_SOURCE_SESSION_TOKEN;
  const credentials = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined;
  if (anonymous && credentials) throw new UsageError(`Set either FLIGHTGRAPH_SOURCE_ANONYMOUS, or ${keys}.`);
  if (endpoint?.startsWith('http') && !anonymous && !credentials) {
    throw new UsageError(
      `The store at FLIGHTGRAPH_SOURCE_ENDPOINT needs ${keys}, or FLIGHTGRAPH_SOURCE_ANONYMOUS=true.`,
    );
  }
  const region = variables.FLIGHTGRAPH_SOURCE_REGION;
  return { endpoint: endpoint === 'own' ? undefined : endpoint, region, credentials, anonymous };
}

function kafkaOf(env: Environment): KafkaConnection {
  const variables = checked(kafkaVariables, env);
  const ca = pemOf(env, 'FLIGHTGRAPH_KAFKA_TLS_SERVER_CA_CERT');
  const client = bothOrNeither(
    'FLIGHTGRAPH_KAFKA_TLS_CLIENT_CERT_* and FLIGHTGRAPH_KAFKA_TLS_CLIENT_KEY_*',
    pemOf(env, 'FLIGHTGRAPH_KAFKA_TLS_CLIENT_CERT'),
    pemOf(env, 'FLIGHTGRAPH_KAFKA_TLS_CLIENT_KEY'),
  );
  const login = bothOrNeither(
    'FLIGHTGRAPH_KAFKA_USERNAME and FLIGHTGRAPH_KAFKA_PASSWORD',
    variables.FLIGHTGRAPH_KAFKA_USERNAME,
    variables.FLIGHTGRAPH_KAFKA_PASSWORD,
  );
  const brokers = variables.FLIGHTGRAPH_KAFKA_BROKERS;
  // A password goes out in the clear only if the user says so.
  const usesTls = variables.FLIGHTGRAPH_KAFKA_TLS ?? (ca ?? client ?? login) !== undefined;
  return {
    tls: usesTls ? { ca, cert: client?.[0], key: client?.[1] } : undefined,
    sasl: login && { mechanism: variables.FLIGHTGRAPH_KAFKA_SASL_MECHANISM, username: login[0], password: login[1] },
    brokers: brokers === undefined ? undefined : brokersIn(brokers.replaceAll(' ', '')).map(brokerName),
  };
}

function bothOrNeither(names: string, first?: string, second?: string): [string, string] | undefined {
  if (first !== undefined && second !== undefined) return [first, second];
  if (first === undefined && second === undefined) return undefined;
  throw new UsageError(`${names} go together. Set both or neither.`);
}
