import { once } from 'node:events';
import { isIP } from 'node:net';
import { connect } from 'node:tls';
import { codeOf, isUntrustedCertificate } from '../../model/errors.ts';

const BOLT_PORT = 7687;
const TIMEOUT_MS = 5000;

/**
 * The code with which Node refuses the certificate of the Neo4j at this address, if it does. The driver reports that
 * with the same code as a server that is down, so this shakes hands once more.
 */
export async function certificateFault(uri: string): Promise<string | undefined> {
  const { protocol, hostname, port } = new URL(uri);
  if (!protocol.endsWith('+s:')) return undefined;
  const host = hostname.replace(/^\[|\]$/g, '');
  const socket = connect({ host, port: Number(port || BOLT_PORT), servername: isIP(host) ? undefined : host });
  try {
    await once(socket, 'secureConnect', { signal: AbortSignal.timeout(TIMEOUT_MS) });
    return undefined;
  } catch (error) {
    return isUntrustedCertificate(error) ? codeOf(error) : undefined;
  } finally {
    socket.destroy();
  }
}
