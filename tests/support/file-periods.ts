import { inject } from 'vitest';
import { openData } from '../../client/query.ts';
import { Session } from '../../client/session.ts';
import { readSettings } from '../../infra/settings.ts';
import { closing } from './leftovers.ts';

const { demo, home } = inject('files');
const quiet = { say: () => undefined, onProgress: () => undefined };
const session = new Session(readSettings({ FLIGHTGRAPH_HOME: home }), 'test', quiet);

/** Files as a period, with the options of `query --file`. */
export async function periodOfFile(file, options = {}) {
  return closing(await openData(session, { file, ...options }));
}

/** The flights of January to June 2001, which every user has. */
export const periodOfDemo = (period = '2001-01', options = {}) => periodOfFile(demo, { period, ...options });
