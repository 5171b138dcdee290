import { DefaultLogger, type Logger, type LogLevel } from '@temporalio/worker';

/** One JSON object a line on standard error. The SDK adds the workflow's and the activity's ids. */
export function jsonLogger(level: LogLevel): Logger {
  return new DefaultLogger(level, ({ level, message, timestampNanos, meta }) => {
    const time = new Date(Number(timestampNanos / 1_000_000n)).toISOString();
    process.stderr.write(`${JSON.stringify({ time, level: level.toLowerCase(), message, ...meta }, loggable)}\n`);
  });
}

function loggable(key: string, value: unknown): unknown {
  // Whoever has a task's token can complete the task.
  if (key === 'taskToken') return undefined;
  if (value instanceof Error) return value.stack?.includes(value.message) ? value.stack : value.message;
  return typeof value === 'bigint' ? String(value) : value;
}
