const REDRAW_MS = 200;
const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

export interface Progress {
  text: string;
  /** From 0 to 1, if the end is known. */
  fraction?: number;
}

/** Keeps one line of a terminal up to date while `work` runs. Quick work shows nothing. */
export async function withProgressBar<T>(
  progress: () => Progress,
  work: () => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return work();
  const timer = setInterval(() => {
    // A line that wraps cannot be erased.
    stderr.write(ERASE_LINE + progressLine(progress()).slice(0, (stderr.columns || 80) - 1));
  }, REDRAW_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    stderr.write(ERASE_LINE);
  }
}

function progressLine({ text, fraction }: Progress): string {
  if (fraction === undefined) return text;
  const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${String(Math.floor(fraction * 100)).padStart(3)}%  ${text}`;
}
