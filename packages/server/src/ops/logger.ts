export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** Where a server reports. A pino logger is one. An error is in the field `err`. */
export interface Logger {
  debug(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

/** Lines wait while they cannot be written. Past this, new ones are dropped. */
const MAX_UNWRITTEN_BYTES = 128 * 2 ** 10;

const ignore = (): void => {};

export const SILENT: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** Writes JSON lines to standard output. */
export async function createLogger(level: LogLevel): Promise<Logger> {
  if (level === "silent") return SILENT;
  const { default: pino } = await import("pino");
  const options = {
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  const output = pino.destination({ sync: true, maxLength: MAX_UNWRITTEN_BYTES });
  // Unheard, the error would end the process: the log may be on the very disk that is full.
  let hasFailed = false;
  output.on("error", () => (hasFailed = true));
  const write = (line: string): void => {
    if (hasFailed) {
      hasFailed = false;
      // This tries the lines that wait, which a line that finds no room would not.
      output.write("");
    }
    output.write(line);
  };
  return pino<never>(options, { write });
}
