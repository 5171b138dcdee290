// How a user names a source. An address is kept in histories and schedules, so it can hold no secret. One that is refused
// may hold one, and is left out of the message.
import type { KafkaConnection } from '../connections.ts';
import { UsageError } from '../errors.ts';

export interface S3Address {
  type: 's3';
  bucket: string;
  /** An object's key or a folder, as it is in the store. Nothing in it is escaped. */
  key: string;
}

export interface KafkaAddress {
  type: 'kafka';
  url: string;
  /** Any one of them is enough to find the others. */
  brokers: { host: string; port: number }[];
  topic: string;
}

export type SourceAddress = { type: 'bts' } | S3Address | KafkaAddress;

const KAFKA_PORT = 9092;

/** Spark and Hadoop write `s3a://`. */
const S3_SCHEME = /^s3a?:\/\//i;

/** The type of source that an address names, or that a delivery's origin is in. */
export function sourceTypeOf(text = ''): SourceAddress['type'] | undefined {
  if (text === 'bts') return 'bts';
  return S3_SCHEME.test(text) ? 's3' : text.startsWith('kafka://') ? 'kafka' : undefined;
}

export function parseSource(text: string): SourceAddress {
  switch (sourceTypeOf(text)) {
    case 'bts':
      return { type: 'bts' };
    case 's3':
      return parseS3Address(text);
    case 'kafka':
      return parseKafkaAddress(text);
    case undefined:
      throw new UsageError('--source must be s3://BUCKET/PREFIX/, kafka://HOST:PORT/TOPIC or bts.');
  }
}

export function parseS3Address(text: string): S3Address {
  const [, bucket, key = ''] = /^([\w.-]{3,255})(?:\/(.*))?$/s.exec(text.replace(S3_SCHEME, '')) ?? [];
  if (bucket !== undefined) return { type: 's3', bucket, key };
  throw new UsageError(
    'An S3 address is s3://BUCKET/KEY or s3://BUCKET/PREFIX/. The store and the credentials go in the FLIGHTGRAPH_SOURCE_* settings.',
  );
}

/** The brokers of a list such as `a:9092,b`. One that cannot be read has no host. */
export function brokersIn(hosts: string): KafkaAddress['brokers'] {
  return hosts.split(',').map((broker) => {
    const [, name, ipv6, port = KAFKA_PORT] = /^(?:([\w.-]+)|\[([\da-f:]+)\])(?::(\d+))?$/i.exec(broker) ?? [];
    return { host: name ?? ipv6 ?? '', port: Number(port) };
  });
}

export function brokerName({ host, port }: KafkaAddress['brokers'][number]): string {
  return `${host.toLowerCase()}:${port}`;
}

/** The brokers of an address that a connection's login was not given for. Anyone who can start a workflow can name one. */
export function strangersIn({ brokers }: KafkaAddress, { sasl, tls, brokers: known = [] }: KafkaConnection): string[] {
  return (sasl ?? tls?.cert) ? brokers.map(brokerName).filter((name) => !known.includes(name)) : [];
}

/** What a workflow is told of a mirror of BTS. A history is no place for a query, which can hold a token. */
export function withoutQuery(template: string | undefined): string | undefined {
  return template?.replace(/\?.*/s, '?');
}

function parseKafkaAddress(url: string): KafkaAddress {
  const [, hosts = '', topic] = /^kafka:\/\/([^/]+)\/([\w.-]{1,249})\/?$/.exec(url) ?? [];
  const brokers = brokersIn(hosts);
  const areSound = brokers.every(({ host, port }) => host !== '' && port > 0 && port < 2 ** 16);
  if (topic !== undefined && areSound) return { type: 'kafka', url, brokers, topic };
  throw new UsageError(
    'A Kafka address is kafka://HOST:PORT/TOPIC, with commas between several brokers. The login goes in the FLIGHTGRAPH_KAFKA_* settings.',
  );
}
