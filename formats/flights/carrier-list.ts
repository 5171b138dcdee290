import type { ImportedReference } from '../../model/network/reference.ts';
import type { List, ListFormat, WarnOfLines } from '../reference/list.ts';

export const CARRIER_LIST: ListFormat = {
  name: 'carriers',
  read: (list, warn) => Promise.resolve({ carriers: carriersOf(list, warn) }),
  merge: (older, newer) => {
    const byCode = new Map([...older.carriers, ...newer.carriers].map((carrier) => [carrier.code, carrier]));
    return { carriers: [...byCode.values()] };
  },
};

function carriersOf({ rows }: List, warn: WarnOfLines): ImportedReference['carriers'] {
  const carriers = rows.map(({ code, name, description }) => ({
    code: code?.toUpperCase(),
    name: name ?? description,
  }));
  warn(
    'found no code or no name',
    rows.filter((_, at) => !carriers[at]?.code || !carriers[at].name).map(({ line }) => line),
  );
  return carriers.flatMap(({ code, name }) => (code && name ? [{ code, name }] : []));
}
