export { readWorkflow, type JobHandler, type ReadWorkflowOptions } from "./read-workflow.js";
