import type { Connection, ConnectionOptions } from '@temporalio/client';
import type { TemporalConnection } from '../model/connections.ts';
import { connectionOptions, unreachable } from './temporal-options.ts';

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
