// What routines and workflows cost beyond the work they run: every function here returns at once.
import { benchOptions } from "../harness/options.js";
import { benchRoutines } from "./routines.js";
import { benchWorkflows } from "./workflows.js";

const { quick } = benchOptions();
await benchRoutines(quick);
await benchWorkflows(quick);
