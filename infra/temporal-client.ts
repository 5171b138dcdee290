import type { Connection, ConnectionOptions } from '@temporalio/client';
import type { TemporalConnection } from '../model/connections.ts';
import { messageOf, ServiceError } from '../model/errors.ts';

type Server = Parameters<typeof connectionOptions>[0];

export async function connectClient(server: Server, connectTimeout: `${number}s`): Promise<Connection> {
  const { Connection } = await import('@temporalio/client');
  return Connection.connect({ ...clientOptions(server), connectTimeout });
}

/**
 * Explains a connection that has failed. The client's own error says only that its time ran out, and the worker's is a
 * dump of Rust values. One call that is not retried gives the reason, such as a certificate that is not trusted.
 */
export async function whyUnreachable(temporal: TemporalConnection, error: unknown): Promise<Error> {
  const { Connection, isGrpcServiceError } = await import('@temporalio/client');
  let connection: Connection | undefined;
  try {
    connection = Connection.lazy({ ...clientOptions(temporal), interceptors: [] });
    const { workflowService } = connection;
    await connection.withDeadline(Date.now() + 2000, () => workflowService.getSystemInfo({}));
    return unreachable(temporal, error);
  } catch (reason) {
    return unreachable(temporal, isGrpcServiceError(reason) ? tidied(reason.details) : error);
  } finally {
    await connection?.close();
  }
}

/** gRPC's text can span lines, and ends in a heading with nothing under it. */
function tidied(details: string): string {
  return details.replace(/\s+/g, ' ').replace(/\.? Resolution note: ?$/, '');
}

function clientOptions(server: Server): ConnectionOptions {
  // gRPC obeys https_proxy and http_proxy even for this machine, which no proxy can reach.
  const isLoopback = /^(127\.[\d.]+|localhost|\[::1\]):/.test(server.address);
  return { ...connectionOptions(server), channelArgs: isLoopback ? { 'grpc.enable_http_proxy': 0 } : {} };
}

interface SharedOptions {
  address: string;
  apiKey: string | undefined;
  tls:
    | false
    | { serverNameOverride?: string; serverRootCACertificate?: Buffer; clientCertPair?: { crt: Buffer; key: Buffer } };
}

/** The options that the client's and the worker's connections have in common. */
export function connectionOptions({
  address,
  apiKey,
  tls,
}: Pick<TemporalConnection, 'address' | 'apiKey' | 'tls'>): SharedOptions {
  if (!tls) return { address, apiKey, tls: false };
  const { serverName, serverCa, clientCert, clientKey } = tls;
  return {
    address,
    apiKey,
    tls: {
      serverNameOverride: serverName,
      serverRootCACertificate: serverCa === undefined ? undefined : Buffer.from(serverCa),
      clientCertPair:
        clientCert && clientKey ? { crt: Buffer.from(clientCert), key: Buffer.from(clientKey) } : undefined,
    },
  };
}

export function unreachable({ address, tls }: TemporalConnection, cause: unknown): Error {
  const settings = tls ? 'TEMPORAL_ADDRESS, and the certificates in TEMPORAL_TLS_*' : 'and TEMPORAL_ADDRESS';
  return new ServiceError(
    `Temporal at ${address} cannot be reached (${messageOf(cause)}). Check that it is running, ${settings}.`,
    { cause },
  );
}

/** gRPC's CANCELLED, DEADLINE_EXCEEDED, RESOURCE_EXHAUSTED, FAILED_PRECONDITION (no worker for a query) and UNAVAILABLE. */
const OUTAGE_CODES: unknown[] = [1, 4, 8, 9, 14];

/** Whether a call to Temporal failed in a way that a later one may not. */
export function isOutage(error: unknown): boolean {
  return error instanceof Error && (('code' in error && OUTAGE_CODES.includes(error.code)) || isOutage(error.cause));
}
