// What the manual promises, written as plainly as possible and with none of the product's code.

export class Manual {
  months = {};
  /** What each key in raw/ held when a backfill last took it, and what has been put there since. */
  taken = {};
  waiting = {};
  failures = [];

  deliver({ name, file, time, force = false }) {
    if (file.fault) return void this.failures.push({ name, file, time });
    // A file with too many rejects has been read, so its month is known. Of an unreadable file, only its name can tell.
    const isMended = (failed) =>
      failed.name === name &&
      failed.time < time &&
      (failed.file.fault === 'rejects' ? failed.file.month === file.month : name.includes(file.month));
    this.failures = this.failures.filter((failed) => !isMended(failed));

    const month = this.monthOf(file.month);
    if (time < Math.max(month.accepted?.time ?? 0, month.removedAt ?? 0)) return;
    const rowsNow = month.removedAt ? 0 : (month.accepted?.file.rows ?? 0);
    if (!force && file.rows < rowsNow / 2) month.held.push({ file, time });
    else this.accept(month, { file, time });
  }

  accept(month, delivered) {
    month.accepted = delivered;
    month.removedAt = null;
    month.held = month.held.filter(({ time }) => time > delivered.time);
  }

  put({ name, file, time }) {
    this.waiting[name] = { name, file, time };
  }

  remove({ month, time }) {
    Object.assign(this.monthOf(month), { removedAt: time, held: [] });
  }

  backfill({ force }) {
    for (const object of Object.values(this.waiting).sort((a, b) => a.time - b.time)) {
      if (this.taken[object.name] !== object.file.text) this.deliver(object);
      this.taken[object.name] = object.file.text;
    }
    this.waiting = {};
    for (const month of force ? Object.values(this.months) : []) {
      if (month.accepted) month.removedAt = null;
      const [newest] = month.held.toSorted((a, b) => b.time - a.time);
      if (newest) this.accept(month, newest);
    }
  }

  /** A restore changes nothing, but an object that no backfill has taken yet counts as put when it was copied. */
  restore({ timeOfCopy }) {
    for (const object of Object.values(this.waiting)) object.time = timeOfCopy(object.name);
  }

  monthOf(month) {
    return (this.months[month] ??= { accepted: null, removedAt: null, held: [] });
  }

  view() {
    const months = Object.entries(this.months).map(([name, { accepted, removedAt, held }]) => [
      name,
      { rows: removedAt ? null : (accepted?.file.text ?? null), isHeld: held.length > 0 },
    ]);
    return { months: Object.fromEntries(months), failed: this.failures.map(({ name }) => name).sort() };
  }
}
