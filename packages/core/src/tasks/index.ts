export type { AbortOptions } from "../collections/on-abort.js";
export type {
  BufferOptions,
  OverflowPolicy,
  SubscribeOptions,
  Subscription,
} from "../collections/subscription.js";
export { CycleError } from "../graph/graph-error.js";
export {
  after,
  before,
  decider,
  repeat,
  retry,
  RUN_AGAIN,
  type RepeatOptions,
} from "./middleware.js";
export { MemoryPubSub, type MemoryPubSubOptions, type PubSub } from "./pub-sub.js";
export type { Backoff, RetryOptions } from "./retry-policy.js";
export { RoutineGroup, type RoutineGroupOptions, type RoutineStats } from "./routine-group.js";
export type {
  Middleware,
  Routine,
  RoutineCache,
  RoutineContext,
  RoutineFailure,
  RoutineFunction,
  RoutineId,
  RoutineInfo,
  RoutineOptions,
  RoutineState,
} from "./routine.js";
export { sleep, type SleepOptions } from "./timers.js";
export type { JobSource } from "./workflow/from-graph.js";
export type {
  JobContext,
  JobDefinition,
  JobFunction,
  JobId,
  JobInfo,
  JobOptions,
  JobResults,
  JobState,
  StopJobOptions,
  WorkflowEvents,
  WorkflowState,
} from "./workflow/job.js";
export { WorkflowError } from "./workflow/workflow-error.js";
export {
  Workflow,
  type FromGraphOptions,
  type RunJobOptions,
  type WorkflowOptions,
} from "./workflow/workflow.js";
