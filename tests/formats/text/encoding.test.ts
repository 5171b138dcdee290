import { expect, test } from 'vitest';
import { decoderOf } from '../../../formats/text/encoding.ts';

test('text that is partly UTF-8 and partly Windows-1252 keeps both, wherever a chunk ends', () => {
  const bytes = Buffer.concat([Buffer.from('\uFEFFRío '), Buffer.from('Café \x80', 'latin1')]);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const decoder = decoderOf('Windows-1252');
    const text = decoder.write(bytes.subarray(0, cut)) + decoder.write(bytes.subarray(cut)) + decoder.end();
    expect(text).toBe('Río Café €');
  }
});
