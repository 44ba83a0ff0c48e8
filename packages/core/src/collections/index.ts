export { Borrower, type Loan } from "./borrower.js";
export { BoundedQueue, type BoundedQueueOptions } from "./bounded-queue.js";
export { Broadcast, type BroadcastOptions } from "./broadcast.js";
export type { AbortOptions } from "./on-abort.js";
export { PriorityQueue } from "./priority-queue.js";
export { Queue } from "./queue.js";
export { Stack } from "./stack.js";
export type {
  BufferOptions,
  OverflowPolicy,
  SubscribeOptions,
  Subscription,
} from "./subscription.js";
export { uniqueId } from "./unique-id.js";
