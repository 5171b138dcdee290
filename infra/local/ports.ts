import { randomInt } from 'node:crypto';
import { connect, createServer } from 'node:net';
import { FlightgraphError } from '../../model/errors.ts';

export const LOOPBACK = '127.0.0.1';

/** Below the range from which systems take the ports of outgoing connections. */
const FREE_RANGE = [20_000, 32_000] as const;

export async function isFree(port: number): Promise<boolean> {
  // macOS lets a loopback listener shadow one on all interfaces, so binding alone would prove nothing there.
  if (process.platform === 'darwin' && (await accepts(port))) return false;
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(true)));
  });
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK).once('error', () => resolve(false));
    socket.once('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}

/** The first free one of the preferred ports, else any free port. `taken` holds those promised to other services. */
export async function choosePort(preferred: (number | undefined)[], taken: Set<number>): Promise<number> {
  for (const port of [...preferred, ...Array.from({ length: 200 }, () => randomInt(...FREE_RANGE))]) {
    if (port === undefined || taken.has(port)) continue;
    taken.add(port);
    if (await isFree(port)) return port;
  }
  throw new FlightgraphError(`No port on ${LOOPBACK} can be opened. Check that this user may listen on loopback.`);
}
