// CEL, for the server. It is slow to load, so nothing on the graph's own path may import it.
export { Expression, MAX_EXPRESSION_LENGTH } from "./expression.js";
export { MAX_COST } from "./meter.js";
export { TriggerExpression } from "./trigger-expression.js";
