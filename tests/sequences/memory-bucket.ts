import { createHash } from 'node:crypto';

export const sha256 = (text) => createHash('sha256').update(text).digest('hex');

/** A bucket in memory, so that thousands of sequences take seconds. The live tests hold the real one to the same faults. */
export class MemoryBucket {
  objects = new Map();
  /** An ETag follows from the content and from how it was uploaded, so a restored copy has another one. */
  copies = 0;

  url = (key) => key;

  write(key, text, time = Date.now()) {
    const etag = `"${sha256(text + this.copies).slice(0, 32)}"`;
    this.objects.set(key, { key, text, etag, size: text.length, modified: new Date(time) });
  }

  restore(timeOfCopy) {
    this.copies++;
    for (const { key, text } of [...this.objects.values()]) this.write(key, text, timeOfCopy(key));
  }

  async list(prefix) {
    const keys = [...this.objects.keys()].filter((key) => key.startsWith(prefix)).sort();
    return keys.map((key) => ({ ...this.objects.get(key), text: undefined }));
  }

  async getText(key) {
    return this.objects.get(key) ?? null;
  }

  async putText(key, text) {
    this.write(key, text);
    return true;
  }

  async hash(key, { bytes } = {}) {
    const object = this.objects.get(key);
    return object ? { etag: object.etag, sha256: sha256(object.text.slice(0, bytes)) } : null;
  }
}
