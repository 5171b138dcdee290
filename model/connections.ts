export interface TemporalConnection {
  address: string;
  namespace: string;
  taskQueue: string;
  apiKey?: string;
  /** Certificates and keys as PEM text. */
  tls?: { serverName?: string; serverCa?: string; clientCert?: string; clientKey?: string };
  /** The web UI, where it is known. */
  ui?: string;
}

export interface Neo4jConnection {
  uri: string;
  username: string;
  /** Absent for a server without authentication. */
  password?: string;
  database: string;
  /** Neo4j Browser, where it is known. */
  browser?: string;
}

export interface S3Connection {
  bucket: string;
  /** Set for anything but AWS itself. */
  endpoint?: string;
  region?: string;
  /** Absent when the AWS SDK's own chain finds them. */
  credentials?: { accessKeyId: string; secretAccessKey: string; sessionToken?: string };
  /** Requests carry no credentials. */
  anonymous?: boolean;
  /** Where the SDK's chain must not look, because it would find the credentials of another store. */
  withheld?: 'environment' | 'everywhere';
  /** Someone else's bucket, which may be in any region. */
  isSource?: boolean;
}

/** The store in which the buckets of S3 sources are. `isOwn` if the pipeline's bucket is there too. */
export type SourceStore = Omit<S3Connection, 'bucket'> & { isOwn: boolean };

export const SASL_MECHANISMS = ['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'] as const;

export interface KafkaConnection {
  /** Certificates and keys as PEM text. */
  tls?: { ca?: string; cert?: string; key?: string };
  sasl?: { mechanism: (typeof SASL_MECHANISMS)[number]; username: string; password: string };
  /** The brokers, as `HOST:PORT`, that the login or the client's certificate is for. */
  brokers?: string[];
}

/** How a worker reaches sources. Which source it is, is in each request. */
export interface SourceConnections {
  s3: SourceStore;
  kafka: KafkaConnection;
}

/** The proxies for downloads and the webhook. An address can hold a password. */
export interface Proxies {
  http?: string;
  https?: string;
  /** The hosts that are reached directly, as NO_PROXY lists them. */
  except?: string;
}

/** How to reach the three services. */
export interface Connections {
  temporal: TemporalConnection;
  neo4j: Neo4jConnection;
  s3: S3Connection;
}

export type ServiceName = keyof Connections;

/** Whether one service, or the worker, answers. */
export interface ServiceHealth {
  service: string;
  problem: string | null;
}
