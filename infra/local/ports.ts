import { randomInt } from 'node:crypto';
import getPort, { clearLockedPorts } from 'get-port';

export const LOOPBACK = '127.0.0.1';

/** Below the range from which systems take the ports of outgoing connections. */
const FREE_RANGE = [20_000, 32_000] as const;

function firstFree(ports: Iterable<number>): Promise<number> {
  // get-port withholds a port that it has given out lately, but a program that is started again should keep its own.
  clearLockedPorts();
  // macOS lets a loopback listener shadow one on all interfaces. Without a host, get-port tries every interface.
  return getPort({ port: ports, host: process.platform === 'darwin' ? undefined : LOOPBACK });
}

export async function isFree(port: number): Promise<boolean> {
  return (await firstFree([port])) === port;
}

/** The first free one of the preferred ports, else any free port. `taken` holds those promised to other services. */
export function choosePort(preferred: (number | undefined)[], taken: Set<number>): Promise<number> {
  function* candidates(): Generator<number> {
    for (const port of [...preferred, ...Array.from({ length: 200 }, () => randomInt(...FREE_RANGE))]) {
      if (port === undefined || taken.has(port)) continue;
      taken.add(port);
      yield port;
    }
  }
  return firstFree(candidates());
}
