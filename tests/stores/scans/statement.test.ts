import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFlightFilter } from '../../../analysis/flights/entries.ts';
import { conditionSql, statement } from '../../../stores/scans/statement.ts';
import { AWKWARD, forAll, quoted } from '../../analysis/arbitrary.ts';

test('no text of a condition reaches the SQL', () =>
  forAll(200, [fc.oneof(fc.string(), fc.constantFrom(...AWKWARD))], async (text) => {
    const parsed = parseFlightFilter({ where: `tail = ${quoted(text)} or carrier in (${quoted(text)})` });
    expect(statement((bind) => conditionSql(parsed, ({ name }) => name, bind))).toEqual({
      sql: '((upper(tail) = upper($1::VARCHAR)) OR (upper(carrier) IN (upper($2::VARCHAR))))',
      values: [text, text],
    });
  }));
