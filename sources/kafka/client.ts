import type * as Kafka from '@platformatic/kafka';
import type { KafkaConnection } from '../../model/connections.ts';
import { codeOf, isUntrustedCertificate, messageOf, ServiceError } from '../../model/errors.ts';
import { once } from '../../util/async.ts';

/** Kafka's Java client cuts a batch into blocks of Snappy, each after its length. They follow this mark and two versions. */
const SNAPPY_BLOCKS = Buffer.from('\x82SNAPPY\0', 'latin1');
const FIRST_BLOCK = 16;

/** The client library, which only those who use Kafka load, made to read every compression that producers write. */
export const loadClient = once(async (): Promise<typeof Kafka> => {
  const kafka = await import('@platformatic/kafka');
  const { snappy, zstd } = kafka.compressionsAlgorithms;
  const unpackBlock = snappy.decompressSync;
  Object.assign(snappy, {
    decompressSync: (bytes: Buffer) => Buffer.concat(snappyBlocks(bytes).map((block) => unpackBlock(block))),
  });
  // Node has zstd only from version 22 on.
  if (!zstd.available) {
    const { decompress } = await import('fzstd');
    Object.assign(zstd, { decompressSync: (bytes: Buffer) => Buffer.from(decompress(bytes)) });
  }
  return kafka;
});

function snappyBlocks(bytes: Buffer): Buffer[] {
  if (!bytes.subarray(0, SNAPPY_BLOCKS.length).equals(SNAPPY_BLOCKS)) return [bytes];
  const blocks: Buffer[] = [];
  for (let at = FIRST_BLOCK; at < bytes.length; at += 4 + bytes.readUInt32BE(at)) {
    blocks.push(bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at)));
  }
  return blocks;
}

/** What only an operator can mend, by Kafka's name for the error or else by the client's. */
const LASTING: Record<string, string | undefined> = {
  UNKNOWN_TOPIC_OR_PARTITION: 'there is no such topic. Create it, or check its name',
  TOPIC_AUTHORIZATION_FAILED: "access is denied. Allow the worker's user to Read the topic",
  UNSUPPORTED_SASL_MECHANISM: 'the broker does not offer this way to log in. Check FLIGHTGRAPH_KAFKA_SASL_MECHANISM',
  ILLEGAL_SASL_STATE: 'the broker takes no login at this port. Check the port, or unset FLIGHTGRAPH_KAFKA_USERNAME',
  SASL_AUTHENTICATION_FAILED: 'the login was refused. Check FLIGHTGRAPH_KAFKA_USERNAME and FLIGHTGRAPH_KAFKA_PASSWORD',
};

/** A topic that is being created is unknown until every broker has heard of it. */
const CREATION_MS = 15_000;

/** Names the topic, the cause and what to do. The client wraps the cause in errors of its own. */
export function kafkaFailure(error: unknown, url: string, { tls, sasl }: KafkaConnection): ServiceError {
  const causes = causesOf(error);
  const untrusted = causes.find(isUntrustedCertificate);
  const lasting = untrusted
    ? `the broker's certificate is not trusted (${codeOf(untrusted) ?? ''}). Name the PEM file of its authority in FLIGHTGRAPH_KAFKA_TLS_SERVER_CA_CERT_PATH`
    : causes.map((cause) => LASTING[(cause as { apiId?: string }).apiId ?? '']).find(Boolean);
  const retryForMs = lasting === LASTING.UNKNOWN_TOPIC_OR_PARTITION ? CREATION_MS : 0;
  if (lasting) return new ServiceError(`${url}: ${lasting}.`, { retryForMs });
  // A broker that expects another protocol only hangs up.
  const hint = causes.some((cause) => ['PLT_KFK_NETWORK', 'PLT_KFK_TIMEOUT'].includes(codeOf(cause) ?? ''))
    ? ` The worker connects ${tls ? 'with' : 'without'} TLS and ${sasl ? 'with' : 'without'} a login. Check the address and its FLIGHTGRAPH_KAFKA_* settings.`
    : '';
  return new ServiceError(`${url}: ${messageOf(causes.at(-1)).trim().replace(/\.$/, '')}.${hint}`);
}

/** The outermost first. */
function causesOf(error: unknown): unknown[] {
  if (!(error instanceof Error)) return [];
  const inner: unknown[] = error instanceof AggregateError ? error.errors : [error.cause];
  return [error, ...inner.flatMap(causesOf)];
}
