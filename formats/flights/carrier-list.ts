import type { ImportedReference } from '../../model/network/reference.ts';
import type { List, ListFormat, WarnOfLines } from '../reference/list.ts';
import { CARRIER_FIELDS } from '../reference/names.ts';

export const CARRIER_LIST: ListFormat = {
  name: 'carriers',
  fields: CARRIER_FIELDS,
  severalCodes: false,
  read: (list, warn) => {
    const carriers = carriersOf(list, warn);
    return Promise.resolve({ entries: new Set(carriers.map(({ code }) => code)).size, table: { carriers } });
  },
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
