// Loaded into the measured process, which then reports its peak resident memory as it exits.
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS * 1024)));
